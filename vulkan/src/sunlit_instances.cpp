#include "sunlit_instances.hpp"

namespace sphermite::vulkan::detail {
namespace {

/// Matches shaders/common/sunlight_constants.glsl.
struct SunlightConstants {
    ViewConstants view;
    alignas(16) glm::vec3 towardSun;
    float ambientShare;
};

glm::vec3 rampColor(const std::vector<RampStop>& ramp, double value) {
    const auto above =
        std::find_if(ramp.begin(), ramp.end() - 1, [&](const RampStop& stop) { return stop.value >= value; });
    if (above == ramp.begin() || above->value <= value) {
        return above->color;
    }
    const RampStop& below = *(above - 1);
    return glm::mix(below.color, above->color, float((value - below.value) / (above->value - below.value)));
}

} // namespace

void SunlitInstances::place(const Context& context, std::span<const BodyInstance> instances,
                            const ShapeBounds& bounds) {
    std::vector<Billboard> billboards;
    for (const BodyInstance& instance : instances) {
        if (!(instance.scale > 0 && isOrthogonal(instance.rotation) &&
              glm::determinant(instance.rotation) > 0)) {
            throw std::invalid_argument("instance " + std::to_string(billboards.size()) +
                                        " needs a positive scale, and a rotation with no mirror or stretch");
        }
        const glm::vec4 rotation = packRotation(instance.rotation);
        billboards.push_back({{glm::dvec3(instance.position) +
                                   glm::dmat3(instance.rotation) * bounds.center * double(instance.scale),
                               double(instance.scale) * bounds.radius},
                              rotation,
                              {bounds.halfExtents, 0},
                              rotation});
    }
    auto buffer = std::make_unique<Buffer>(
        Buffer::upload(context, std::as_bytes(std::span(billboards)), VK_BUFFER_USAGE_VERTEX_BUFFER_BIT));
    SPHERMITE_CHECK(vkQueueWaitIdle, context.handles().queue);
    billboards_ = std::move(buffer);
    count_ = billboards.size();
}

void SunlitInstances::setSunlight(const Sunlight& sunlight) {
    if (!std::isnormal(glm::length(sunlight.direction))) {
        throw std::invalid_argument("the sun's direction must be finite and not zero");
    }
    sunlight_ = sunlight;
}

void SunlitInstances::record(VkCommandBuffer commands, const Frame& frame, GraphicsProgram& program,
                             const DescriptorSet& set) const {
    const SunlightConstants constants{ViewConstants(frame), glm::normalize(sunlight_.direction),
                                      sunlight_.ambient};
    program.begin(commands, frame);
    program.drawQuads(commands, set, bytesOf(constants), *billboards_, count_);
}

RampTable::RampTable(std::vector<RampStop> ramp) {
    if (!std::ranges::is_sorted(ramp, {}, &RampStop::value)) {
        throw std::invalid_argument("a ramp's values must rise");
    }
    if (ramp.empty()) {
        ramp.push_back({0, glm::vec3(0.62F)});
    }
    const double span = ramp.back().value - ramp.front().value;
    for (std::size_t i = 0; i < colors.size(); ++i) {
        colors[i] =
            glm::vec4(rampColor(ramp, ramp.front().value + span * double(i) / double(colors.size() - 1)), 1);
    }
    place.scale = span > 0 ? 1 / span : 0;
    place.offset = -place.scale * ramp.front().value;
}

} // namespace sphermite::vulkan::detail
