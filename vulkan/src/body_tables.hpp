// What shaders/body.frag reads, prepared on the host.
#pragma once

#include "pipelines.hpp"

#include <sphermite/vulkan/body_field.hpp>

namespace sphermite::vulkan::detail {

/// The buffer `Parameters` of shaders/body.frag.
struct BodyParameters {
    struct LevelPyramid {
        int firstBlock = 0;
        int blockCells = 0;
        float topRadius = 0;
        /// Bounds on the radius' first and second derivatives along any great circle.
        float slope = 0;
        float bend = 0;
        std::array<float, 3> padding{};
    };

    glm::vec2 radiusEncoding{0};
    glm::vec2 rampEncoding{0};
    glm::vec3 albedoScale{0};
    float fixedLevel = -1;
    glm::vec3 albedoOffset{0};
    float seaRadius = 0;
    std::array<LevelPyramid, 16> pyramids{};
    std::array<glm::vec4, 256> ramp{};
};

// The shader lays the buffer out by the rules of std140 and std430, which agree here.
static_assert(offsetof(BodyParameters, rampEncoding) == 8 && offsetof(BodyParameters, albedoScale) == 16 &&
              offsetof(BodyParameters, fixedLevel) == 28 && offsetof(BodyParameters, albedoOffset) == 32 &&
              offsetof(BodyParameters, seaRadius) == 44 && offsetof(BodyParameters, pyramids) == 48);
static_assert(sizeof(BodyParameters::LevelPyramid) == 32 && offsetof(BodyParameters, ramp) == 48 + 16 * 32);

/// The map whose last three channels colour the body, or null.
const MapFile* albedoOf(const MapFile& map, const BodyOptions& options);
ChainShape shapeOf(const MapFile* map);

struct BodyTables {
    /// The bounding radius. Everything else here is in units of it.
    double radius = 0;
    glm::vec3 halfExtents{0};
    /// Whether the surface is so steep somewhere that safe steps would crawl, and skipping by the pyramid is
    /// faster.
    bool isSteep = false;
    BodyParameters parameters;
    /// Every mip level's pyramid.
    std::vector<glm::vec2> blocks;

    /// `albedo` may be null.
    BodyTables(const MapFile& map, const MapFile* albedo, const BodyOptions& options);
};

} // namespace sphermite::vulkan::detail
