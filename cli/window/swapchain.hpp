// Shows a picture on a surface, with more drawn over it.
#pragma once

#include "tiled_output.hpp"

#include <optional>

namespace sphermite::cli {

/// The picture stays on the device, and is kept so that a frame in which only widgets change casts no rays.
class Swapchain {
public:
    Swapchain(const vulkan::detail::Context& context, VkSurfaceKHR surface);

    /// For the overlay. It lasts through every resize.
    VkRenderPass renderPass() const { return renderPass_; }

    /// Starts a picture in one sRGB colour.
    void clearPicture(const glm::ivec2& size, const glm::vec4& color);
    /// Copies a tile into the picture, `left` pixels further right.
    void paste(const vulkan::detail::Tile& tile, int left);

    /// Returns false if the surface changed, and the frame must be shown again.
    bool present(const glm::ivec2& size, const std::function<void(VkCommandBuffer)>& overlay);

private:
    struct Target {
        VkImage image;
        vulkan::detail::Owned<VkImageView> view;
        vulkan::detail::Owned<VkFramebuffer> framebuffer;
    };

    bool rebuild(const glm::ivec2& size);
    void record(VkCommandBuffer commands, const Target& target,
                const std::function<void(VkCommandBuffer)>& overlay) const;

    const vulkan::detail::Context* context_;
    VkSurfaceKHR surface_;
    VkSurfaceFormatKHR format_;
    vulkan::detail::Owned<VkRenderPass> renderPass_;
    vulkan::detail::Owned<VkFence> acquired_;
    vulkan::detail::Owned<VkSwapchainKHR> swapchain_;
    std::vector<Target> targets_;
    glm::ivec2 builtFor_{0};
    VkExtent2D extent_{};
    std::optional<vulkan::detail::Image> picture_;
};

} // namespace sphermite::cli
