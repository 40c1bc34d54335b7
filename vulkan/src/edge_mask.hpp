// Antialiasing that casts its 2 x 2 rays only at edges.
#pragma once

#include "graphics_program.hpp"
#include "render_target.hpp"

namespace sphermite::vulkan::detail {

/// First draw `centers`, with one ray for each pixel. `cover` then fills the samples of the smooth pixels
/// from it, at the nearest depth, so that the depth test lets only the edges' rays through.
class EdgeMask {
public:
    EdgeMask(const Context& context, const TargetPasses& passes);

    /// For a tile of this size. It has a border of one pixel, so that tiles agree on where the edges are.
    const RenderTarget& centers(VkExtent2D size);

    /// Call it after `centers` is drawn and resolved, outside any pass.
    void finishCenters(VkCommandBuffer commands) const;

    /// Call it first in the pass of the samples.
    void cover(VkCommandBuffer commands, const Frame& frame);

    /// Builds the pipeline for `cover`.
    void prepare(const Frame& frame) { program_.pipeline(frame); }

private:
    const Context* context_;
    const TargetPasses* passes_;
    GraphicsProgram program_;
    Owned<VkSampler> sampler_;
    std::unique_ptr<RenderTarget> centers_;
    DescriptorSet set_;
};

} // namespace sphermite::vulkan::detail
