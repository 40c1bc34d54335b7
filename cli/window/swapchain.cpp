#include "window/swapchain.hpp"

#include "render_target.hpp"

#include <algorithm>
#include <array>

namespace sphermite::cli {
namespace {

using namespace vulkan::detail;

/// UNORM, since Dear ImGui's colours are encoded already.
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

Owned<VkRenderPass> makePass(const Context& context, const vulkan::Pass& pass, VkAttachmentLoadOp colorLoad) {
    constexpr VkImageLayout color = VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL;
    constexpr VkImageLayout depth = VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL;
    return makeSinglePass(context,
                          std::array{describeAttachment(pass.colorFormat, colorLoad,
                                                        VK_ATTACHMENT_STORE_OP_STORE, color, color),
                                     describeAttachment(pass.depthFormat, VK_ATTACHMENT_LOAD_OP_CLEAR,
                                                        VK_ATTACHMENT_STORE_OP_DONT_CARE, depth, depth)});
}

Owned<VkSemaphore> makeSemaphore(const Context& context) {
    return SPHERMITE_CREATE(context, Semaphore,
                            makeInfo<VkSemaphoreCreateInfo>(VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO));
}

} // namespace

Swapchain::Swapchain(const Context& context, VkSurfaceKHR surface)
    : context_(&context), surface_(surface), format_(chooseFormat(context, surface)),
      pass_{.colorFormat = format_.format,
            .depthFormat = chooseDepthFormat(context),
            .output = vulkan::Output::Srgb},
      clearing_(makePass(context, pass_, VK_ATTACHMENT_LOAD_OP_CLEAR)),
      overPicture_(makePass(context, pass_, VK_ATTACHMENT_LOAD_OP_LOAD)),
      commandPool_(SPHERMITE_CREATE(context, CommandPool,
                                    (VkCommandPoolCreateInfo{VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
                                                             nullptr, 0, context.handles().queueFamily}))),
      acquired_(makeSemaphore(context)),
      finished_(SPHERMITE_CREATE(
          context, Fence,
          (VkFenceCreateInfo{VK_STRUCTURE_TYPE_FENCE_CREATE_INFO, nullptr, VK_FENCE_CREATE_SIGNALED_BIT}))) {
    pass_.renderPass = clearing_;
    const VkCommandBufferAllocateInfo one{VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO, nullptr,
                                          commandPool_, VK_COMMAND_BUFFER_LEVEL_PRIMARY, 1};
    SPHERMITE_CHECK(vkAllocateCommandBuffers, context.device(), &one, &commands_);
}

Swapchain::~Swapchain() {
    // A lost device is as idle as it will get.
    static_cast<void>(vkDeviceWaitIdle(context_->device()));
}

bool Swapchain::fit(const glm::ivec2& size) {
    if (size == builtFor_) {
        return true;
    }
    SPHERMITE_CHECK(vkDeviceWaitIdle, context_->device());
    VkSurfaceCapabilitiesKHR can;
    SPHERMITE_CHECK(vkGetPhysicalDeviceSurfaceCapabilitiesKHR, context_->handles().physicalDevice, surface_,
                    &can);
    extent_ = {std::clamp(std::uint32_t(size.x), can.minImageExtent.width, can.maxImageExtent.width),
               std::clamp(std::uint32_t(size.y), can.minImageExtent.height, can.maxImageExtent.height)};
    // The window was resized again, and its event is on the way.
    if (glm::ivec2(extent_.width, extent_.height) != size) {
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
    makeTargets();
    builtFor_ = size;
    return true;
}

void Swapchain::makeTargets() {
    depth_.emplace(*context_, ImageShape{pass_.depthFormat, extent_.width, extent_.height},
                   VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT);
    std::uint32_t count = 0;
    SPHERMITE_CHECK(vkGetSwapchainImagesKHR, context_->device(), swapchain_, &count, nullptr);
    std::vector<VkImage> images(count);
    SPHERMITE_CHECK(vkGetSwapchainImagesKHR, context_->device(), swapchain_, &count, images.data());
    for (VkImage image : images) {
        Owned<VkImageView> view =
            makeView(*context_, image, format_.format, VK_IMAGE_VIEW_TYPE_2D, oneColorImage);
        Owned<VkFramebuffer> framebuffer =
            makeFramebuffer(*context_, clearing_, std::array{view.handle, depth_->view()}, extent_);
        targets_.push_back({image, std::move(view), std::move(framebuffer), makeSemaphore(*context_)});
    }
}

void Swapchain::finishFrame() const {
    SPHERMITE_CHECK(vkWaitForFences, context_->device(), 1, &finished_.handle, VK_TRUE, UINT64_MAX);
}

void Swapchain::record(const Target& target, const Backdrop& backdrop,
                       const std::function<void(VkCommandBuffer)>& draw) const {
    SPHERMITE_CHECK(vkResetCommandPool, context_->device(), commandPool_, 0);
    auto once = makeInfo<VkCommandBufferBeginInfo>(VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO);
    once.flags = VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT;
    SPHERMITE_CHECK(vkBeginCommandBuffer, commands_, &once);
    VkImageLayout layout = VK_IMAGE_LAYOUT_UNDEFINED;
    const auto changeLayout = [&](VkImageLayout next) {
        transition(commands_, target.image, oneColorImage, std::exchange(layout, next), next);
    };
    if (backdrop.picture != nullptr) {
        changeLayout(VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);
        backdrop.picture->blitTo(commands_, target.image, extent_, VK_FILTER_NEAREST);
    }
    changeLayout(VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL);
    depth_.value().transition(commands_, VK_IMAGE_LAYOUT_UNDEFINED,
                              VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL);

    std::array<VkClearValue, 2> clears{};
    clears[0].color = {{backdrop.color.x, backdrop.color.y, backdrop.color.z, 1}};
    clears[1].depthStencil = {1, 0};
    auto begin = makeInfo<VkRenderPassBeginInfo>(VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO);
    begin.renderPass = backdrop.picture != nullptr ? overPicture_ : clearing_;
    begin.framebuffer = target.framebuffer;
    begin.renderArea.extent = extent_;
    begin.clearValueCount = std::uint32_t(clears.size());
    begin.pClearValues = clears.data();
    vkCmdBeginRenderPass(commands_, &begin, VK_SUBPASS_CONTENTS_INLINE);
    draw(commands_);
    vkCmdEndRenderPass(commands_);
    changeLayout(VK_IMAGE_LAYOUT_PRESENT_SRC_KHR);
    SPHERMITE_CHECK(vkEndCommandBuffer, commands_);
}

void Swapchain::submit(const Target& target) const {
    const VkPipelineStageFlags waitingStages = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
    auto info = makeInfo<VkSubmitInfo>(VK_STRUCTURE_TYPE_SUBMIT_INFO);
    info.waitSemaphoreCount = info.commandBufferCount = info.signalSemaphoreCount = 1;
    info.pWaitSemaphores = &acquired_.handle;
    info.pWaitDstStageMask = &waitingStages;
    info.pCommandBuffers = &commands_;
    info.pSignalSemaphores = &target.drawn.handle;
    SPHERMITE_CHECK(vkResetFences, context_->device(), 1, &finished_.handle);
    SPHERMITE_CHECK(vkQueueSubmit, context_->handles().queue, 1, &info, finished_);
}

bool Swapchain::succeeded(VkResult result, const char* call) {
    if (result == VK_ERROR_OUT_OF_DATE_KHR || result == VK_SUBOPTIMAL_KHR) {
        builtFor_ = glm::ivec2(0);
    } else {
        check(result, call);
    }
    return result != VK_ERROR_OUT_OF_DATE_KHR;
}

bool Swapchain::present(const Backdrop& backdrop, const std::function<void(VkCommandBuffer)>& draw) {
    finishFrame();
    std::uint32_t index = 0;
    if (!succeeded(vkAcquireNextImageKHR(context_->device(), swapchain_, UINT64_MAX, acquired_,
                                         VK_NULL_HANDLE, &index),
                   "vkAcquireNextImageKHR")) {
        return false;
    }
    record(targets_[index], backdrop, draw);
    submit(targets_[index]);
    auto info = makeInfo<VkPresentInfoKHR>(VK_STRUCTURE_TYPE_PRESENT_INFO_KHR);
    info.waitSemaphoreCount = info.swapchainCount = 1;
    info.pWaitSemaphores = &targets_[index].drawn.handle;
    info.pSwapchains = &swapchain_.handle;
    info.pImageIndices = &index;
    return succeeded(vkQueuePresentKHR(context_->handles().queue, &info), "vkQueuePresentKHR");
}

} // namespace sphermite::cli
