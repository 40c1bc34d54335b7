// The picture of a view that is at rest.
#pragma once

#include "tiled_output.hpp"

namespace sphermite::cli {

/// It is antialiased, drawn in tiles, and kept on the device, so that a frame in which only widgets change
/// casts no rays.
class StillPicture {
public:
    explicit StillPicture(vulkan::detail::Context& context)
        : context_(&context), output_(context, vulkan::Output::Linear, true) {}

    /// Starts again in one sRGB colour.
    void clear(const glm::ivec2& size, const glm::vec4& color);

    /// Draws a part that starts `left` pixels from the edge. Returns the device's milliseconds.
    double draw(const std::vector<vulkan::Drawable*>& scene, const vulkan::Camera& camera,
                const vulkan::PictureOptions& options, int left);

    /// In the layout TRANSFER_SRC_OPTIMAL, or null before the first `clear`.
    const vulkan::detail::Image* image() const { return image_ ? &*image_ : nullptr; }

private:
    void paste(const vulkan::detail::Tile& tile, int left);

    vulkan::detail::Context* context_;
    vulkan::detail::TiledOutput output_;
    std::optional<vulkan::detail::Image> image_;
};

} // namespace sphermite::cli
