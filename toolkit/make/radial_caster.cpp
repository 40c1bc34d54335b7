#include "make/radial_caster.hpp"

namespace sphermite::toolkit {

std::optional<MeshHit> RadialCaster::farthest(const glm::dvec3& direction, double limit) const {
    // The farthest hit from the centre is the first from outside. The ray is moved by less than the map can
    // show, so that it does not run exactly through the vertices of a symmetric mesh.
    const glm::vec3 origin = direction + glm::dvec3(3.1e-7, 5.3e-7, 7.1e-7);
    const auto hit =
        scene_.intersect(origin, -direction, float(std::max(1 - limit / scene_.reach(), 0.0)), 1);
    return hit ? std::optional(
                     MeshHit{(1 - double(hit->distance)) * scene_.reach(), hit->triangle, hit->weights})
               : std::nullopt;
}

int RadialCaster::crossings(const glm::dvec3& direction) const {
    int count = 0;
    for (auto hit = farthest(direction); hit && count < 1000;
         hit = farthest(direction, hit->radius - 1e-5 * scene_.reach())) {
        ++count;
    }
    return count;
}

} // namespace sphermite::toolkit
