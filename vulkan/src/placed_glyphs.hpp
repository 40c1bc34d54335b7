// Glyphs with their sizes and bounds settled, on the host.
#pragma once

#include "graphics_program.hpp"

#include <sphermite/vulkan/glyph_field.hpp>

namespace sphermite::vulkan::detail {

/// Billboards hold only rotations. This one draws what the frame would, once each coefficient has its sign.
struct UnmirroredFrame {
    glm::mat3 rotation;
    std::vector<float> signs;
};

UnmirroredFrame withoutMirror(const glm::mat3& frame, const sh::Band& band);

/// Only the glyphs that draw something.
struct PlacedGlyphs {
    sh::Band band;
    Negative negative;
    /// Scaled so that each surface lies inside the unit sphere, which its billboard scales to size.
    std::vector<float> coefficients;
    std::vector<Billboard> billboards;
    std::vector<std::size_t> sourceIndices;
    /// The value at the top of the colour scale.
    float amplitude = 0;

    /// `margin` is the room, as a share of the radius, for a table's error beyond the exact surface.
    PlacedGlyphs(const Glyphs& glyphs, const GlyphOptions& options, float margin);

    std::optional<GlyphPick> pick(Ray<double> ray) const;
};

} // namespace sphermite::vulkan::detail
