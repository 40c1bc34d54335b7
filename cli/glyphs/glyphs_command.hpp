#pragma once

#include "glyphs/glyph_scene.hpp"
#include "picture/shot.hpp"

namespace sphermite::cli {

struct GlyphsOptions {
    GlyphSceneOptions scene;
    ShotOptions shot;
    bool allSlices = false;
    bool allBases = false;
    /// By default, where the file has an orientation and the picture has room.
    std::optional<bool> letters;
};

void runGlyphs(const GlyphsOptions& options);

} // namespace sphermite::cli
