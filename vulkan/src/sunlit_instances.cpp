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

/// Halves the set along its longest axis, again and again, so that each run of `DepthOrder` is compact.
void gatherNeighbors(std::span<Billboard> billboards) {
    for (std::size_t parts = 1; parts < 32 && billboards.size() > 32 * parts; parts *= 2) {
        for (std::size_t index = 0; index < parts; ++index) {
            const std::size_t first = index * billboards.size() / parts;
            const auto part = billboards.subspan(first, (index + 1) * billboards.size() / parts - first);
            glm::vec3 low(part.front().sphere), high = low;
            for (const Billboard& billboard : part) {
                low = glm::min(low, glm::vec3(billboard.sphere));
                high = glm::max(high, glm::vec3(billboard.sphere));
            }
            const glm::vec3 size = high - low;
            const int axis = size.x >= std::max(size.y, size.z) ? 0 : size.y >= size.z ? 1 : 2;
            std::ranges::nth_element(
                part, part.begin() + std::ssize(part) / 2, {}, [&](const Billboard& billboard) {
                    return std::isnan(billboard.sphere[axis]) ? 0 : billboard.sphere[axis];
                });
        }
    }
}

/// The diameter that the user sees, or at least sees a part of.
double pixelsAcross(const glm::vec4& sphere, const Frame& frame) {
    const Camera& camera = frame.camera;
    const float distance =
        camera.isPerspective() ? std::max(DepthOrder::distanceOf(sphere, camera), sphere.w) : 1;
    return std::abs(camera.projection[1][1]) * sphere.w / distance * float(frame.area.extent.height) /
           frame.supersampling;
}

} // namespace

Billboard billboardOf(const BodyInstance& instance, const ShapeBounds& bounds) {
    const glm::vec4 rotation = packRotation(instance.rotation);
    return {{glm::dvec3(instance.position) +
                 glm::dmat3(instance.rotation) * bounds.center * double(instance.scale),
             double(instance.scale) * bounds.radius},
            rotation,
            {bounds.halfExtents, 0},
            rotation};
}

void SunlitInstances::place(const Context& context, std::span<const BodyInstance> instances,
                            const ShapeBounds& bounds) {
    std::vector<Billboard>& billboards = billboards_;
    billboards.clear();
    for (const BodyInstance& instance : instances) {
        if (!(instance.scale > 0 && isOrthogonal(instance.rotation) &&
              glm::determinant(instance.rotation) > 0)) {
            throw std::invalid_argument("instance " + std::to_string(billboards.size()) +
                                        " needs a positive scale, and a rotation with no mirror or stretch");
        }
        billboards.push_back(billboardOf(instance, bounds));
    }
    cellsAcross_ = bounds.cellsAcross;
    gatherNeighbors(billboards);
    ring_.write(context, billboards);
    order_ = DepthOrder(billboards);
}

void SunlitInstances::setSunlight(const Sunlight& sunlight) {
    if (!std::isnormal(glm::length(sunlight.direction))) {
        throw std::invalid_argument("the sun's direction must be finite and not zero");
    }
    sunlight_ = sunlight;
}

bool SunlitInstances::isOneShape(const Frame& frame) const {
    // Cells as small as a pixel can put an edge in every pixel.
    return billboards_.size() == 1 && pixelsAcross(billboards_.front().sphere, frame) > 1.5 * cellsAcross_;
}

std::size_t SunlitInstances::prepare(const Frame& frame, std::size_t /*part*/, DepthUse depthUse) {
    shading().pipeline(frame, depthUse);
    return 1;
}

void SunlitInstances::record(VkCommandBuffer commands, const Frame& frame, DepthUse depthUse) {
    const SunlightConstants constants{ViewConstants(frame), glm::normalize(sunlight_.direction),
                                      sunlight_.ambient};
    shading().begin(commands, frame, depthUse);
    shading().bindQuads(commands, descriptors(), bytesOf(constants), ring_.buffer(), ring_.offset());
    order_.draw(commands, frame.camera);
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
