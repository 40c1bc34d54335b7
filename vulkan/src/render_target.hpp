// Colour and depth attachments with their render passes, and the way back to the host.
#pragma once

#include "resources.hpp"

#include <sphermite/vulkan/drawable.hpp>

namespace sphermite::vulkan::detail {

/// With one sample and no stencil.
VkAttachmentDescription describeAttachment(VkFormat format, VkAttachmentLoadOp load,
                                           VkAttachmentStoreOp store, VkImageLayout before,
                                           VkImageLayout during);

VkFormat chooseDepthFormat(const Context& context);

/// The passes for one kind of output. They outlive targets of any size, because pipelines are made for them.
struct TargetPasses {
    TargetPasses(const Context& context, Output output);

    Pass pass;
    Owned<VkRenderPass> clearing;
    Owned<VkRenderPass> continuing;
};

class RenderTarget {
public:
    /// `size` is that of the result. The attachments are `supersampling` times as wide and high: a power of
    /// two.
    RenderTarget(const Context& context, const TargetPasses& passes, VkExtent2D size,
                 std::uint32_t supersampling, bool staysOnDevice);

    bool matches(VkExtent2D size, std::uint32_t supersampling) const noexcept;
    VkRect2D area() const noexcept {
        return {{}, {colors_.front().shape().width, colors_.front().shape().height}};
    }

    /// Begins a pass that clears to `background`, or with a null one goes on from the last.
    void begin(VkCommandBuffer commands, const glm::vec4* background, float farDepth) const;

    /// Averages the samples of each pixel, in linear light. Call it after the last pass.
    void resolve(VkCommandBuffer commands) const;

    /// Call it once that has run. It returns the milliseconds that the host took, if the work was left to it.
    double finishResolve() const;

    /// The resolved picture, in the layout TRANSFER_SRC_OPTIMAL, if it `staysOnDevice`.
    const Image& result() const noexcept { return colors_.back(); }

    /// Copies the resolved picture to the host.
    const Buffer& download() const;

private:
    const Context* context_;
    const TargetPasses* passes_;
    VkExtent2D size_;
    bool resolvesOnHost_;
    /// The attachment, and each halving of it.
    std::vector<Image> colors_;
    Image depth_;
    Owned<VkFramebuffer> framebuffer_;
    Buffer pixels_;
};

} // namespace sphermite::vulkan::detail
