#include "edge_mask.hpp"

#include "edge_mask_frag.hpp"
#include "edge_mask_vert.hpp"

namespace sphermite::vulkan::detail {

EdgeMask::EdgeMask(const Context& context, const TargetPasses& passes)
    : context_(&context), passes_(&passes),
      program_(
          context,
          {.vertex = spirv::edge_mask_vert, .fragment = spirv::edge_mask_frag, .images = 1, .attributes = 0}),
      sampler_(makeSampler(context, VK_FILTER_NEAREST)) {}

const RenderTarget& EdgeMask::centers(VkExtent2D size) {
    const VkExtent2D bordered{size.width + 2, size.height + 2};
    if (!centers_ || !centers_->matches(bordered, 1)) {
        centers_.reset();
        auto made = std::make_unique<RenderTarget>(*context_, *passes_, bordered, 1, true);
        set_ = program_.layout().makeSet({{made->result(), sampler_}});
        centers_ = std::move(made);
    }
    return *centers_;
}

void EdgeMask::finishCenters(VkCommandBuffer commands) const {
    centers_->result().transition(commands, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
                                  VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL);
}

void EdgeMask::cover(VkCommandBuffer commands, const Frame& frame) {
    const float nearestDepth = 1 - farDepth(frame.camera);
    program_.begin(commands, frame);
    program_.layout().bind(commands, set_, bytesOf(nearestDepth));
    vkCmdDraw(commands, 4, 1, 0, 0);
}

} // namespace sphermite::vulkan::detail
