#pragma once

#include "scene/glyph_scene.hpp"
#include "scene/shot.hpp"

namespace sphermite::toolkit {

struct GlyphsOptions {
    GlyphSceneOptions scene;
    ShotOptions shot;
    bool allSlices = false;
    bool allBases = false;
    /// By default, where the file has an orientation and the picture has room.
    std::optional<bool> letters;
};

/// One slice, or a sheet of several.
Shot drawGlyphs(const GlyphsOptions& options);

} // namespace sphermite::toolkit
