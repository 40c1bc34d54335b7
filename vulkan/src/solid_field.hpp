// Tensors as ellipsoids, and peaks as sticks.
#pragma once

#include "pipelines.hpp"

namespace sphermite::vulkan::detail {

/// Matches shaders/solid.frag. A half stick runs from the centre along its first axis only.
enum class SolidShape { Ellipsoid, Stick, HalfStick };

/// A solid in the world.
struct PlacedSolid {
    glm::vec3 center;
    /// A rotation.
    glm::mat3 axes;
    glm::vec3 halfSizes;
    /// Its size as a share of the amplitude, with the sign of its value. Or its place on a scale of colours.
    float strength;
};

/// What shaders/solid.frag is given.
Billboard billboardOf(const PlacedSolid& solid);
std::vector<std::int32_t> solidConstants(SolidShape shape, const GlyphOptions& options);

/// Of `options`, it takes the colours.
std::unique_ptr<Drawable> makeSolidField(const Device& device, std::span<const PlacedSolid> solids,
                                         SolidShape shape, const GlyphOptions& options);

} // namespace sphermite::vulkan::detail
