#include "window/still_picture.hpp"

namespace sphermite::cli {

using namespace vulkan::detail;

void StillPicture::clear(const glm::ivec2& size, const glm::vec4& color) {
    const ImageShape shape{VK_FORMAT_R8G8B8A8_UNORM, std::uint32_t(size.x), std::uint32_t(size.y)};
    if (!image_ || image_->shape().width != shape.width || image_->shape().height != shape.height) {
        image_.emplace(*context_, shape, VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT);
    }
    context_->submit([&](VkCommandBuffer commands) {
        const VkClearColorValue clear{{color.x, color.y, color.z, 1}};
        image_->transition(commands, VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);
        vkCmdClearColorImage(commands, image_->handle(), VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, &clear, 1,
                             &oneColorImage);
        image_->transition(commands, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL,
                           VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL);
    });
}

void StillPicture::paste(const Tile& tile, int left) {
    const VkImageSubresourceLayers whole{VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1};
    const VkImageCopy copy{whole,
                           {},
                           whole,
                           {left + tile.x, tile.y, 0},
                           {std::uint32_t(tile.width), std::uint32_t(tile.height), 1}};
    const Image& picture = image_.value();
    context_->submit([&](VkCommandBuffer commands) {
        picture.transition(commands, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
                           VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);
        vkCmdCopyImage(commands, tile.target.result().handle(), VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
                       picture.handle(), VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, 1, &copy);
        picture.transition(commands, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL,
                           VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL);
    });
}

double StillPicture::draw(const std::vector<vulkan::Drawable*>& scene, const vulkan::Camera& camera,
                          const vulkan::PictureOptions& options, int left) {
    return output_.draw(scene, camera, options, [&](const Tile& tile) { paste(tile, left); });
}

} // namespace sphermite::cli
