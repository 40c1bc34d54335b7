// Tensors as ellipsoids, and peaks as sticks.
#pragma once

#include "pipelines.hpp"

namespace sphermite::vulkan::detail {

/// A solid in the world.
struct PlacedSolid {
    glm::vec3 center;
    /// A rotation.
    glm::mat3 axes;
    glm::vec3 halfSizes;
    /// Its size as a share of the amplitude, with the sign of its value.
    float strength;
};

/// What shaders/solid.frag is given.
Billboard billboardOf(const PlacedSolid& solid);
std::vector<std::int32_t> solidConstants(bool areSticks, const GlyphOptions& options);

/// Of `options`, it takes the colours.
std::unique_ptr<Drawable> makeSolidField(const Device& device, std::span<const PlacedSolid> solids,
                                         bool areSticks, const GlyphOptions& options);

} // namespace sphermite::vulkan::detail
