// Putting pictures side by side, and lettering them.
#pragma once

#include <sphermite/vulkan/offscreen.hpp>

#include <algorithm>
#include <string_view>

namespace sphermite::toolkit {

/// Copies rows of `sourceWidth` elements into rows of `targetWidth`, with their top left at `corner`.
template <class Element>
void paste(const std::vector<Element>& source, std::size_t sourceWidth, std::vector<Element>& target,
           std::size_t targetWidth, const glm::ivec2& corner) {
    for (std::size_t row = 0; row < source.size() / sourceWidth; ++row) {
        std::copy_n(&source[row * sourceWidth], sourceWidth,
                    &target[(std::size_t(corner.y) + row) * targetWidth + std::size_t(corner.x)]);
    }
}

vulkan::Picture blankPicture(const glm::ivec2& size, const glm::vec4& color);

void paste(const vulkan::Picture& source, vulkan::Picture& target, const glm::ivec2& corner);

/// `color` is sRGB. A pixel outside the picture is left out.
void blendPixel(vulkan::Picture& picture, const glm::ivec2& at, const glm::vec3& color, float coverage);
/// A grey that stands out from `background`.
glm::vec3 inkOn(const glm::vec4& background);

/// ASCII, centred on `center`, with capitals `height` pixels high.
void drawText(vulkan::Picture& picture, std::string_view text, const glm::vec2& center, float height,
              const glm::vec4& background);

/// In units of the height.
float textWidth(std::string_view text);

} // namespace sphermite::toolkit
