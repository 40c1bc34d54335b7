#include "make/mesh_scene.hpp"

#if __has_include(<embree4/rtcore.h>)
#include <embree4/rtcore.h>
#else
#include <embree3/rtcore.h>
#endif

#include <algorithm>
#include <utility>

namespace sphermite::toolkit {

namespace {

thread_local Crossings threadsCrossings;

/// Counts a hit and rejects it, so that the ray goes on.
void countCrossing(const RTCFilterFunctionNArguments* arguments) {
    const auto& ray = *reinterpret_cast<const RTCRay*>(arguments->ray);
    const auto& hit = *reinterpret_cast<const RTCHit*>(arguments->hit);
    ++threadsCrossings.count;
    threadsCrossings.winding +=
        ray.dir_x * hit.Ng_x + ray.dir_y * hit.Ng_y + ray.dir_z * hit.Ng_z < 0 ? -1 : 1;
    arguments->valid[0] = 0;
}

} // namespace

MeshScene::MeshScene(const Mesh& mesh, const glm::dvec3& center, double reach) : reach_(reach) {
    for (const glm::dvec3& position : mesh.positions) {
        reach_ = std::max(reach_, 1.001 * glm::distance(position, center));
    }
    const std::unique_ptr<RTCDeviceTy, void (*)(RTCDevice)> device(rtcNewDevice(nullptr), rtcReleaseDevice);
    const auto check = [&] {
        if (const RTCError error = rtcGetDeviceError(device.get()); error != RTC_ERROR_NONE || !device) {
            throw std::runtime_error(error == RTC_ERROR_OUT_OF_MEMORY
                                         ? "out of memory"
                                         : "Embree failed with error " + std::to_string(error));
        }
    };
    check();
    const std::unique_ptr<RTCGeometryTy, void (*)(RTCGeometry)> geometry(
        rtcNewGeometry(device.get(), RTC_GEOMETRY_TYPE_TRIANGLE), rtcReleaseGeometry);
    auto* positions = static_cast<glm::vec3*>(rtcSetNewGeometryBuffer(geometry.get(), RTC_BUFFER_TYPE_VERTEX,
                                                                      0, RTC_FORMAT_FLOAT3, sizeof(glm::vec3),
                                                                      mesh.positions.size()));
    auto* triangles = static_cast<glm::uvec3*>(
        rtcSetNewGeometryBuffer(geometry.get(), RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT3,
                                sizeof(glm::uvec3), mesh.triangles.size()));
    check();
    std::transform(mesh.positions.begin(), mesh.positions.end(), positions,
                   [&](const glm::dvec3& position) { return (position - center) / reach_; });
    std::copy(mesh.triangles.begin(), mesh.triangles.end(), triangles);
    rtcSetGeometryOccludedFilterFunction(geometry.get(), countCrossing);
    rtcCommitGeometry(geometry.get());

    scene_.reset(rtcNewScene(device.get()), rtcReleaseScene);
    // Without this, rays slip between neighbouring triangles.
    rtcSetSceneFlags(scene_.get(), RTC_SCENE_FLAG_ROBUST);
    rtcAttachGeometry(scene_.get(), geometry.get());
    rtcCommitScene(scene_.get());
    check();
}

std::optional<SceneHit> MeshScene::intersect(const glm::vec3& origin, const glm::vec3& direction, float start,
                                             float end) const {
    RTCRayHit query{};
    query.ray = {origin.x,    origin.y, origin.z, start, direction.x, direction.y,
                 direction.z, 0,        end,      ~0U,   0,           0};
    query.hit.geomID = RTC_INVALID_GEOMETRY_ID;
#if RTC_VERSION_MAJOR >= 4
    rtcIntersect1(scene_.get(), &query);
#else
    RTCIntersectContext context;
    rtcInitIntersectContext(&context);
    rtcIntersect1(scene_.get(), &context, &query);
#endif
    if (query.hit.geomID == RTC_INVALID_GEOMETRY_ID) {
        return std::nullopt;
    }
    return SceneHit{query.ray.tfar, query.hit.primID, {query.hit.u, query.hit.v}};
}

Crossings MeshScene::cross(const glm::vec3& origin, const glm::vec3& direction) const {
    RTCRay ray{origin.x, origin.y, origin.z, 0, direction.x, direction.y, direction.z, 0, 1e30F, ~0U, 0, 0};
    threadsCrossings = {};
#if RTC_VERSION_MAJOR >= 4
    rtcOccluded1(scene_.get(), &ray);
#else
    RTCIntersectContext context;
    rtcInitIntersectContext(&context);
    rtcOccluded1(scene_.get(), &context, &ray);
#endif
    return threadsCrossings;
}

void MeshScene::search(const glm::vec3& point, float radius, Visit visit, void* state) const {
    std::pair visitor(visit, state);
    RTCPointQuery query{point.x, point.y, point.z, 0, radius};
    RTCPointQueryContext context;
    rtcInitPointQueryContext(&context);
    const RTCPointQueryFunction forward = [](RTCPointQueryFunctionArguments* arguments) {
        const auto& [call, own] = *static_cast<std::pair<Visit, void*>*>(arguments->userPtr);
        const float left = call(own, arguments->primID);
        return left < std::exchange(arguments->query->radius, left);
    };
    rtcPointQuery(scene_.get(), &query, &context, forward, &visitor);
}

} // namespace sphermite::toolkit
