// Draws a picture of any size, tile by tile, and waits for each.
#pragma once

#include "edge_mask.hpp"
#include "own_pass.hpp"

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
    double drawEverySample(const std::vector<Drawable*>& scene, DepthUse depthUse, const Frame& frame,
                           const glm::vec4& background) const;
    double drawOnlyEdges(OwnPassDrawing& shape, const Frame& frame, const glm::vec4& background);

    Context* context_;
    bool staysOnDevice_;
    TargetPasses passes_;
    std::unique_ptr<RenderTarget> target_;
    std::optional<EdgeMask> edges_;
};

} // namespace sphermite::vulkan::detail
