#include "scene/legends.hpp"

#include <glm/gtc/color_space.hpp>

#include <sstream>

namespace sphermite::toolkit {
namespace {

/// `colorAt` gets the share of the way from left to right.
template <class ColorAt>
void drawBar(vulkan::Picture& picture, const glm::vec2& middle, const glm::vec2& size,
             const ColorAt& colorAt) {
    const glm::ivec2 corner = glm::round(middle - size / 2.0F), pixels = glm::max(glm::round(size), 1.0F);
    for (int i = 0; i < pixels.x * pixels.y; ++i) {
        blendPixel(picture, corner + glm::ivec2(i % pixels.x, i / pixels.x),
                   colorAt(float(i % pixels.x) / float(pixels.x)), 1);
    }
}

} // namespace

std::string shortNumber(double number) {
    std::ostringstream text;
    text.precision(3);
    text << number;
    return text.str();
}

void drawColorBar(vulkan::Picture& picture, const ColorScale& scale, const glm::vec2& middle, float height,
                  const glm::vec4& background) {
    drawBar(picture, middle, height * glm::vec2(10, 1), [&](float place) { return scale.colorAt(place); });
    for (const float side : {-1.0F, 1.0F}) {
        const std::string end = shortNumber(side < 0 ? scale.low : scale.high);
        drawText(picture, end, middle + glm::vec2(side * (5.6F + textWidth(end) / 2) * height, 0), height,
                 background);
    }
}

// The colours are those of shaders/common/glyph_shading.glsl.
void drawColorKey(vulkan::Picture& picture, vulkan::GlyphColor color, const glm::vec2& middle, float height,
                  const glm::vec4& background) {
    using Swatches = std::vector<std::pair<std::string, glm::vec3>>;
    const Swatches swatches = color == vulkan::GlyphColor::Direction ? Swatches{{"L-R", {1, 0.015F, 0.015F}},
                                                                                {"P-A", {0.015F, 1, 0.015F}},
                                                                                {"I-S", {0.015F, 0.015F, 1}}}
                              : color == vulkan::GlyphColor::Sign
                                  ? Swatches{{"+", {0.95F, 0.2F, 0.03F}}, {"-", {0.03F, 0.22F, 0.9F}}}
                                  : Swatches();
    glm::vec2 at = middle - glm::vec2(2.75F * height * float(swatches.size()) - height, 0);
    for (const auto& swatch : swatches) {
        drawBar(picture, at, glm::vec2(1.1F * height),
                [&](float) { return glm::convertLinearToSRGB(swatch.second); });
        drawText(picture, swatch.first, at + glm::vec2((1 + textWidth(swatch.first) / 2) * height, 0), height,
                 background);
        at.x += 5.5F * height;
    }
}

void drawScaleBar(vulkan::Picture& picture, double pixelsPerMillimetre, float room, const glm::vec2& middle,
                  float height, const glm::vec4& background) {
    const double most = double(room) / pixelsPerMillimetre,
                 decade = std::pow(10.0, std::floor(std::log10(most)));
    const double length = decade * (most >= 5 * decade ? 5 : most >= 2 * decade ? 2 : 1);
    const std::string label = shortNumber(length) + " mm";
    const auto pixels = float(length * pixelsPerMillimetre);
    const float labelRoom = (textWidth(label) + 0.7F) * height;
    drawBar(picture, middle - glm::vec2(labelRoom / 2, 0), {pixels, height / 3},
            [&](float) { return inkOn(background); });
    drawText(picture, label, middle + glm::vec2(pixels / 2 + 0.35F * height, 0), height, background);
}

} // namespace sphermite::toolkit
