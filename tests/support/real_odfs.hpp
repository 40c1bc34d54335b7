#pragma once

#include "scene/glyph_scene.hpp"
#include "support/glyph_reference.hpp"

namespace sphermite::testing {

/// Up to `most` glyphs of a volume's middle slice, evenly picked, in the library's basis.
inline GlyphSet readOdfs(const std::filesystem::path& path, sh::Convention basis, std::size_t most) {
    toolkit::GlyphSceneOptions options;
    options.volume.file = path;
    options.scaling = toolkit::Scaling::Glyph;
    const toolkit::GlyphScene scene(options);
    const toolkit::ChosenVoxels& chosen = scene.chosen().front();
    GlyphSet set{scene.shapes().band()};
    const std::size_t count = std::min(most, chosen.voxels.size());
    for (std::size_t i = 0; i < count; ++i) {
        const std::size_t voxel = i * chosen.voxels.size() / count;
        const auto own = std::span(chosen.values).subspan(voxel * set.band.count(), set.band.count());
        set.coefficients.insert(set.coefficients.end(), own.begin(), own.end());
        sh::convert(set.band, std::span(set.coefficients).last(own.size()), basis);
        set.centers.emplace_back(chosen.voxels[voxel].x, chosen.voxels[voxel].y, 0);
    }
    return set;
}

} // namespace sphermite::testing
