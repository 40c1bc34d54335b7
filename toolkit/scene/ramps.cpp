#include "read/text/number_table.hpp"
#include "scene/body_scene.hpp"

#include <glm/gtc/color_space.hpp>

namespace sphermite::toolkit {
namespace {

/// A place from -1 (lowest) through 0 (sea level) to 1 (highest), and sRGB.
using Stops = std::vector<glm::vec4>;

const std::map<std::string, Stops> builtIn{
    {"grey", {{0, 205, 205, 205}}},
    {"rock", {{-1, 128, 118, 110}, {0, 186, 174, 160}, {1, 226, 218, 204}}},
    {"moon", {{-1, 96, 98, 106}, {-0.25, 150, 150, 154}, {0, 204, 202, 198}, {1, 246, 243, 235}}},
    {"earth",
     {{-1, 8, 24, 72},
      {-0.4, 20, 58, 126},
      {-0.02, 58, 128, 184},
      {0.004, 78, 134, 72},
      {0.08, 130, 158, 84},
      {0.25, 196, 178, 118},
      {0.55, 156, 120, 88},
      {0.85, 236, 232, 228},
      {1, 255, 255, 255}}},
    {"height",
     {{-1, 52, 30, 120},
      {-0.4, 40, 112, 200},
      {0, 70, 190, 150},
      {0.4, 236, 214, 84},
      {0.75, 220, 100, 52},
      {1, 255, 240, 236}}}};

glm::vec3 toLinear(const glm::vec3& bytes) {
    return glm::convertSRGBToLinear(bytes / 255.0F);
}

} // namespace

std::vector<vulkan::RampStop> makeRamp(const std::string& nameOrPath, double low, double seaLevel,
                                       double high) {
    std::vector<vulkan::RampStop> ramp;
    if (const auto found = builtIn.find(nameOrPath); found != builtIn.end()) {
        for (const glm::vec4& stop : found->second) {
            ramp.push_back(
                {seaLevel + double(stop.x) * std::max(stop.x < 0 ? seaLevel - low : high - seaLevel, 0.0),
                 toLinear({stop.y, stop.z, stop.w})});
        }
        return ramp;
    }
    for (const NumberRow& row : readNumberTable(nameOrPath).rows) {
        const std::vector<double>& n = row.numbers;
        if (n.size() != 4 || std::min({n[1], n[2], n[3]}) < 0 || std::max({n[1], n[2], n[3]}) > 255) {
            throw FileError(nameOrPath, row.line, "expected \"value r g b\", with colours from 0 to 255");
        }
        ramp.push_back({n[0], toLinear(glm::vec3(n[1], n[2], n[3]))});
    }
    std::ranges::stable_sort(ramp, {}, &vulkan::RampStop::value);
    return ramp;
}

} // namespace sphermite::toolkit
