// How our drawables are drawn into passes of our own. We wait for each such pass, and we know what else is in
// it, so they can take short cuts that the public `Drawable` cannot allow.
#pragma once

#include "graphics_program.hpp"

namespace sphermite::vulkan::detail {

class OwnPassDrawing {
public:
    virtual ~OwnPassDrawing() = default;

    /// Null for a drawable that has no short cuts, as the user's own have none.
    static OwnPassDrawing* of(Drawable& drawable) { return drawable.sphermiteOwnPassDrawing(); }

    /// Whether it has one instance, which nothing can hide if it is drawn alone, and smooth areas are likely.
    virtual bool isOneShape(const Frame& /*frame*/) const { return false; }

    /// As `Drawable::prepare`, for commands that will have run before the next call.
    virtual std::size_t prepare(const Frame& frame, std::size_t part, DepthUse depthUse) = 0;
    virtual void record(VkCommandBuffer commands, const Frame& frame, DepthUse depthUse) = 0;
};

} // namespace sphermite::vulkan::detail
