// One self-contained page that draws a scene with WebGL2. web/ has its script and style.
#pragma once

#include "scene/glyph_sheet.hpp"
#include "scene/table_picture.hpp"

namespace sphermite::toolkit {

/// Of a volume's header it holds only the geometry.
std::string glyphPage(GlyphsOptions options);
std::string bodyPage(RenderOptions options);

/// Writes it, and says its size.
void savePage(const Path& path, const std::string& page);

} // namespace sphermite::toolkit
