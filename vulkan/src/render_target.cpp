#include "render_target.hpp"

#include "host_resolve.hpp"
#include "stopwatch.hpp"

#include <array>

namespace sphermite::vulkan::detail {
namespace {

Owned<VkRenderPass> makeRenderPass(const Context& context, const Pass& pass, bool clears) {
    const auto attachment = [&](VkFormat format, VkImageLayout layout) {
        return describeAttachment(format, clears ? VK_ATTACHMENT_LOAD_OP_CLEAR : VK_ATTACHMENT_LOAD_OP_LOAD,
                                  VK_ATTACHMENT_STORE_OP_STORE, clears ? VK_IMAGE_LAYOUT_UNDEFINED : layout,
                                  layout);
    };
    return makeSinglePass(
        context, std::array{attachment(pass.colorFormat, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL),
                            attachment(pass.depthFormat, VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL)});
}

} // namespace

VkAttachmentDescription describeAttachment(VkFormat format, VkAttachmentLoadOp load,
                                           VkAttachmentStoreOp store, VkImageLayout before,
                                           VkImageLayout during) {
    return {0,
            format,
            VK_SAMPLE_COUNT_1_BIT,
            load,
            store,
            VK_ATTACHMENT_LOAD_OP_DONT_CARE,
            VK_ATTACHMENT_STORE_OP_DONT_CARE,
            before,
            during};
}

VkFormat chooseDepthFormat(const Context& context) {
    // Vulkan promises one of the two.
    return context.supports(VK_FORMAT_D32_SFLOAT, VK_FORMAT_FEATURE_DEPTH_STENCIL_ATTACHMENT_BIT)
               ? VK_FORMAT_D32_SFLOAT
               : VK_FORMAT_X8_D24_UNORM_PACK32;
}

TargetPasses::TargetPasses(const Context& context, Output output)
    : pass{.colorFormat =
               output == Output::Geometry ? VK_FORMAT_R32G32B32A32_SFLOAT : VK_FORMAT_R8G8B8A8_SRGB,
           .depthFormat = chooseDepthFormat(context),
           .output = output},
      clearing(makeRenderPass(context, pass, true)), continuing(makeRenderPass(context, pass, false)) {
    pass.renderPass = clearing;
}

RenderTarget::RenderTarget(const Context& context, const TargetPasses& passes, VkExtent2D size,
                           std::uint32_t supersampling, bool staysOnDevice)
    : context_(&context), passes_(&passes), size_(size),
      resolvesOnHost_(supersampling > 1 && !staysOnDevice &&
                      resolvesFasterOnHost(context, passes.pass.colorFormat)),
      depth_(context, {passes.pass.depthFormat, size.width * supersampling, size.height * supersampling},
             VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT),
      pixels_(context,
              std::size_t(size.width) * size.height * (passes.pass.output == Output::Geometry ? 16 : 4),
              VK_BUFFER_USAGE_TRANSFER_DST_BIT, Memory::Download) {
    for (std::uint32_t factor = supersampling; factor >= (resolvesOnHost_ ? supersampling : 1); factor /= 2) {
        colors_.emplace_back(
            context, ImageShape{passes.pass.colorFormat, size.width * factor, size.height * factor},
            VK_IMAGE_USAGE_TRANSFER_SRC_BIT | (staysOnDevice ? VK_IMAGE_USAGE_SAMPLED_BIT : 0) |
                (colors_.empty() ? VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT : VK_IMAGE_USAGE_TRANSFER_DST_BIT),
            resolvesOnHost_ ? Memory::Download : Memory::Device);
    }
    framebuffer_ = makeFramebuffer(context, passes.clearing,
                                   std::array{colors_.front().view(), depth_.view()}, area().extent);
}

bool RenderTarget::matches(VkExtent2D size, std::uint32_t supersampling) const noexcept {
    return size_.width == size.width && size_.height == size.height &&
           area().extent.width == size.width * supersampling;
}

void RenderTarget::begin(VkCommandBuffer commands, const glm::vec4* background, float farDepth) const {
    std::array<VkClearValue, 2> clears{};
    auto info = makeInfo<VkRenderPassBeginInfo>(VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO);
    info.renderPass = background != nullptr ? passes_->clearing : passes_->continuing;
    info.framebuffer = framebuffer_;
    info.renderArea = area();
    if (background != nullptr) {
        clears[0].color = {{background->x, background->y, background->z, background->w}};
        clears[1].depthStencil = {farDepth, 0};
        info.clearValueCount = std::uint32_t(clears.size());
        info.pClearValues = clears.data();
    }
    vkCmdBeginRenderPass(commands, &info, VK_SUBPASS_CONTENTS_INLINE);
}

void RenderTarget::resolve(VkCommandBuffer commands) const {
    colors_.front().transition(commands, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL,
                               resolvesOnHost_ ? VK_IMAGE_LAYOUT_GENERAL
                                               : VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL);
    for (std::size_t level = 1; level < colors_.size(); ++level) {
        const Image& half = colors_[level];
        half.transition(commands, VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);
        colors_[level - 1].blitTo(commands, half.handle(), {half.shape().width, half.shape().height},
                                  VK_FILTER_LINEAR);
        half.transition(commands, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL);
    }
}

double RenderTarget::finishResolve() const {
    if (!resolvesOnHost_) {
        return 0;
    }
    const Stopwatch stopwatch;
    resolveOnHost(colors_.front(), area().extent.width / size_.width, pixels_.mapped<std::uint32_t>());
    return stopwatch.milliseconds();
}

const Buffer& RenderTarget::download() const {
    if (!resolvesOnHost_) {
        context_->submit([&](VkCommandBuffer commands) { colors_.back().copyTo(commands, pixels_); });
    }
    return pixels_;
}

} // namespace sphermite::vulkan::detail
