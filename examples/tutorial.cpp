// A lit, displaced sphere, with the header-only library and shaders of your own. docs/tutorial.md walks
// through it.
#include "plain_vulkan.hpp"
#include "tutorial_comp.hpp"
#include "tutorial_frag.hpp"
#include "tutorial_vert.hpp"

#include <sphermite/sphermite.hpp>

#include <iostream>

using namespace example;

namespace {

double radius(glm::dvec3 d) {
    return 0.8 + 0.1 * std::sin(7 * d.x) * std::cos(6 * d.y) * std::cos(5 * d.z);
}

struct Texture {
    vk::UniqueDeviceMemory memory;
    vk::UniqueImage image;
    vk::UniqueImageView view;
};

Texture upload(const Gpu& gpu, const sphermite::Map<sphermite::Cube>& map) {
    const sphermite::MapFile file = sphermite::toFile(map);
    const auto format = vk::Format(file.vulkanFormat());
    const vk::Extent3D size(std::uint32_t(file.shape.width), std::uint32_t(file.shape.height), 1);
    const auto layers = std::uint32_t(file.layerCount());
    const std::vector<std::byte>& texels = file.levels[0];

    Texture texture;
    texture.image = gpu.device->createImageUnique(
        vk::ImageCreateInfo({}, vk::ImageType::e2D, format, size, 1, layers)
            .setUsage(vk::ImageUsageFlagBits::eSampled | vk::ImageUsageFlagBits::eTransferDst |
                      vk::ImageUsageFlagBits::eStorage));
    texture.memory = gpu.allocate(gpu.device->getImageMemoryRequirements(*texture.image));
    gpu.device->bindImageMemory(*texture.image, *texture.memory, 0);
    const vk::ImageSubresourceRange all(vk::ImageAspectFlagBits::eColor, 0, 1, 0, layers);
    texture.view =
        gpu.device->createImageViewUnique({{}, *texture.image, vk::ImageViewType::e2DArray, format, {}, all});

    const HostBuffer staging(gpu, texels.size(), vk::BufferUsageFlagBits::eTransferSrc);
    std::memcpy(staging.mapped, texels.data(), texels.size());
    gpu.run([&](vk::CommandBuffer commands) {
        const vk::ImageMemoryBarrier toGeneral({}, vk::AccessFlagBits::eMemoryWrite, {},
                                               vk::ImageLayout::eGeneral, 0, 0, *texture.image, all);
        commands.pipelineBarrier(everything, everything, {}, {}, {}, toGeneral);
        commands.copyBufferToImage(
            *staging.buffer, *texture.image, vk::ImageLayout::eGeneral,
            vk::BufferImageCopy(0, 0, 0, {vk::ImageAspectFlagBits::eColor, 0, 0, layers}, {}, size));
        commands.pipelineBarrier(everything, everything, {}, writes, {}, {});
    });
    return texture;
}

vk::UniquePipeline makePipeline(const Gpu& gpu, vk::PipelineLayout layout) {
    const auto vertex =
        gpu.device->createShaderModuleUnique({{}, sizeof spirv::tutorial_vert, spirv::tutorial_vert});
    const auto fragment =
        gpu.device->createShaderModuleUnique({{}, sizeof spirv::tutorial_frag, spirv::tutorial_frag});
    const std::array<vk::PipelineShaderStageCreateInfo, 2> stages{
        {{{}, vk::ShaderStageFlagBits::eVertex, *vertex, "main"},
         {{}, vk::ShaderStageFlagBits::eFragment, *fragment, "main"}}};
    const vk::PipelineVertexInputStateCreateInfo input;
    const vk::PipelineInputAssemblyStateCreateInfo assembly({}, vk::PrimitiveTopology::eTriangleList);
    const vk::Viewport viewport(0, 0, edge, edge, 0, 1);
    const vk::Rect2D scissor({0, 0}, {edge, edge});
    const vk::PipelineViewportStateCreateInfo view({}, viewport, scissor);
    const auto raster = vk::PipelineRasterizationStateCreateInfo().setLineWidth(1);
    const vk::PipelineMultisampleStateCreateInfo samples;
    const vk::PipelineDepthStencilStateCreateInfo depth({}, VK_TRUE, VK_TRUE, vk::CompareOp::eLess);
    const auto opaque =
        vk::PipelineColorBlendAttachmentState().setColorWriteMask(vk::ColorComponentFlags(15));
    const auto blend = vk::PipelineColorBlendStateCreateInfo().setAttachments(opaque);
    const vk::PipelineRenderingCreateInfo formats(0, colorFormat, depthFormat);
    return gpu.device
        ->createGraphicsPipelineUnique({}, vk::GraphicsPipelineCreateInfo({}, stages, &input, &assembly,
                                                                          nullptr, &view, &raster, &samples,
                                                                          &depth, &blend, nullptr, layout)
                                               .setPNext(&formats))
        .value;
}

std::vector<std::uint32_t> draw(const Gpu& gpu, const Texture& table) {
    const OneImage bound(gpu, vk::DescriptorType::eCombinedImageSampler, *table.view);
    const auto pipeline = makePipeline(gpu, *bound.layout);
    return drawPicture(gpu, 1, [&](vk::CommandBuffer commands) {
        commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipeline);
        commands.bindDescriptorSets(vk::PipelineBindPoint::eGraphics, *bound.layout, 0, bound.set, {});
        commands.draw(48 * 48 * 6, 6, 0, 0);
    });
}

