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

/// Capital letters, digits and a little punctuation, `height` pixels high and centred on `center`, in a grey
/// that stands out from `background`.
void drawText(vulkan::Picture& picture, std::string_view text, const glm::vec2& center, float height,
              const glm::vec4& background);

/// In units of the height.
float textWidth(std::string_view text);

} // namespace sphermite::toolkit
