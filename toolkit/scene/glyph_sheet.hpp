#pragma once

#include "scene/glyph_scene.hpp"
#include "scene/shot.hpp"

namespace sphermite::toolkit {

struct GlyphsOptions {
    GlyphSceneOptions scene;
    ShotOptions shot;
    bool allBases = false;
    /// By default, where the file has an orientation and the picture has room.
    std::optional<bool> letters;
    /// A mosaic has both.
    bool colorKey = false;
    bool scaleBar = false;
    /// For a web page: every slice, and not only the chosen ones.
    bool wholeVolume = false;
};

/// Tells the user what the scene takes the file to be, and what it shows of it.
void announce(const GlyphScene& scene, bool showsEveryReading = false);

Viewpoint glyphViewpoint(const GlyphScene& scene, const ChosenVoxels& chosen, const ShotOptions& settings);

/// One slice, or a sheet of several.
Shot drawGlyphs(const GlyphsOptions& options);

} // namespace sphermite::toolkit
