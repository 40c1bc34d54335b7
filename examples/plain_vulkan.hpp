// The least of a Vulkan 1.3 program, with nothing of Sphermite in it. Your engine has its own.
#pragma once

#include <vulkan/vulkan.hpp>

#include <functional>

namespace example {

constexpr std::uint32_t edge = 256;
constexpr vk::Format colorFormat = vk::Format::eR8G8B8A8Unorm;
constexpr vk::Format depthFormat = vk::Format::eD16Unorm;

constexpr auto everything = vk::PipelineStageFlagBits::eAllCommands;
constexpr vk::MemoryBarrier writes(vk::AccessFlagBits::eMemoryWrite, vk::AccessFlagBits::eMemoryRead);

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

    /// Records commands, and waits until the host can read their results.
    void run(const std::function<void(vk::CommandBuffer)>& record) const {
        const vk::CommandBuffer commands = device->allocateCommandBuffers({*pool, {}, 1}).at(0);
        commands.begin(vk::CommandBufferBeginInfo());
        record(commands);
        commands.pipelineBarrier(everything, vk::PipelineStageFlagBits::eHost, {}, writes, {}, {});
        commands.end();
        queue.submit(vk::SubmitInfo({}, {}, commands));
        queue.waitIdle();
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

struct HostBuffer {
    vk::UniqueDeviceMemory memory;
    vk::UniqueBuffer buffer;
    void* mapped;

    HostBuffer(const Gpu& gpu, std::size_t size, vk::BufferUsageFlags usage)
        : buffer(gpu.device->createBufferUnique({{}, size, usage})) {
        memory = gpu.allocate(gpu.device->getBufferMemoryRequirements(*buffer),
                              vk::MemoryPropertyFlagBits::eHostVisible |
                                  vk::MemoryPropertyFlagBits::eHostCoherent);
        gpu.device->bindBufferMemory(*buffer, *memory, 0);
        mapped = gpu.device->mapMemory(*memory, 0, VK_WHOLE_SIZE);
    }
};

/// A descriptor set of one image, and a pipeline layout with that and one float to push.
struct OneImage {
    vk::UniqueSampler sampler;
    vk::UniqueDescriptorSetLayout setLayout;
    vk::UniqueDescriptorPool pool;
    vk::DescriptorSet set;
    vk::UniquePipelineLayout layout;

    OneImage(const Gpu& gpu, vk::DescriptorType type, vk::ImageView view)
        : sampler(gpu.device->createSamplerUnique({})) {
        const vk::DescriptorSetLayoutBinding binding(0, type, 1, vk::ShaderStageFlagBits::eAll);
        setLayout = gpu.device->createDescriptorSetLayoutUnique({{}, binding});
        const vk::DescriptorPoolSize room(type, 1);
        pool = gpu.device->createDescriptorPoolUnique({{}, 1, room});
        set = gpu.device->allocateDescriptorSets({*pool, *setLayout}).at(0);
        const vk::DescriptorImageInfo image(*sampler, view, vk::ImageLayout::eGeneral);
        gpu.device->updateDescriptorSets(vk::WriteDescriptorSet(set, 0, 0, type, image), {});
        const vk::PushConstantRange pushed(vk::ShaderStageFlagBits::eAll, 0, sizeof(float));
        layout = gpu.device->createPipelineLayoutUnique({{}, *setLayout, pushed});
    }
};

/// Draws one pass on black, and returns its RGBA pixels.
inline std::vector<std::uint32_t> drawPicture(const Gpu& gpu, float clearDepth,
                                              const std::function<void(vk::CommandBuffer)>& draw) {
    const Attachment color(gpu, colorFormat,
                           vk::ImageUsageFlagBits::eColorAttachment | vk::ImageUsageFlagBits::eTransferSrc,
                           vk::ImageAspectFlagBits::eColor);
    const Attachment depth(gpu, depthFormat, vk::ImageUsageFlagBits::eDepthStencilAttachment,
                           vk::ImageAspectFlagBits::eDepth);
    const HostBuffer pixels(gpu, 4UL * edge * edge, vk::BufferUsageFlagBits::eTransferDst);
    gpu.run([&](vk::CommandBuffer commands) {
        commands.pipelineBarrier(everything, everything, {}, {}, {}, {color.toGeneral, depth.toGeneral});
        const auto black = color.cleared({});
        const auto wall = depth.cleared(vk::ClearDepthStencilValue(clearDepth));
        commands.beginRendering({{}, {{0, 0}, {edge, edge}}, 1, 0, black, &wall});
        draw(commands);
        commands.endRendering();
        commands.pipelineBarrier(everything, everything, {}, writes, {}, {});
        commands.copyImageToBuffer(
            *color.image, vk::ImageLayout::eGeneral, *pixels.buffer,
            vk::BufferImageCopy(0, 0, 0, {vk::ImageAspectFlagBits::eColor, 0, 0, 1}, {}, {edge, edge, 1}));
    });
    const auto* rgba = static_cast<const std::uint32_t*>(pixels.mapped);
    return {rgba, rgba + edge * edge};
}

} // namespace example
