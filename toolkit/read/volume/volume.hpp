// Voxel grids on disk, of which only the wanted box is ever held in memory.
#pragma once

#include "options/names.hpp"
#include "read/input_file.hpp"
#include "read/read_options.hpp"

#include <glm/glm.hpp>

#include <array>
#include <cstdint>
#include <functional>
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

/// What a volume's numbers are, as far as a file or the user says.
struct VolumeMeaning {
    std::optional<VolumeKind> kind = std::nullopt;
    std::optional<sh::Convention> basis = std::nullopt;
    std::optional<ShFrame> frame = std::nullopt;
    std::optional<TensorOrder> tensorOrder = std::nullopt;
    /// Of amplitudes, one for each value. Zero marks a value that has none, as at b = 0.
    std::vector<glm::dvec3> directions = {};
    /// Whether opposite directions have the same value.
    std::optional<bool> isAntipodal = std::nullopt;
    /// What a file's name or its writer suggests, where nothing gives the frame.
    std::optional<ShFrame> likelyFrame = std::nullopt;
};

/// All fixels of a folder. A stick has no sign of its own, so each peak's sense holds that of its value.
struct Fixels {
    /// Of unit length, and turned so that `isReversed` is false.
    std::vector<glm::vec3> directions;
    /// One that is 0 is not drawn.
    std::vector<float> values;
    /// For each voxel, its count of fixels and the number of its first.
    std::vector<float> index = {};

    static bool isReversed(const glm::vec3& peak) {
        return (peak.z != 0 ? peak.z : peak.y != 0 ? peak.y : peak.x) < 0;
    }
};

struct VolumeHeader {
    Path path;
    /// The same file, its partner, or memory.
    InputFile data;
    /// In place of `data`, for a volume that is no plain array on disk. It writes one voxel's values over
    /// zeros.
    std::function<void(const glm::ivec3& voxel, std::span<float> values)> generate;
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
    /// Why the affine may not be what its writer meant, if there is a reason.
    std::string geometryDoubt;
    /// Whether the three values are red, green and blue.
    bool isColor = false;
    VolumeMeaning declared;
    /// For instance "its command history".
    std::string declaredBy;
    /// The frame of the program that wrote it, which may have only converted it from another's.
    std::optional<ShFrame> writersFrame;
    /// Whether it has a name that FSL or ANTs give their vectors.
    bool hasVectorsName = false;
    /// What it says that it holds, if that is nothing to draw as glyphs.
    std::string otherContent;
    /// Of a diffusion series, one for each value.
    std::vector<double> bValues;
    /// Whether its peaks are stored as all of their x, then all of their y, and then all of their z.
    bool groupsByComponent = false;
    /// What `generate` reads, if it is a fixel folder.
    std::shared_ptr<Fixels> fixels;
    /// A table of directions that `generate` needs and the file lacks, as x, y and z in turn. It has room for
    /// as many as the file names.
    std::shared_ptr<std::vector<float>> missingDirections;
    /// A map of its own that serves as an underlay.
    std::function<void(const glm::ivec3& voxel, std::span<float> value)> anatomy;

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

/// Every `step`-th voxel of a box along each axis, with some or all of its values.
struct VoxelRequest {
    VoxelBox box;
    int step = 1;
    std::optional<int> onlyValue = std::nullopt;

    /// The voxels that are taken, numbered from zero.
    VoxelBox lattice() const { return {{0, 0, 0}, (box.size() + step - 1) / step}; }
    glm::ivec3 voxelAt(std::size_t index) const { return box.low + step * lattice().voxelAt(index); }
};

/// All in one pass, since a compressed file must be inflated from its start for each.
std::vector<std::vector<float>> readVoxels(const VolumeHeader& header,
                                           std::span<const VoxelRequest> requests);

/// For the parsers: throws unless the sizes are within the limits, and the scaling and the affine are usable.
void validate(const VolumeHeader& header);

/// Whether the matrix is finite and keeps a voxel three-dimensional.
bool isUsableAffine(const glm::dmat4& affine);

/// Sets what the last MRtrix command that changed the numbers' meaning makes.
void declareByHistory(const std::vector<std::string>& commands, VolumeHeader& header);
/// Sets which program wrote it, by a NIfTI header's description.
void declareByDescription(std::string_view description, VolumeHeader& header);
/// Sets what a BIDS sidecar or a .bval file beside the volume says.
void declareBySidecars(VolumeHeader& header);
void declareByJsonSidecar(const Path& path, VolumeHeader& header);
/// Warns if the volume's place in the scanner is unknown or in doubt.
void warnAboutGeometry(const VolumeHeader& header);

bool declaresNifti(std::string_view start);
VolumeHeader readNifti(const InputFile& file, const ReadHints& hints);
bool declaresMrtrix(std::string_view start);
VolumeHeader readMrtrix(const InputFile& input, const ReadHints& hints);
VolumeHeader readMgh(const InputFile& file, const ReadHints& hints);
VolumeHeader readFib(const InputFile& file, const ReadHints& hints);
/// The peaks of an MRtrix fixel folder, or of one of its data files, which then gives their lengths.
std::optional<VolumeHeader> readFixels(const InputFile& file);
/// Whether an image has one number for each of a volume's fixels.
bool listsFixels(const VolumeHeader& image, const VolumeHeader& volume);
bool declaresNrrd(std::string_view start);
/// It only throws, saying how to convert the file.
VolumeHeader refuseNrrd(const InputFile& file, const ReadHints& hints);

} // namespace sphermite::toolkit
