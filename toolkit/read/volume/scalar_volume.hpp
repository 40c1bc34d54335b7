// A mask or an underlay on a grid of its own, looked up by scanner position.
#pragma once

#include "read/formats.hpp"

#include <optional>

namespace sphermite::toolkit {

class ScalarVolume {
public:
    /// Three volumes, or RGB, are kept as a colour, unless one is chosen. Of any other number, the first is
    /// taken.
    explicit ScalarVolume(const Input& input, std::optional<int> chosen = std::nullopt);

    const VolumeHeader& header() const { return header_; }

    /// As the file has them, NaN included.
    std::span<const float> values() const { return values_; }

    /// Nothing outside the grid, or where the value is not finite.
    std::optional<float> nearest(const glm::dvec3& world) const;
    /// Nothing outside the grid. A grey image gives three equal numbers, and NaN counts as zero.
    std::optional<glm::vec3> trilinear(const glm::dvec3& world) const;

    /// The values to show as black and white: a few extreme voxels are left out.
    glm::vec2 displayRange() const;

private:
    glm::vec3 at(const glm::ivec3& voxel) const;
    std::optional<glm::ivec3> voxelAt(const glm::dvec3& world) const;

    VolumeHeader header_;
    glm::dmat4 toVoxel_;
    std::size_t channels_ = 1;
    std::vector<float> values_;
};

} // namespace sphermite::toolkit
