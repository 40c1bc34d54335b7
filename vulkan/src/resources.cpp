#include "resources.hpp"

#include <sphermite/detail/huge_pages.hpp>

#include <algorithm>

namespace sphermite::vulkan::detail {
namespace {

void adviseSoftwareMemory(const Context& context, VkDeviceMemory memory, VkDeviceSize size) {
    void* mapped = nullptr;
    if (size >= 2 * sphermite::detail::hugePageBytes &&
        vkMapMemory(context.device(), memory, 0, VK_WHOLE_SIZE, 0, &mapped) == VK_SUCCESS) {
        sphermite::detail::preferHugePages(mapped, size);
        vkUnmapMemory(context.device(), memory);
    }
}

/// Tries the best memory types first, and moves on when a heap is full.
Owned<VkDeviceMemory> allocate(const Context& context, const VkMemoryRequirements& needs, Memory kind) {
    VkPhysicalDeviceMemoryProperties memory;
    vkGetPhysicalDeviceMemoryProperties(context.handles().physicalDevice, &memory);
    const VkMemoryPropertyFlags required =
        kind == Memory::Device ? 0
                               : VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT;
    const VkMemoryPropertyFlags preferred = kind == Memory::Device     ? VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT
                                            : kind == Memory::Download ? VK_MEMORY_PROPERTY_HOST_CACHED_BIT
                                                                       : VK_MEMORY_PROPERTY_HOST_COHERENT_BIT;
    auto info = makeInfo<VkMemoryAllocateInfo>(VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO);
    info.allocationSize = needs.size;
    for (const VkMemoryPropertyFlags wanted : {required | preferred, required}) {
        for (std::uint32_t type = 0; type < memory.memoryTypeCount; ++type) {
            if ((needs.memoryTypeBits >> type & 1U) == 0 ||
                (memory.memoryTypes[type].propertyFlags & wanted) != wanted ||
                memory.memoryHeaps[memory.memoryTypes[type].heapIndex].size < needs.size) {
                continue;
            }
            info.memoryTypeIndex = type;
            VkDeviceMemory allocation = VK_NULL_HANDLE;
            const VkResult result = vkAllocateMemory(context.device(), &info, nullptr, &allocation);
            if (result != VK_ERROR_OUT_OF_DEVICE_MEMORY) {
                check(result, "vkAllocateMemory");
                if (context.isSoftware() &&
                    (memory.memoryTypes[type].propertyFlags & VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT) != 0) {
                    adviseSoftwareMemory(context, allocation, needs.size);
                }
                return context.own(allocation, vkFreeMemory);
            }
        }
    }
    throw Error("the device has no room for " + std::to_string(needs.size >> 20) + " MiB more");
}

} // namespace

Buffer::Buffer(const Context& context, std::size_t size, VkBufferUsageFlags usage, Memory kind)
    : size_(size) {
    if ((usage & VK_BUFFER_USAGE_STORAGE_BUFFER_BIT) != 0 && size > context.limits().maxStorageBufferRange) {
        throw Error("a storage buffer of " + std::to_string(size) + " bytes exceeds the device's limit of " +
                    std::to_string(context.limits().maxStorageBufferRange));
    }
    auto info = makeInfo<VkBufferCreateInfo>(VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO);
    info.size = std::max<std::size_t>(size, 16);
    info.usage = usage;
    buffer_ = SPHERMITE_CREATE(context, Buffer, info);
    VkMemoryRequirements needs;
    vkGetBufferMemoryRequirements(context.device(), buffer_, &needs);
    memory_ = allocate(context, needs, kind);
    SPHERMITE_CHECK(vkBindBufferMemory, context.device(), buffer_, memory_, 0);
    if (kind != Memory::Device) {
        SPHERMITE_CHECK(vkMapMemory, context.device(), memory_, 0, VK_WHOLE_SIZE, 0, &mapped_);
    }
}

Buffer Buffer::stage(const Context& context, std::span<const std::byte> bytes, VkBufferUsageFlags usage) {
    Buffer staged(context, bytes.size(), usage, Memory::Upload);
    std::copy(bytes.begin(), bytes.end(), staged.mapped<std::byte>().begin());
    return staged;
}

Buffer Buffer::upload(const Context& context, std::span<const std::byte> bytes, VkBufferUsageFlags usage) {
    Buffer buffer(context, bytes.size(), usage | VK_BUFFER_USAGE_TRANSFER_DST_BIT, Memory::Device);
    if (!bytes.empty()) {
        const Buffer staged = stage(context, bytes);
        const VkBufferCopy all{0, 0, bytes.size()};
        context.submit([&](VkCommandBuffer commands) {
            vkCmdCopyBuffer(commands, staged.handle(), buffer.handle(), 1, &all);
        });
    }
    return buffer;
}

Image::Image(const Context& context, const ImageShape& shape, VkImageUsageFlags usage, Memory kind)
    : shape_(shape),
      range_{(usage & VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT) != 0 ? VK_IMAGE_ASPECT_DEPTH_BIT
                                                                        : VK_IMAGE_ASPECT_COLOR_BIT,
             0, shape.levels, 0, std::max(shape.layers, 1U)} {
    const VkPhysicalDeviceLimits& limits = context.limits();
    const std::uint32_t longest = shape.depth != 0 ? limits.maxImageDimension3D
                                  : shape.isCube   ? limits.maxImageDimensionCube
                                                   : limits.maxImageDimension2D;
    if (std::max({shape.width, shape.height, shape.depth}) > longest ||
        shape.layers > limits.maxImageArrayLayers) {
        throw Error("an image of " + std::to_string(shape.width) + " x " + std::to_string(shape.height) +
                    " x " + std::to_string(std::max(range_.layerCount, shape.depth)) +
                    " exceeds the device's limit of " + std::to_string(longest) +
                    " texels along an edge and " + std::to_string(limits.maxImageArrayLayers) + " layers");
    }
    auto info = makeInfo<VkImageCreateInfo>(VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO);
    info.flags = shape.isCube ? VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT : 0;
    info.imageType = shape.depth != 0 ? VK_IMAGE_TYPE_3D : VK_IMAGE_TYPE_2D;
    info.format = shape.format;
    info.extent = {shape.width, shape.height, std::max(shape.depth, 1U)};
    info.mipLevels = shape.levels;
    info.arrayLayers = range_.layerCount;
    info.samples = shape.samples;
    info.usage = usage;
    info.tiling = kind == Memory::Device ? VK_IMAGE_TILING_OPTIMAL : VK_IMAGE_TILING_LINEAR;
    image_ = SPHERMITE_CREATE(context, Image, info);
    VkMemoryRequirements needs;
    vkGetImageMemoryRequirements(context.device(), image_, &needs);
    memory_ = allocate(context, needs, kind);
    SPHERMITE_CHECK(vkBindImageMemory, context.device(), image_, memory_, 0);
    if (kind != Memory::Device) {
        const VkImageSubresource first{VK_IMAGE_ASPECT_COLOR_BIT, 0, 0};
        VkSubresourceLayout layout;
        vkGetImageSubresourceLayout(context.device(), image_, &first, &layout);
        void* mapped = nullptr;
        SPHERMITE_CHECK(vkMapMemory, context.device(), memory_, 0, VK_WHOLE_SIZE, 0, &mapped);
        rows_ = static_cast<const std::uint32_t*>(mapped) + layout.offset / 4;
        rowLength_ = layout.rowPitch / 4;
    }

    if ((usage & ~VkImageUsageFlags(VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT)) !=
        0) {
        view_ = makeView(context, image_, shape.format,
                         shape.depth != 0    ? VK_IMAGE_VIEW_TYPE_3D
                         : shape.isCube      ? VK_IMAGE_VIEW_TYPE_CUBE
                         : shape.layers != 0 ? VK_IMAGE_VIEW_TYPE_2D_ARRAY
                                             : VK_IMAGE_VIEW_TYPE_2D,
                         range_);
    }
}

Image Image::upload(const Context& context, const ImageShape& shape,
                    const std::vector<std::span<const std::byte>>& levels) {
    Image image(context, shape, VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT);
    std::vector<VkBufferImageCopy> regions;
    std::size_t size = 0;
    for (std::uint32_t level = 0; level < levels.size(); ++level) {
        regions.push_back({size,
                           0,
                           0,
                           {VK_IMAGE_ASPECT_COLOR_BIT, level, 0, image.range_.layerCount},
                           {},
                           {std::max(shape.width >> level, 1U), std::max(shape.height >> level, 1U),
                            std::max(shape.depth, 1U)}});
        size += (levels[level].size() + 15) / 16 * 16;
    }
    const Buffer staged(context, size, VK_BUFFER_USAGE_TRANSFER_SRC_BIT, Memory::Upload);
    for (std::size_t level = 0; level < levels.size(); ++level) {
        std::copy(levels[level].begin(), levels[level].end(),
                  &staged.mapped<std::byte>()[regions[level].bufferOffset]);
    }
    context.submit([&](VkCommandBuffer commands) { image.fill(commands, staged, regions); });
    return image;
}

void Image::transition(VkCommandBuffer commands, VkImageLayout from, VkImageLayout to) const {
    detail::transition(commands, image_, range_, from, to);
}

void Image::blitTo(VkCommandBuffer commands, VkImage target, VkExtent2D size, VkFilter filter) const {
    const VkImageSubresourceLayers whole{VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1};
    const VkImageBlit blit{whole,
                           {{}, {int(shape_.width), int(shape_.height), 1}},
                           whole,
                           {{}, {int(size.width), int(size.height), 1}}};
    vkCmdBlitImage(commands, image_, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, target,
                   VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, 1, &blit, filter);
}

void transition(VkCommandBuffer commands, VkImage image, const VkImageSubresourceRange& range,
                VkImageLayout from, VkImageLayout to) {
    auto change = makeInfo<VkImageMemoryBarrier>(VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER);
    change.srcAccessMask = VK_ACCESS_MEMORY_WRITE_BIT;
    change.dstAccessMask = VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT;
    change.oldLayout = from;
    change.newLayout = to;
    change.srcQueueFamilyIndex = change.dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED;
    change.image = image;
    change.subresourceRange = range;
    vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, 0,
                         0, nullptr, 0, nullptr, 1, &change);
}

