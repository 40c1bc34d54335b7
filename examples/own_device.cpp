// Your own Vulkan 1.3 program, with dynamic rendering and reversed z, and a glyph recorded into its command
// buffer. The depth buffer starts as a wall that cuts the glyph, where your own geometry would be.
#include <sphermite/vulkan.hpp>

#include <vulkan/vulkan.hpp>

#include <iostream>

namespace sv = sphermite::vulkan;

namespace {

constexpr std::uint32_t edge = 128;
constexpr vk::Format colorFormat = vk::Format::eR8G8B8A8Unorm;
constexpr vk::Format depthFormat = vk::Format::eD16Unorm;

struct Gpu {
    vk::ApplicationInfo application{"example", 1, nullptr, 0, VK_API_VERSION_1_3};
    vk::UniqueInstance instance = vk::createInstanceUnique({{}, &application});
    vk::PhysicalDevice physical = instance->enumeratePhysicalDevices().at(0);
    float priority = 1;
    vk::DeviceQueueCreateInfo queueInfo{{}, 0, 1, &priority};
    vk::PhysicalDeviceDynamicRenderingFeatures dynamicRendering{VK_TRUE};
    vk::UniqueDevice device =
        physical.createDeviceUnique(vk::DeviceCreateInfo({}, queueInfo).setPNext(&dynamicRendering));
    vk::Queue queue = device->getQueue(0, 0);
    vk::UniqueCommandPool pool = device->createCommandPoolUnique({});

    vk::UniqueDeviceMemory allocate(const vk::MemoryRequirements& needs,
                                    vk::MemoryPropertyFlags flags = {}) const {
        const auto types = physical.getMemoryProperties().memoryTypes;
        std::uint32_t type = 0;
        while ((needs.memoryTypeBits >> type & 1) == 0 || (types.at(type).propertyFlags & flags) != flags) {
            ++type;
        }
        return device->allocateMemoryUnique({needs.size, type});
    }
};

struct Attachment {
    vk::UniqueDeviceMemory memory;
    vk::UniqueImage image;
    vk::UniqueImageView view;
    vk::ImageMemoryBarrier toGeneral;

    Attachment(const Gpu& gpu, vk::Format format, vk::ImageUsageFlags usage, vk::ImageAspectFlags aspect) {
        image = gpu.device->createImageUnique(
            vk::ImageCreateInfo({}, vk::ImageType::e2D, format, {edge, edge, 1}, 1, 1).setUsage(usage));
        memory = gpu.allocate(gpu.device->getImageMemoryRequirements(*image));
        gpu.device->bindImageMemory(*image, *memory, 0);
        const vk::ImageSubresourceRange all(aspect, 0, 1, 0, 1);
        view = gpu.device->createImageViewUnique({{}, *image, vk::ImageViewType::e2D, format, {}, all});
        toGeneral = {{}, vk::AccessFlagBits::eMemoryWrite, {}, vk::ImageLayout::eGeneral, 0, 0, *image, all};
    }

    vk::RenderingAttachmentInfo cleared(const vk::ClearValue& value) const {
        return vk::RenderingAttachmentInfo(*view, vk::ImageLayout::eGeneral)
            .setLoadOp(vk::AttachmentLoadOp::eClear)
            .setClearValue(value);
    }
};

} // namespace

int main() try {
    const Gpu gpu;
    const Attachment color(gpu, colorFormat,
                           vk::ImageUsageFlagBits::eColorAttachment | vk::ImageUsageFlagBits::eTransferSrc,
                           vk::ImageAspectFlagBits::eColor);
    const Attachment depth(gpu, depthFormat, vk::ImageUsageFlagBits::eDepthStencilAttachment,
                           vk::ImageAspectFlagBits::eDepth);
    const auto pixels =
        gpu.device->createBufferUnique({{}, 4UL * edge * edge, vk::BufferUsageFlagBits::eTransferDst});
    const auto pixelMemory =
        gpu.allocate(gpu.device->getBufferMemoryRequirements(*pixels),
                     vk::MemoryPropertyFlagBits::eHostVisible | vk::MemoryPropertyFlagBits::eHostCoherent);
    gpu.device->bindBufferMemory(*pixels, *pixelMemory, 0);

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

    const vk::CommandBuffer commands = gpu.device->allocateCommandBuffers({*gpu.pool, {}, 1}).at(0);
    const auto everything = vk::PipelineStageFlagBits::eAllCommands;
    const vk::MemoryBarrier writes(vk::AccessFlagBits::eMemoryWrite, vk::AccessFlagBits::eMemoryRead);
    commands.begin(vk::CommandBufferBeginInfo());
    commands.pipelineBarrier(everything, everything, {}, {}, {}, {color.toGeneral, depth.toGeneral});
    const auto black = color.cleared({});
    const auto wall = depth.cleared(vk::ClearDepthStencilValue(0.5F));
    commands.beginRendering({{}, frame.area, 1, 0, black, &wall});

    // Sphermite, 2 of 2: record among your own draws.
    field.record(commands, frame);

    commands.endRendering();
    commands.pipelineBarrier(everything, everything, {}, writes, {}, {});
    commands.copyImageToBuffer(
        *color.image, vk::ImageLayout::eGeneral, *pixels,
        vk::BufferImageCopy(0, 0, 0, {vk::ImageAspectFlagBits::eColor, 0, 0, 1}, {}, {edge, edge, 1}));
    commands.pipelineBarrier(everything, vk::PipelineStageFlagBits::eHost, {}, writes, {}, {});
    commands.end();
    gpu.queue.submit(vk::SubmitInfo({}, {}, commands));
    gpu.queue.waitIdle();

    const auto* rgba =
        static_cast<const std::uint32_t*>(gpu.device->mapMemory(*pixelMemory, 0, VK_WHOLE_SIZE));
    const double area =
        4.0 *
        double(std::count_if(rgba, rgba + edge * edge, [](std::uint32_t pixel) { return pixel != 0; })) /
        (edge * edge);
    const double expected = std::numbers::pi * (0.5 * 0.5 - 0.2 * 0.2);
    std::cout << "the cap in front of the wall covers " << area << "; its closed form is " << expected
              << '\n';
    return std::abs(area - expected) < 0.01 ? 0 : 1;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