void bakeOnDevice(const Gpu& gpu, const Texture& table, std::uint32_t side, float time) {
    const OneImage bound(gpu, vk::DescriptorType::eStorageImage, *table.view);
    const auto code =
        gpu.device->createShaderModuleUnique({{}, sizeof spirv::tutorial_comp, spirv::tutorial_comp});
    const vk::PipelineShaderStageCreateInfo stage({}, vk::ShaderStageFlagBits::eCompute, *code, "main");
    const auto pipeline = gpu.device->createComputePipelineUnique({}, {{}, stage, *bound.layout}).value;
    gpu.run([&](vk::CommandBuffer commands) {
        commands.bindPipeline(vk::PipelineBindPoint::eCompute, *pipeline);
        commands.bindDescriptorSets(vk::PipelineBindPoint::eCompute, *bound.layout, 0, bound.set, {});
        commands.pushConstants<float>(*bound.layout, vk::ShaderStageFlagBits::eAll, 0, time);
        commands.dispatch((side + 7) / 8, (side + 7) / 8, 6);
        commands.pipelineBarrier(everything, everything, {}, writes, {}, {});
    });
}

/// Saves the picture. The same table on the CPU says what its middle pixel should be.
bool showsMap(const std::vector<std::uint32_t>& pixels, const sphermite::Map<sphermite::Cube>& map,
              const char* path) {
    std::ofstream out(path, std::ios::binary);
    out << "P6 " << edge << ' ' << edge << " 255\n";
    for (const std::uint32_t pixel : pixels) {
        out << char(pixel) << char(pixel >> 8) << char(pixel >> 16);
    }

    const glm::dvec3 direction = glm::normalize(glm::dvec3(0.005, -0.005, 1));
    const glm::dvec3 normal = sphermite::radialNormal(direction, map.sample(direction));
    const double expected = 255 * (0.15 + 0.85 * glm::dot(normal, {-0.48, 0.6, 0.64}));
    const double red = pixels[edge / 2 * edge + edge / 2] & 255;
    std::cout << "wrote " << path << "; its middle has red " << red << ", and the CPU expects " << expected
              << '\n';
    return std::abs(red - expected) < 2;
}

} // namespace

int main() try {
    const auto map = sphermite::bake<sphermite::Cube>(radius, 24);
    const Gpu gpu;
    const Texture table = upload(gpu, map);
    const bool agrees = showsMap(draw(gpu, table), map, "tutorial.ppm");

    // Half a period later, each hill is a hollow.
    bakeOnDevice(gpu, table, 25, std::numbers::pi_v<float>);
    const auto later = sphermite::bake<sphermite::Cube>([](glm::dvec3 d) { return 1.6 - radius(d); }, 24);
    return showsMap(draw(gpu, table), later, "tutorial-later.ppm") && agrees ? 0 : 1;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
