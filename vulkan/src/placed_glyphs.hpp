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

/// Beyond those of `GlyphColor`: by each glyph's place on a scale that rises, or that diverges from its
/// middle.
inline constexpr GlyphColor colorByValue{4}, colorBySignedValue{5};
/// The place of a glyph that has no value.
inline constexpr float offTheScale = -1000;

/// Each is empty, or has a number for each glyph.
struct GlyphLooks {
    /// They apply after the normalisation.
    std::vector<float> scales;
    /// From 0 to 1 on the scale of colours.
    std::vector<float> colorPlaces;
};

/// Only the glyphs that draw something.
struct PlacedGlyphs {
    sh::Band band;
    Negative negative;
    /// Scaled so that each surface lies inside the unit sphere, which its billboard scales to size.
    std::vector<float> coefficients;
    std::vector<Billboard> billboards;
    std::vector<std::size_t> sourceIndices;
    /// The value that lies on each billboard's sphere.
    std::vector<float> reaches;
    /// The value at the top of the colour scale.
    float amplitude = 0;

    /// `margin` is the room, as a share of the radius, for a table's error beyond the exact surface.
    PlacedGlyphs(const Glyphs& glyphs, const GlyphOptions& options, float margin, const GlyphLooks& looks);

    std::optional<GlyphPick> pick(Ray<double> ray) const;
};

} // namespace sphermite::vulkan::detail
