// From a user's settings to what the scenes take. Each takes the options that its command has.
#pragma once

#include "options/settings.hpp"
#include "scene/glyph_sheet.hpp"
#include "scene/table_picture.hpp"

namespace sphermite::toolkit {

ShotOptions shotOptionsOf(const Settings& settings);
/// An empty `volume` is the phantom.
GlyphsOptions glyphsOptionsOf(const Settings& settings, const Input& volume);
/// Without the map, and the filter and resolution to show it at.
BodySceneOptions bodyOptionsOf(const Settings& settings);
RenderOptions renderOptionsOf(const Settings& settings, const Input& map);

} // namespace sphermite::toolkit
