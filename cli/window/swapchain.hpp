// The images of a surface, and the commands that draw to them.
#pragma once

#include "resources.hpp"

#include <sphermite/vulkan/drawable.hpp>

#include <optional>

namespace sphermite::cli {

/// What lies under the drawing of a frame: a picture in the layout TRANSFER_SRC_OPTIMAL, or else a colour in
/// sRGB.
struct Backdrop {
    const vulkan::detail::Image* picture = nullptr;
    glm::vec4 color{0};
};

class Swapchain {
public:
    Swapchain(const vulkan::detail::Context& context, VkSurfaceKHR surface);
    ~Swapchain();

    /// The pass that `present` draws in. It lasts through every resize.
    const vulkan::Pass& pass() const { return pass_; }

    /// Makes images of this size. False if the surface cannot take it at the moment.
    bool fit(const glm::ivec2& size);

    /// Waits for the last frame's commands, so that what they use may change.
    void finishFrame() const;

    /// Submits a frame, and does not wait for it. Returns false if the surface changed, and it must be shown
    /// again.
    bool present(const Backdrop& backdrop, const std::function<void(VkCommandBuffer)>& draw);

private:
    struct Target {
        VkImage image;
        vulkan::detail::Owned<VkImageView> view;
        vulkan::detail::Owned<VkFramebuffer> framebuffer;
        /// One for each image, since only acquiring it again shows that its presentation has waited.
        vulkan::detail::Owned<VkSemaphore> drawn;
    };

    void makeTargets();
    void record(const Target& target, const Backdrop& backdrop,
                const std::function<void(VkCommandBuffer)>& draw) const;
    void submit(const Target& target) const;
    bool succeeded(VkResult result, const char* call);

    const vulkan::detail::Context* context_;
    VkSurfaceKHR surface_;
    VkSurfaceFormatKHR format_;
    vulkan::Pass pass_;
    vulkan::detail::Owned<VkRenderPass> clearing_;
    vulkan::detail::Owned<VkRenderPass> overPicture_;
    vulkan::detail::Owned<VkCommandPool> commandPool_;
    VkCommandBuffer commands_ = VK_NULL_HANDLE;
    vulkan::detail::Owned<VkSemaphore> acquired_;
    vulkan::detail::Owned<VkFence> finished_;
    vulkan::detail::Owned<VkSwapchainKHR> swapchain_;
    std::optional<vulkan::detail::Image> depth_;
    std::vector<Target> targets_;
    glm::ivec2 builtFor_{0};
    VkExtent2D extent_{};
};

} // namespace sphermite::cli
