// Buffers, images and samplers that free themselves.
#pragma once

#include "context.hpp"

#include <cstddef>
#include <span>

namespace sphermite::vulkan::detail {

enum class Memory { Device, Upload, Download };

class Buffer {
public:
    Buffer(const Context& context, std::size_t size, VkBufferUsageFlags usage, Memory kind);

    /// A device-local copy of `bytes`.
    static Buffer upload(const Context& context, std::span<const std::byte> bytes, VkBufferUsageFlags usage);
    /// A host-visible copy of `bytes`.
    static Buffer stage(const Context& context, std::span<const std::byte> bytes,
                        VkBufferUsageFlags usage = VK_BUFFER_USAGE_TRANSFER_SRC_BIT);

    VkBuffer handle() const noexcept { return buffer_; }

    /// Empty for `Memory::Device`. Host memory is coherent, so it needs no flush.
    template <class Element>
    std::span<Element> mapped() const noexcept {
        return {static_cast<Element*>(mapped_), mapped_ == nullptr ? 0 : size_ / sizeof(Element)};
    }

private:
    Owned<VkDeviceMemory> memory_;
    Owned<VkBuffer> buffer_;
    std::size_t size_;
    void* mapped_ = nullptr;
};

struct ImageShape {
    VkFormat format;
    std::uint32_t width;
    std::uint32_t height;
    /// 0 for a plain 2D image.
    std::uint32_t layers = 0;
    std::uint32_t levels = 1;
    VkSampleCountFlagBits samples = VK_SAMPLE_COUNT_1_BIT;
    /// Above 0 for a 3D image, which has one level and no layers.
    std::uint32_t depth = 0;
    /// Whether its six layers are the faces of a cube map.
    bool isCube = false;
};

class Image {
public:
    /// With `Memory::Download` it lies in rows that the host can read, which few GPUs allow for an
    /// attachment.
    Image(const Context& context, const ImageShape& shape, VkImageUsageFlags usage,
          Memory kind = Memory::Device);

    /// Of such an image with four bytes to a texel, in the layout GENERAL.
    const std::uint32_t* row(std::size_t y) const noexcept { return rows_ + y * rowLength_; }

    /// A sampled image from its levels, each of which holds all its layers in turn.
    static Image upload(const Context& context, const ImageShape& shape,
                        const std::vector<std::span<const std::byte>>& levels);

    VkImage handle() const noexcept { return image_; }
    VkImageView view() const noexcept { return view_; }
    const ImageShape& shape() const noexcept { return shape_; }

    /// Changes the layout, ordered against everything before and after.
    void transition(VkCommandBuffer commands, VkImageLayout from, VkImageLayout to) const;

    /// Fills the image from a buffer and leaves it ready to sample.
    void fill(VkCommandBuffer commands, const Buffer& source,
              std::span<const VkBufferImageCopy> regions) const;

    /// Stretches all of this image, in the layout TRANSFER_SRC_OPTIMAL, over `target` in
    /// TRANSFER_DST_OPTIMAL.
    void blitTo(VkCommandBuffer commands, VkImage target, VkExtent2D size, VkFilter filter) const;

    /// Level 0 of a colour image in the layout TRANSFER_SRC_OPTIMAL.
    void copyTo(VkCommandBuffer commands, const Buffer& target) const;

private:
    ImageShape shape_;
    VkImageSubresourceRange range_;
    Owned<VkDeviceMemory> memory_;
    Owned<VkImage> image_;
    Owned<VkImageView> view_;
    const std::uint32_t* rows_ = nullptr;
    std::size_t rowLength_ = 0;
};

inline constexpr VkImageSubresourceRange oneColorImage{VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1};

void transition(VkCommandBuffer commands, VkImage image, const VkImageSubresourceRange& range,
                VkImageLayout from, VkImageLayout to);
Owned<VkImageView> makeView(const Context& context, VkImage image, VkFormat format, VkImageViewType type,
                            const VkImageSubresourceRange& range);
Owned<VkFramebuffer> makeFramebuffer(const Context& context, VkRenderPass pass,
                                     std::span<const VkImageView> views, VkExtent2D size);

/// One subpass on a colour attachment, and a depth attachment if there is a second. Each keeps its final
/// layout.
Owned<VkRenderPass> makeSinglePass(const Context& context,
                                   std::span<const VkAttachmentDescription> attachments);

/// Clamps to the edge.
Owned<VkSampler> makeSampler(const Context& context, VkFilter filter,
                             VkSamplerMipmapMode betweenLevels = VK_SAMPLER_MIPMAP_MODE_NEAREST);

} // namespace sphermite::vulkan::detail