void Image::fill(VkCommandBuffer commands, const Buffer& source,
                 std::span<const VkBufferImageCopy> regions) const {
    transition(commands, VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);
    vkCmdCopyBufferToImage(commands, source.handle(), image_, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL,
                           std::uint32_t(regions.size()), regions.data());
    transition(commands, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL);
}

void Image::copyTo(VkCommandBuffer commands, const Buffer& target) const {
    const VkBufferImageCopy all{
        0, 0, 0, {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1}, {}, {shape_.width, shape_.height, 1}};
    vkCmdCopyImageToBuffer(commands, image_, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, target.handle(), 1, &all);
}

Owned<VkImageView> makeView(const Context& context, VkImage image, VkFormat format, VkImageViewType type,
                            const VkImageSubresourceRange& range) {
    auto view = makeInfo<VkImageViewCreateInfo>(VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO);
    view.image = image;
    view.viewType = type;
    view.format = format;
    view.subresourceRange = range;
    return SPHERMITE_CREATE(context, ImageView, view);
}

Owned<VkFramebuffer> makeFramebuffer(const Context& context, VkRenderPass pass,
                                     std::span<const VkImageView> views, VkExtent2D size) {
    auto info = makeInfo<VkFramebufferCreateInfo>(VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO);
    info.renderPass = pass;
    info.attachmentCount = std::uint32_t(views.size());
    info.pAttachments = views.data();
    info.width = size.width;
    info.height = size.height;
    info.layers = 1;
    return SPHERMITE_CREATE(context, Framebuffer, info);
}

