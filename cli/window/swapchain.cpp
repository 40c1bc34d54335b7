#include "window/swapchain.hpp"

#include <algorithm>

namespace sphermite::cli {
namespace {

using namespace vulkan::detail;

/// UNORM, since the picture and Dear ImGui's colours are both encoded already.
VkSurfaceFormatKHR chooseFormat(const Context& context, VkSurfaceKHR surface) {
    const vulkan::DeviceHandles& handles = context.handles();
    VkBool32 presents = VK_FALSE;
    SPHERMITE_CHECK(vkGetPhysicalDeviceSurfaceSupportKHR, handles.physicalDevice, handles.queueFamily,
                    surface, &presents);
    std::uint32_t count = 0;
    SPHERMITE_CHECK(vkGetPhysicalDeviceSurfaceFormatsKHR, handles.physicalDevice, surface, &count, nullptr);
    std::vector<VkSurfaceFormatKHR> formats(count);
    SPHERMITE_CHECK(vkGetPhysicalDeviceSurfaceFormatsKHR, handles.physicalDevice, surface, &count,
                    formats.data());
    const auto plain = std::find_if(formats.begin(), formats.end(), [](const VkSurfaceFormatKHR& offered) {
        return offered.format == VK_FORMAT_B8G8R8A8_UNORM || offered.format == VK_FORMAT_R8G8B8A8_UNORM;
    });
    if (presents == VK_FALSE || plain == formats.end()) {
        throw vulkan::Error(std::string(context.properties().deviceName) +
                            " cannot draw to this display: choose another with --device");
    }
    return *plain;
}

Owned<VkRenderPass> makeOverlayPass(const Context& context, VkFormat format) {
    const VkAttachmentDescription attachment{0,
                                             format,
                                             VK_SAMPLE_COUNT_1_BIT,
                                             VK_ATTACHMENT_LOAD_OP_LOAD,
                                             VK_ATTACHMENT_STORE_OP_STORE,
                                             VK_ATTACHMENT_LOAD_OP_DONT_CARE,
                                             VK_ATTACHMENT_STORE_OP_DONT_CARE,
                                             VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL,
                                             VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL};
    return makeSinglePass(context, std::span(&attachment, 1));
}

} // namespace

Swapchain::Swapchain(const Context& context, VkSurfaceKHR surface)
    : context_(&context), surface_(surface), format_(chooseFormat(context, surface)),
      renderPass_(makeOverlayPass(context, format_.format)),
      acquired_(SPHERMITE_CREATE(context, Fence,
                                 makeInfo<VkFenceCreateInfo>(VK_STRUCTURE_TYPE_FENCE_CREATE_INFO))) {}

bool Swapchain::rebuild(const glm::ivec2& size) {
    SPHERMITE_CHECK(vkDeviceWaitIdle, context_->device());
    VkSurfaceCapabilitiesKHR can;
    SPHERMITE_CHECK(vkGetPhysicalDeviceSurfaceCapabilitiesKHR, context_->handles().physicalDevice, surface_,
                    &can);
    extent_ = {std::clamp(std::uint32_t(size.x), can.minImageExtent.width, can.maxImageExtent.width),
               std::clamp(std::uint32_t(size.y), can.minImageExtent.height, can.maxImageExtent.height)};
    if (extent_.width == 0 || extent_.height == 0) {
        return false;
    }
    auto info = makeInfo<VkSwapchainCreateInfoKHR>(VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR);
    info.surface = surface_;
    info.minImageCount = can.minImageCount;
    info.imageFormat = format_.format;
    info.imageColorSpace = format_.colorSpace;
    info.imageExtent = extent_;
    info.imageArrayLayers = 1;
    info.imageUsage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT;
    if ((can.supportedUsageFlags & info.imageUsage) != info.imageUsage) {
        throw vulkan::Error("this display does not take copied pictures");
    }
    info.preTransform = can.currentTransform;
    // The lowest bit that is set, which is "opaque" wherever that exists.
    info.compositeAlpha =
        VkCompositeAlphaFlagBitsKHR(can.supportedCompositeAlpha & (0 - can.supportedCompositeAlpha));
    info.presentMode = VK_PRESENT_MODE_FIFO_KHR;
    info.clipped = VK_TRUE;
    info.oldSwapchain = swapchain_;
    targets_.clear();
    swapchain_ = SPHERMITE_CREATE(*context_, SwapchainKHR, info);

    std::uint32_t count = 0;
    SPHERMITE_CHECK(vkGetSwapchainImagesKHR, context_->device(), swapchain_, &count, nullptr);
    std::vector<VkImage> images(count);
    SPHERMITE_CHECK(vkGetSwapchainImagesKHR, context_->device(), swapchain_, &count, images.data());
    for (VkImage image : images) {
        Owned<VkImageView> view =
            makeView(*context_, image, format_.format, VK_IMAGE_VIEW_TYPE_2D, oneColorImage);
        Owned<VkFramebuffer> framebuffer =
            makeFramebuffer(*context_, renderPass_, std::span(&view.handle, 1), extent_);
        targets_.push_back({image, std::move(view), std::move(framebuffer)});
    }
    builtFor_ = size;
    return true;
}

void Swapchain::clearPicture(const glm::ivec2& size, const glm::vec4& color) {
    const ImageShape shape{VK_FORMAT_R8G8B8A8_UNORM, std::uint32_t(size.x), std::uint32_t(size.y)};
    if (!picture_ || picture_->shape().width != shape.width || picture_->shape().height != shape.height) {
        picture_.emplace(*context_, shape, VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT);
    }
    context_->submit([&](VkCommandBuffer commands) {
        const VkClearColorValue clear{{color.x, color.y, color.z, 1}};
        picture_->transition(commands, VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);
        vkCmdClearColorImage(commands, picture_->handle(), VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, &clear, 1,
                             &oneColorImage);
        picture_->transition(commands, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL,
                             VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL);
    });
}

void Swapchain::paste(const Tile& tile, int left) {
    const VkImageSubresourceLayers whole{VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1};
    const VkImageCopy copy{whole,
                           {},
                           whole,
                           {left + tile.x, tile.y, 0},
                           {std::uint32_t(tile.width), std::uint32_t(tile.height), 1}};
    const Image& picture = picture_.value();
    context_->submit([&](VkCommandBuffer commands) {
        picture.transition(commands, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
                           VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);
        vkCmdCopyImage(commands, tile.target.result().handle(), VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
                       picture.handle(), VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, 1, &copy);
        picture.transition(commands, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL,
                           VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL);
    });
}

void Swapchain::record(VkCommandBuffer commands, const Target& target,
                       const std::function<void(VkCommandBuffer)>& overlay) const {
    transition(commands, target.image, oneColorImage, VK_IMAGE_LAYOUT_UNDEFINED,
               VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);
    picture_.value().blitTo(commands, target.image, extent_, VK_FILTER_NEAREST);
    transition(commands, target.image, oneColorImage, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL,
               VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL);
    auto begin = makeInfo<VkRenderPassBeginInfo>(VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO);
    begin.renderPass = renderPass_;
    begin.framebuffer = target.framebuffer;
    begin.renderArea.extent = extent_;
    vkCmdBeginRenderPass(commands, &begin, VK_SUBPASS_CONTENTS_INLINE);
    overlay(commands);
    vkCmdEndRenderPass(commands);
    transition(commands, target.image, oneColorImage, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL,
               VK_IMAGE_LAYOUT_PRESENT_SRC_KHR);
}

bool Swapchain::present(const glm::ivec2& size, const std::function<void(VkCommandBuffer)>& overlay) {
    if (size != builtFor_ && !rebuild(size)) {
        return false;
    }
    const auto succeeded = [&](VkResult result, const char* call) {
        if (result == VK_ERROR_OUT_OF_DATE_KHR || result == VK_SUBOPTIMAL_KHR) {
            builtFor_ = glm::ivec2(0);
        } else {
            check(result, call);
        }
        return result != VK_ERROR_OUT_OF_DATE_KHR;
    };
    // The host waits at each step, so no semaphores are needed.
    std::uint32_t index = 0;
    if (!succeeded(vkAcquireNextImageKHR(context_->device(), swapchain_, UINT64_MAX, VK_NULL_HANDLE,
                                         acquired_, &index),
                   "vkAcquireNextImageKHR")) {
        return false;
    }
    SPHERMITE_CHECK(vkWaitForFences, context_->device(), 1, &acquired_.handle, VK_TRUE, UINT64_MAX);
    SPHERMITE_CHECK(vkResetFences, context_->device(), 1, &acquired_.handle);
    context_->submit([&](VkCommandBuffer commands) { record(commands, targets_[index], overlay); });
    auto info = makeInfo<VkPresentInfoKHR>(VK_STRUCTURE_TYPE_PRESENT_INFO_KHR);
    info.swapchainCount = 1;
    info.pSwapchains = &swapchain_.handle;
    info.pImageIndices = &index;
    return succeeded(vkQueuePresentKHR(context_->handles().queue, &info), "vkQueuePresentKHR");
}

} // namespace sphermite::cli
