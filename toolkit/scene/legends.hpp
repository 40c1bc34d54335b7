// What a reader needs beside the glyphs. Each is drawn around `middle`, with letters `height` pixels high.
#pragma once

#include "scene/canvas.hpp"
#include "scene/glyph_values.hpp"

#include <sphermite/vulkan/glyph_field.hpp>

namespace sphermite::toolkit {

/// With three digits.
std::string shortNumber(double number);

/// These two take up to 24 heights across, and 2.5 down.
void drawColorBar(vulkan::Picture& picture, const ColorScale& scale, const glm::vec2& middle, float height,
                  const glm::vec4& background);
void drawColorKey(vulkan::Picture& picture, vulkan::GlyphColor color, const glm::vec2& middle, float height,
                  const glm::vec4& background);

/// A round length of at most `room` pixels.
void drawScaleBar(vulkan::Picture& picture, double pixelsPerMillimetre, float room, const glm::vec2& middle,
                  float height, const glm::vec4& background);

} // namespace sphermite::toolkit
