// Voxel grids on disk, of which only the wanted box is ever held in memory.
#pragma once

#include "read/input_file.hpp"
#include "read/read_options.hpp"

#include <glm/glm.hpp>

#include <array>
#include <cstdint>
#include <vector>

namespace sphermite::toolkit {

/// Voxels from `low` up to, and without, `high`.
struct VoxelBox {
    glm::ivec3 low{0};
    glm::ivec3 high{0};

    glm::ivec3 size() const { return high - low; }
    std::size_t count() const {
        return std::size_t(size().x) * std::size_t(size().y) * std::size_t(size().z);
    }
    bool contains(const glm::ivec3& voxel) const {
        return glm::all(glm::greaterThanEqual(voxel, low)) && glm::all(glm::lessThan(voxel, high));
    }

    /// The first axis runs fastest.
    std::size_t indexOf(const glm::ivec3& voxel) const {
        const glm::ivec3 offset = voxel - low;
        return (std::size_t(offset.z) * std::size_t(size().y) + std::size_t(offset.y)) *
                   std::size_t(size().x) +
               std::size_t(offset.x);
    }

    glm::ivec3 voxelAt(std::size_t index) const {
        const auto width = std::size_t(size().x);
        const auto height = std::size_t(size().y);
        return low + glm::ivec3(index % width, index / width % height, index / width / height);
    }
};

enum class NumberKind { Unsigned, Signed, Float };

struct NumberFormat {
    NumberKind kind = NumberKind::Float;
    /// 1, 8, 16, 32 or 64.
    int bits = 32;
    bool bigEndian = false;
};

struct VolumeHeader {
    Path path;
    /// The same file, its partner, or memory.
    InputFile data;
    std::string formatName;
    /// Three axes of space, and the values of a voxel.
    std::array<std::int64_t, 4> size{1, 1, 1, 1};
    bool hasValueAxis = false;
    /// The axes from fastest to slowest on disk, and for each axis whether it is stored backward.
    std::array<std::size_t, 4> order{0, 1, 2, 3};
    std::array<bool, 4> reversed{};
    NumberFormat number;
    std::uint64_t dataOffset = 0;
    double slope = 1;
    double intercept = 0;
    /// From voxel indices to scanner coordinates.
    glm::dmat4 affine{1};
    /// False if the file gives no orientation, so that `affine` only scales.
    bool oriented = true;

    VoxelBox box() const { return {{0, 0, 0}, {size[0], size[1], size[2]}}; }
    std::size_t valuesPerVoxel() const { return std::size_t(size[3]); }
    glm::dvec3 voxelSize() const {
        return {glm::length(affine[0]), glm::length(affine[1]), glm::length(affine[2])};
    }
    glm::dvec3 toWorld(const glm::dvec3& voxel) const { return affine * glm::dvec4(voxel, 1); }
    /// For instance "64 x 64 x 3".
    std::string describeSize() const;
};

/// Each voxel's values in turn, in the order of `VoxelBox::indexOf`. It checks that the whole file is there.
std::vector<float> readVoxels(const VolumeHeader& header, const VoxelBox& box);

/// For the parsers: throws unless the sizes are within the limits, and the scaling and the affine are usable.
void validate(const VolumeHeader& header);

/// Whether the matrix is finite and keeps a voxel three-dimensional.
bool isUsableAffine(const glm::dmat4& affine);

bool declaresNifti(std::string_view start);
VolumeHeader readNifti(const InputFile& file, const ReadHints& hints);
bool declaresMrtrix(std::string_view start);
VolumeHeader readMrtrix(const InputFile& input, const ReadHints& hints);

} // namespace sphermite::toolkit
