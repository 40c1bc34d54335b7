// The shaders of each drawable, with their specialisation constants. They need no tables, so a compiler with
// no GPU behind it can build them too.
#pragma once

#include "glyph_atlas.hpp"
#include "graphics_program.hpp"

#include <sphermite/grid/format.hpp>

namespace sphermite::vulkan::detail {

/// Matches shaders/common/glyph_constants.glsl.
struct GlyphConstants {
    ViewConstants view;
    float tilesPerColumn;
    float supersampling;
    glm::vec3 solidColor;
};

bool usesDifferences(const GlyphOptions& options);

GraphicsShaders glyphShaders(bool isSoftware, const sh::Band& band, const GlyphOptions& options,
                             const TileRecipe& recipe);

/// Of a Hermite cube with its mips.
struct ChainShape {
    int levels;
    int resolution;
    int faces;
};

struct BodyShading {
    ChainShape radii;
    /// With no level, the ramp gives the colour.
    ChainShape albedo;
    bool shadows = false;
    bool hasSea = false;
    bool isSteep = false;
};

GraphicsShaders bodyShaders(const BodyShading& shading);

struct GridShading {
    GridFormat format;
    /// Rays meet a second grid of values alone, and only normals come from this one.
    bool linearHits = false;
    /// A sampler interpolates the grids of order 0.
    bool filtersInHardware = false;
    bool shadows = false;
};

GraphicsShaders gridShaders(const GridShading& shading);

} // namespace sphermite::vulkan::detail
