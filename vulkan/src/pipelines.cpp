#include "pipelines.hpp"

#include "body_frag.hpp"
#include "body_vert.hpp"
#include "distance_field_frag.hpp"
#include "glyph_exact8_frag.hpp"
#include "glyph_exact_frag.hpp"
#include "glyph_table_frag.hpp"
#include "glyph_turned8_frag.hpp"
#include "glyph_turned8_vert.hpp"
#include "glyph_vert.hpp"
#include "height_field_frag.hpp"

namespace sphermite::vulkan::detail {

bool usesDifferences(const GlyphOptions& options) {
    return options.normals == Normals::Differences &&
           (options.method == Method::Bicubic || options.method == Method::FastBicubic ||
            options.method == Method::Bilinear);
}

GraphicsShaders glyphShaders(bool isSoftware, const sh::Band& band, const GlyphOptions& options,
                             const TileRecipe& recipe) {
    // A GPU has 256 registers at most, and the marcher needs about 50. A software device spills to its cache,
    // which is far cheaper than fetching again.
    constexpr std::uint32_t mostTexelsInRegisters = 48;
    const bool fits = recipe.width <= mostTexelsInRegisters || isSoftware;
    // Turning each glyph to the line of sight is known to pay only on a software device. It also needs more
    // outputs of
    // the vertex shader than Vulkan promises.
    const bool isCommonest = options.method == Method::Exact && band == sh::Band(8, Symmetry::Even),
               turns = isCommonest && isSoftware;
    return {.vertex = turns ? Spirv(spirv::glyph_turned8_vert) : Spirv(spirv::glyph_vert),
            .fragment = options.method != Method::Exact ? Spirv(spirv::glyph_table_frag)
                        : turns                         ? Spirv(spirv::glyph_turned8_frag)
                        : isCommonest                   ? Spirv(spirv::glyph_exact8_frag)
                                                        : Spirv(spirv::glyph_exact_frag),
            .constants = {int(options.method), int(usesDifferences(options)), recipe.resolution,
                          int(recipe.width), int(recipe.height), band.degree(), int(band.even()),
                          int(options.negative == Negative::Abs),
                          recipe.polynomial && fits ? int(recipe.width) : 0, int(recipe.polynomial),
                          int(options.color)},
            .images = 1};
}

GraphicsShaders bodyShaders(const BodyShading& shading) {
    const auto& [radii, albedo, shadows, hasSea, isSteep] = shading;
    return {.vertex = spirv::body_vert,
            .fragment = spirv::body_frag,
            .constants = {radii.levels, albedo.levels, int(shadows), radii.resolution, radii.faces,
                          albedo.resolution, albedo.faces, int(isSteep), int(hasSea)},
            .buffers = 2,
            .images = 2};
}

GraphicsShaders gridShaders(const GridShading& shading) {
    return {.vertex = spirv::body_vert,
            .fragment = shading.format.dimension == 3 ? Spirv(spirv::distance_field_frag)
                                                      : Spirv(spirv::height_field_frag),
            .constants = {shading.format.order, int(shading.format.storage), int(shading.linearHits),
                          int(shading.shadows), int(shading.filtersInHardware)},
            .buffers = 1,
            .images = 3};
}

} // namespace sphermite::vulkan::detail
