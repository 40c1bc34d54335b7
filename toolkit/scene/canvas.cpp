#include "scene/canvas.hpp"

#include <sphermite/detail/checkpoint.hpp>

#include <glm/common.hpp>

#define STBTT_STATIC
#define STB_TRUETYPE_IMPLEMENTATION
#include <stb_truetype.h>

namespace sphermite::embedded {
extern const std::string_view font;
}

namespace sphermite::toolkit {
namespace {

/// Sizes are in units of a capital letter's height.
class Typeface {
public:
    Typeface() {
        stbtt_InitFont(&font_, reinterpret_cast<const unsigned char*>(embedded::font.data()), 0);
        int top = 1;
        stbtt_GetCodepointBox(&font_, 'H', nullptr, nullptr, nullptr, &top);
        perUnit_ = 1 / float(top);
    }

    float advance(std::string_view text, std::size_t i) const {
        int width = 0;
        stbtt_GetCodepointHMetrics(&font_, text[i], &width, nullptr);
        return perUnit_ *
               float(width +
                     (i + 1 < text.size() ? stbtt_GetCodepointKernAdvance(&font_, text[i], text[i + 1]) : 0));
    }

    /// Calls `visit(pixel, coverage)` for a character whose baseline starts at `origin`.
    template <class Visit>
    void rasterize(char character, const glm::vec2& origin, float height, const Visit& visit) const {
        glm::ivec2 size(0), offset(0);
        const glm::vec2 shift = glm::fract(origin);
        const std::unique_ptr<unsigned char, void (*)(void*)> coverage(
            stbtt_GetCodepointBitmapSubpixel(&font_, perUnit_ * height, perUnit_ * height, shift.x, shift.y,
                                             character, &size.x, &size.y, &offset.x, &offset.y),
            std::free);
        for (int i = 0; coverage && i < size.x * size.y; ++i) {
            visit(glm::ivec2(glm::floor(origin)) + offset + glm::ivec2(i % size.x, i / size.x),
                  float(coverage.get()[i]) / 255);
        }
    }

private:
    stbtt_fontinfo font_{};
    float perUnit_ = 0;
};

const Typeface& typeface() {
    static const Typeface face;
    return face;
}

} // namespace

void blendPixel(vulkan::Picture& picture, const glm::ivec2& at, const glm::vec3& color, float coverage) {
    if (coverage <= 0 || std::min(at.x, at.y) < 0 || at.x >= picture.width || at.y >= picture.height) {
        return;
    }
    std::uint8_t* pixel =
        &picture.rgba[4 * (std::size_t(at.y) * std::size_t(picture.width) + std::size_t(at.x))];
    const float below = float(pixel[3]) / 255 * (1 - coverage);
    for (int channel = 0; channel < 3; ++channel) {
        pixel[channel] = std::uint8_t(std::lround(
            (255 * color[channel] * coverage + float(pixel[channel]) * below) / (coverage + below)));
    }
    pixel[3] = std::uint8_t(std::lround(255 * (coverage + below)));
}

glm::vec3 inkOn(const glm::vec4& background) {
    return glm::vec3(background.w < 0.5F                                 ? 0.5F
                     : background.x + background.y + background.z < 1.5F ? 0.85F
                                                                         : 0.15F);
}

vulkan::Picture blankPicture(const glm::ivec2& size, const glm::vec4& color) {
    vulkan::Picture picture{size.x, size.y, {}};
    detail::growInSteps(picture.rgba, 4 * std::size_t(size.x) * std::size_t(size.y));
    const glm::vec<4, std::uint8_t> bytes(glm::round(255.0F * color));
    for (std::size_t i = 0; i < picture.rgba.size(); i += 4) {
        std::copy_n(&bytes.x, 4, &picture.rgba[i]);
    }
    return picture;
}

void paste(const vulkan::Picture& source, vulkan::Picture& target, const glm::ivec2& corner) {
    paste(source.rgba, 4 * std::size_t(source.width), target.rgba, 4 * std::size_t(target.width),
          {4 * corner.x, corner.y});
}

float textWidth(std::string_view text) {
    float width = 0;
    for (std::size_t i = 0; i < text.size(); ++i) {
        width += typeface().advance(text, i);
    }
    return width;
}

void drawText(vulkan::Picture& picture, std::string_view text, const glm::vec2& center, float height,
              const glm::vec4& background) {
    glm::vec2 origin(center.x - textWidth(text) * height / 2, std::round(center.y + height / 2));
    for (std::size_t i = 0; i < text.size(); ++i) {
        typeface().rasterize(text[i], origin, height, [&](const glm::ivec2& pixel, float coverage) {
            blendPixel(picture, pixel, inkOn(background), coverage);
        });
        origin.x += typeface().advance(text, i) * height;
    }
}

} // namespace sphermite::toolkit
