#include "cases.hpp"

namespace sphermite::testing {
namespace {

glm::vec4 ofRay(const Ray<float>& ray) {
    return ray.start < ray.end ? glm::vec4(ray.start, ray.end, 0, 0) : glm::vec4(0);
}

glm::vec4 ofHit(const RadialHit<float>& hit) {
    return hit.found ? glm::vec4(hit.t, hit.direction) : glm::vec4(0);
}

} // namespace

void addRays(CaseGroup& group) {
    group.add(
        "ofRay(clipToSlab(clipToSphere(SphermiteRay(1.2 * e, d, -9.0, 9.0), 1.0), 2.0 * e))",
        [](const Query& q) {
            return ofRay(clipToSlab(clipToSphere(Ray<float>{1.2F * q.e, q.d, -9, 9}, 1.0F), 2.0F * q.e));
        });
    group.add("ofRay(clipToBox(SphermiteRay(4.0 * e, d, -9.0, 9.0), vec3(-2.0, -3.0, -4.0), vec3(3.0)))",
              [](const Query& q) {
                  return ofRay(clipToBox<float>({4.0F * q.e, q.d, -9, 9}, {-2, -3, -4}, glm::vec3(3)));
              });
    group.add("vec4(radialNormal(d, SphermiteSample(t - 0.5, e)), 0.0)", [](const Query& q) {
        return glm::vec4(radialNormal<float>(q.d, {q.t - 0.5F, q.e}), 0);
    });

    const auto map = bake<Cube>(Random().expansion(8), 12);
    const RadiusPyramid pyramid(map.view());
    const int surface = group.store(map);
    group.store({int(pyramid.blocks().size()), 1, 1, 2}, &pyramid.blocks()[0].x);
    const auto rayOf = [](const Query& q) {
        return clipToSphere(Ray<float>{8 * q.t * q.e, q.d, -99, 99}, 10.0F);
    };
    for (const Negative negative : {Negative::Hide, Negative::Abs}) {
        group.add(
            glsl("ofHit(castRadialRay({}, clipToSphere(SphermiteRay(8.0 * t * e, d, -99.0, 99.0), 10.0), "
                 "marchSettings(8, 10.0, {})))",
                 surface, negative == Negative::Abs),
            [&](const Query& q) {
                return ofHit(castRadialRay(map, rayOf(q), marchSettings(8, 10.0F, negative)));
            },
            2e-4);
    }
    group.add(
        glsl("ofHit(castBoundedRay({}, SphermitePyramid(12, 6, 1, {}), SphermiteRay(8.0 * t * e, d, -99.0, "
             "99.0)))",
             surface, pyramid.range().y),
        [&](const Query& q) {
            return ofHit(castBoundedRay(map, pyramid, Ray<float>{8 * q.t * q.e, q.d, -99, 99}));
        },
        2e-4);

    const std::string ray = "SphermiteRay(8.0 * t * e, d, -9.0, 9.0)";
    group.refuse(glsl("vec4(castRadialRay({}, ", surface) + ray + ", marchSettings(-1, 10.0, false)).t)");
    group.refuse("radialNormal(d, SphermiteSample(sphermiteOrNan(t > 2.0, t), e)).xyzx");
    group.refuse("vec4(clipToSphere(SphermiteRay(e, d, -9.0, 9.0), -1.0 - t).start)");
    group.refuseBadDirections(
        glsl("vec4(castRadialRay({}, SphermiteRay(e, BAD, -9.0, 9.0), marchSettings(8, 10.0, false)).t)",
             surface));
    group.refuseBadDirections(
        glsl("vec4(castBoundedRay({}, SphermitePyramid(12, 6, 1, 10.0), SphermiteRay(e, BAD, -9.0, 9.0)).t)",
             surface));
    for (const std::string shape : {"0, 6, 1", "12, 5, 1", "12, 6, 0"}) {
        group.refuse(glsl("vec4(castBoundedRay({}, SphermitePyramid(", surface)
                         .append(shape)
                         .append(", 10.0), ")
                         .append(ray)
                         .append(").t)"));
    }
}

} // namespace sphermite::testing
