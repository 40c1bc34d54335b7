// Draws a picture of any size, tile by tile, and waits for each.
#pragma once

#include "render_target.hpp"

#include <sphermite/vulkan/offscreen.hpp>

namespace sphermite::vulkan::detail {

/// A finished tile: its place, and the part of it that lies in the picture.
struct Tile {
    int x, y, width, height;
    std::size_t rowLength;
    const RenderTarget& target;
};

void requireValid(const PictureOptions& options);

/// One kind of output, with the last target that it was drawn to.
class TiledOutput {
public:
    TiledOutput(Context& context, Output output, bool staysOnDevice = false)
        : context_(&context), staysOnDevice_(staysOnDevice), passes_(context, output) {}

    /// Returns the device's milliseconds.
    double draw(const std::vector<Drawable*>& scene, const Camera& camera, const PictureOptions& options,
                const std::function<void(const Tile&)>& collect);

private:
    double drawTile(const std::vector<Drawable*>& scene, const Frame& frame,
                    const glm::vec4& background) const;

    Context* context_;
    bool staysOnDevice_;
    TargetPasses passes_;
    std::unique_ptr<RenderTarget> target_;
};

} // namespace sphermite::vulkan::detail
