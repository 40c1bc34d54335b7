#include "scene/drawing_names.hpp"

#include "read/errors.hpp"

#include <glm/gtc/color_space.hpp>

#include <charconv>

namespace sphermite::toolkit {

glm::vec4 parseColor(const std::string& text) {
    const std::string hex = text == "black"   ? "000000"
                            : text == "white" ? "ffffff"
                                              : text.substr(text.starts_with('#') ? 1 : 0);
    unsigned packed = 0;
    if (hex.size() == 6 && std::from_chars(hex.data(), hex.data() + 6, packed, 16).ptr == hex.data() + 6) {
        return glm::vec4(packed >> 16, packed >> 8 & 255, packed & 255, 255) / 255.0F;
    }
    if (text != "transparent") {
        throw UsageError("expected black, white, transparent or RRGGBB, not \"" + text + '"');
    }
    return glm::vec4(0);
}

void setColor(vulkan::GlyphOptions& drawing, const std::string& text) {
    const bool isNamed = std::ranges::count(wordsOf(colorNames), text) > 0;
    drawing.color = isNamed ? valueOf(colorNames, text) : vulkan::GlyphColor::Solid;
    drawing.solidColor = isNamed ? drawing.solidColor : glm::convertSRGBToLinear(glm::vec3(parseColor(text)));
}

} // namespace sphermite::toolkit
