// A mask or an underlay on a grid of its own, looked up by scanner position.
#pragma once

#include "read/formats.hpp"

#include <optional>

namespace sphermite::toolkit {

class ScalarVolume {
public:
    explicit ScalarVolume(const Input& input);

    const VolumeHeader& header() const { return header_; }

    /// Nothing outside the grid. NaN counts as zero.
    std::optional<float> nearest(const glm::dvec3& world) const;
    std::optional<float> trilinear(const glm::dvec3& world) const;

    /// The values to show as black and white: a few extreme voxels are left out.
    glm::vec2 displayRange() const;

private:
    float at(const glm::ivec3& voxel) const;

    VolumeHeader header_;
    glm::dmat4 toVoxel_;
    std::vector<float> values_;
};

} // namespace sphermite::toolkit
