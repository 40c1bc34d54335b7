// What shaders/body.frag reads, prepared on the host.
#pragma once

#include <sphermite/vulkan/body_field.hpp>

namespace sphermite::vulkan::detail {

/// The buffer `Parameters` of shaders/body.frag.
struct BodyParameters {
    glm::vec4 encoding{0};
    glm::vec4 albedoScale{0};
    glm::vec4 albedoOffset{0};
    std::array<glm::ivec4, 16> pyramids{};
    std::array<glm::vec4, 256> ramp{};
};

struct BodyTables {
    /// The bounding radius. Everything else here is in units of it.
    double radius = 0;
    glm::vec3 halfExtents{0};
    BodyParameters parameters;
    /// Every mip level's pyramid.
    std::vector<glm::vec2> blocks;

    /// `albedo` may be null.
    BodyTables(const MapFile& map, const MapFile* albedo, const BodyOptions& options);
};

} // namespace sphermite::vulkan::detail