Owned<VkRenderPass> makeSinglePass(const Context& context,
                                   std::span<const VkAttachmentDescription> attachments) {
    const VkAttachmentReference color{0, attachments.front().finalLayout};
    const VkAttachmentReference depth{1, attachments.back().finalLayout};
    VkSubpassDescription subpass{};
    subpass.colorAttachmentCount = 1;
    subpass.pColorAttachments = &color;
    subpass.pDepthStencilAttachment = attachments.size() > 1 ? &depth : nullptr;
    auto info = makeInfo<VkRenderPassCreateInfo>(VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO);
    info.attachmentCount = std::uint32_t(attachments.size());
    info.pAttachments = attachments.data();
    info.subpassCount = 1;
    info.pSubpasses = &subpass;
    return SPHERMITE_CREATE(context, RenderPass, info);
}

Owned<VkSampler> makeSampler(const Context& context, VkFilter filter, VkSamplerMipmapMode betweenLevels) {
    auto info = makeInfo<VkSamplerCreateInfo>(VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO);
    info.magFilter = info.minFilter = filter;
    info.mipmapMode = betweenLevels;
    info.addressModeU = info.addressModeV = info.addressModeW = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE;
    info.maxLod = VK_LOD_CLAMP_NONE;
    return SPHERMITE_CREATE(context, Sampler, info);
}

} // namespace sphermite::vulkan::detail
