// What bodies and grids share: copies of one shape, lit by the sun and coloured by a ramp.
#pragma once

#include "depth_order.hpp"
#include "instance_ring.hpp"
#include "own_pass.hpp"

#include <sphermite/vulkan/body_field.hpp>

namespace sphermite::vulkan::detail {

/// A box and a sphere around a shape, with one centre.
struct ShapeBounds {
    glm::dvec3 center;
    double radius;
    /// In units of the radius.
    glm::vec3 halfExtents;
    /// Along the diameter, for a shape that has no coarser levels.
    double cellsAcross = 0;
};

Billboard billboardOf(const BodyInstance& instance, const ShapeBounds& bounds);

/// A drawable's state derives from this, and says what it is drawn with.
class SunlitInstances : public OwnPassDrawing {
public:
    void place(const Context& context, std::span<const BodyInstance> instances, const ShapeBounds& bounds);
    void setSunlight(const Sunlight& sunlight);

    bool isOneShape(const Frame& frame) const final;
    std::size_t prepare(const Frame& frame, std::size_t part, DepthUse depthUse) final;
    void record(VkCommandBuffer commands, const Frame& frame, DepthUse depthUse) final;

private:
    virtual GraphicsProgram& shading() = 0;
    virtual const DescriptorSet& descriptors() const = 0;

    /// Kept so that a steady frame allocates nothing.
    std::vector<Billboard> billboards_;
    double cellsAcross_ = 0;
    InstanceRing ring_;
    DepthOrder order_;
    Sunlight sunlight_;
};

struct RampTable {
    std::array<glm::vec4, 256> colors{};
    /// From a value to its place among the colours, from 0 to 1.
    Encoding place;

    /// Empty is grey. Throws unless the values rise.
    explicit RampTable(std::vector<RampStop> ramp);
};

} // namespace sphermite::vulkan::detail
