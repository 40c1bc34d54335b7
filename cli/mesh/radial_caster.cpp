#include "mesh/radial_caster.hpp"

#if __has_include(<embree4/rtcore.h>)
#include <embree4/rtcore.h>
#else
#include <embree3/rtcore.h>
#endif

#include <algorithm>

namespace sphermite::cli {

RadialCaster::RadialCaster(const Mesh& mesh, const glm::dvec3& center) {
    for (const glm::vec3& position : mesh.positions) {
        reach_ = std::max(reach_, 1.001 * glm::distance(glm::dvec3(position), center));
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
                   [&](const glm::vec3& position) { return (glm::dvec3(position) - center) / reach_; });
    std::copy(mesh.triangles.begin(), mesh.triangles.end(), triangles);
    rtcCommitGeometry(geometry.get());

    scene_.reset(rtcNewScene(device.get()), rtcReleaseScene);
    // Without this, rays slip between neighbouring triangles.
    rtcSetSceneFlags(scene_.get(), RTC_SCENE_FLAG_ROBUST);
    rtcAttachGeometry(scene_.get(), geometry.get());
    rtcCommitScene(scene_.get());
    check();
}

std::optional<MeshHit> RadialCaster::farthest(const glm::dvec3& direction, double limit) const {
    // The farthest hit from the centre is the first from outside. The ray is moved by less than the map can
    // show, so that it does not run exactly through the vertices of a symmetric mesh.
    const glm::vec3 origin = direction + glm::dvec3(3.1e-7, 5.3e-7, 7.1e-7);
    RTCRayHit query{};
    query.ray = {origin.x,
                 origin.y,
                 origin.z,
                 float(std::max(1 - limit / reach_, 0.0)),
                 float(-direction.x),
                 float(-direction.y),
                 float(-direction.z),
                 0,
                 1,
                 ~0U,
                 0,
                 0};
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
    return MeshHit{(1 - double(query.ray.tfar)) * reach_, query.hit.primID, {query.hit.u, query.hit.v}};
}

int RadialCaster::crossings(const glm::dvec3& direction) const {
    int count = 0;
    for (auto hit = farthest(direction); hit && count < 1000;
         hit = farthest(direction, hit->radius - 1e-5 * reach_)) {
        ++count;
    }
    return count;
}

} // namespace sphermite::cli
