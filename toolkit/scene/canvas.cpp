#include "scene/canvas.hpp"

#include <glm/common.hpp>

#include <map>

namespace sphermite::toolkit {
namespace {

constexpr float advance = 0.9F;

/// A stroke font, so that the tool needs no font file. Each pair of digits is a point on a grid 4 wide and 6
/// high, with y up, and a space lifts the pen.
const std::map<char, std::string_view> strokes{{'A', "002640 1232"},
                                               {'B', "00063645443303 3342413000"},
                                               {'C', "4536160501103041"},
                                               {'D', "00063645413000"},
                                               {'E', "40000646 0333"},
                                               {'F', "000646 0333"},
                                               {'G', "45361605011030414323"},
                                               {'H', "0006 4046 0343"},
                                               {'I', "1030 2026 1636"},
                                               {'J', "4641301001"},
                                               {'K', "0006 4602 1340"},
                                               {'L', "060040"},
                                               {'M', "0006234640"},
                                               {'N', "00064046"},
                                               {'O', "100105163645413010"},
                                               {'P', "00063645443303"},
                                               {'Q', "100105163645413010 2240"},
                                               {'R', "00063645443303 2340"},
                                               {'S', "453616050413334241301001"},
                                               {'T', "0646 2620"},
                                               {'U', "060110304146"},
                                               {'V', "062046"},
                                               {'W', "0610233046"},
                                               {'X', "0046 0640"},
                                               {'Y', "062346 2320"},
                                               {'Z', "06460040"},
                                               {'0', "100105163645413010 1234"},
                                               {'1', "152620 1030"},
                                               {'2', "05163645440040"},
                                               {'3', "05163645443323 334241301001"},
                                               {'4', "30360242"},
                                               {'5', "460604344341301001"},
                                               {'6', "36160501103041423303"},
                                               {'7', "064610"},
                                               {'8', "13040516364544331302011030414233"},
                                               {'9', "10304145361605041343"},
                                               {'-', "1333"},
                                               {'=', "0242 0444"},
                                               {',', "2110"},
                                               {'.', "2020"},
                                               {'/', "0046"}};

/// From a point on the font's grid to the nearest stroke.
float strokeDistance(std::string_view path, const glm::vec2& point) {
    float nearest = 100;
    const auto at = [&](std::size_t i) { return glm::vec2(path[i] - '0', path[i + 1] - '0'); };
    for (std::size_t i = 0; i + 3 < path.size(); i += path[i + 2] == ' ' ? 3U : 2U) {
        if (path[i + 2] != ' ') {
            const glm::vec2 stroke = at(i + 2) - at(i);
            const float along = glm::clamp(
                glm::dot(point - at(i), stroke) / std::max(glm::dot(stroke, stroke), 1e-6F), 0.0F, 1.0F);
            nearest = std::min(nearest, glm::distance(point, at(i) + along * stroke));
        }
    }
    return nearest;
}

void blend(std::uint8_t* pixel, float grey, float coverage) {
    const float below = float(pixel[3]) / 255 * (1 - coverage);
    for (int channel = 0; channel < 3; ++channel) {
        pixel[channel] = std::uint8_t(
            std::lround((255 * grey * coverage + float(pixel[channel]) * below) / (coverage + below)));
    }
    pixel[3] = std::uint8_t(std::lround(255 * (coverage + below)));
}

} // namespace

vulkan::Picture blankPicture(const glm::ivec2& size, const glm::vec4& color) {
    vulkan::Picture picture{size.x, size.y,
                            std::vector<std::uint8_t>(4 * std::size_t(size.x) * std::size_t(size.y))};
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
    return advance * float(text.size());
}

void drawText(vulkan::Picture& picture, std::string_view text, const glm::vec2& center, float height,
              const glm::vec4& background) {
    const float grey = background.w < 0.5F                                 ? 0.5F
                       : background.x + background.y + background.z < 1.5F ? 0.8F
                                                                           : 0.2F;
    const float unit = height / 6;
    const float halfStroke = std::max(0.36F * unit, 0.55F);
    glm::vec2 origin(center.x - textWidth(text) * height / 2 + 0.7F * unit, center.y + height / 2);
    for (const char character : text) {
        const auto found = strokes.find(char(std::toupper(static_cast<unsigned char>(character))));
        const glm::ivec2 low = glm::max(glm::ivec2(origin - glm::vec2(unit, 7 * unit)) - 1, 0);
        const glm::ivec2 high =
            glm::min(glm::ivec2(origin + glm::vec2(5 * unit, unit)) + 2, {picture.width, picture.height});
        for (int y = low.y; y < high.y && found != strokes.end(); ++y) {
            for (int x = low.x; x < high.x; ++x) {
                const glm::vec2 point = (glm::vec2(x, y) + 0.5F - origin) / glm::vec2(unit, -unit);
                const float coverage =
                    std::min(halfStroke + 0.5F - unit * strokeDistance(found->second, point), 1.0F);
                if (coverage > 0) {
                    blend(&picture.rgba[4 * (std::size_t(y) * std::size_t(picture.width) + std::size_t(x))],
                          grey, coverage);
                }
            }
        }
        origin.x += advance * height;
    }
}

} // namespace sphermite::toolkit
