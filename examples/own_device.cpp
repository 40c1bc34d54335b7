// Your own Vulkan 1.3 program, with dynamic rendering and reversed z, and a glyph recorded into its command
// buffer. The depth buffer starts as a wall that cuts the glyph, where your own geometry would be.
#include "plain_vulkan.hpp"

#include <sphermite/vulkan.hpp>

#include <iostream>

namespace sv = sphermite::vulkan;

using namespace example;

int main() try {
    const Gpu gpu;

    // Sphermite, 1 of 2: adopt the device, make a field, and describe the pass. The ball pokes 0.3 through
    // the wall.
    const sv::Device device(sv::DeviceHandles{*gpu.instance, gpu.physical, *gpu.device, gpu.queue, 0});
    const std::vector<float> ball{1};
    const std::vector<glm::vec3> centers{{0, 0, -0.2F}};
    sv::GlyphField field(device, {sphermite::sh::Band(0), ball, centers});
    sv::Frame frame{{.colorFormat = VkFormat(colorFormat),
                     .depthFormat = VkFormat(depthFormat),
                     .depthCompare = VK_COMPARE_OP_GREATER,
                     .output = sv::Output::Srgb},
                    sv::Camera::orthographic({0, 0, 1}, {0, 0, 0}, {0, 1, 0}, 2, 1, 2),
                    {{0, 0}, {edge, edge}}};
    frame.camera.projection[2][2] *= -1;
    frame.camera.projection[3][2] = 1;
    field.prepare(frame);

    // Sphermite, 2 of 2: record among your own draws.
    const auto rgba =
        drawPicture(gpu, 0.5F, [&](vk::CommandBuffer commands) { field.record(commands, frame); });

    const double area = 4 - 4.0 * double(std::ranges::count(rgba, 0U)) / (edge * edge);
    const double expected = std::numbers::pi * (0.5 * 0.5 - 0.2 * 0.2);
    std::cout << "the cap in front of the wall covers " << area << "; its closed form is " << expected
              << '\n';
    return std::abs(area - expected) < 0.01 ? 0 : 1;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
