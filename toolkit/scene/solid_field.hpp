// Tensors as ellipsoids, and peaks as sticks.
#pragma once

#include "make/voxel_shapes.hpp"

#include <sphermite/vulkan/glyph_field.hpp>

namespace sphermite::vulkan::detail {
struct Billboard;
}

namespace sphermite::toolkit {

/// A solid in the world.
struct PlacedSolid {
    glm::vec3 center;
    /// A rotation.
    glm::mat3 axes;
    glm::vec3 halfSizes;
    /// Its size as a share of the amplitude.
    float strength;
};

/// `centers` has one for each voxel. Of `options`, it takes the radius, the normalisation and the amplitude.
std::vector<PlacedSolid> placeSolids(std::span<const Solid> solids, std::span<const glm::vec3> centers,
                                     const glm::mat3& frame, bool areSticks,
                                     const vulkan::GlyphOptions& options);

/// What shaders/solid.frag is given.
vulkan::detail::Billboard billboardOf(const PlacedSolid& solid);
std::vector<std::int32_t> solidConstants(bool areSticks, const vulkan::GlyphOptions& options);

/// Of `options`, it takes the colours.
std::unique_ptr<vulkan::Drawable> makeSolidField(const vulkan::Device& device,
                                                 std::span<const PlacedSolid> solids, bool areSticks,
                                                 const vulkan::GlyphOptions& options);

} // namespace sphermite::toolkit
