// Ray casts one ellipsoid that fills its billboard's box, or one stick with round ends along the box's first axis.
#version 450
#include "common/glyph_constants.glsl"

#include "common/fragment.glsl"
#define BILLBOARD_STORAGE in
#include "common/billboard.glsl"
#include "common/glyph_shading.glsl"

// Matches SolidShape.
const int ellipsoid = 0, stick = 1, halfStick = 2;
layout(constant_id = 2) const int shape = ellipsoid;

// The part of the ray for which the point, times `squeeze`, lies in the unit ball around `center`.
SphermiteRay clipToQuadric(SphermiteRay ray, vec3 center, vec3 squeeze) {
    float rate = max(length(ray.direction * squeeze), 1e-6);
    SphermiteRay inside = clipToSphere(SphermiteRay((ray.origin - center) * squeeze, ray.direction * squeeze / rate, ray.start * rate, ray.end * rate), 1.0);
    return SphermiteRay(ray.origin, ray.direction, inside.start / rate, inside.end / rate);
}

void main() {
    SphermiteRay inView = clipToSphere(pixelRay(sphere), 1.0);
    SphermiteRay ray = SphermiteRay(inView.origin * localToView, inView.direction * localToView, inView.start, inView.end);
    vec3 squeeze = vec3(length(slabs[0]), length(slabs[1]), length(slabs[2]));
    vec3 center = vec3(0.0);
    if (shape != ellipsoid) {
        // A stick is a ball swept along x. The ray meets the ball that lies where it enters the endless cylinder.
        float sweep = 1.0 / squeeze.x - 1.0 / squeeze.y;
        float entry = clipToQuadric(ray, center, vec3(1e-3, squeeze.yz)).start;
        center.x = clamp(ray.origin.x + entry * ray.direction.x, shape == halfStick ? 0.0 : -sweep, sweep);
        squeeze.x = squeeze.y;
    }
    ray = clipToQuadric(ray, center, squeeze);
    if (!(ray.start < ray.end)) {
        discard;
    }
    vec3 normal = localToView * normalize((ray.origin + ray.start * ray.direction - center) * squeeze * squeeze);
    vec3 color = albedo(rotateToWorld(localToView[0]), sign(amplitude));
    if (shape == ellipsoid && colorKind == colorDirection) {
        // A round tensor has no direction, and fades to grey.
        color = mix(vec3(0.4), color, min(2.5 * (1.0 - squeeze.x / squeeze.y), 1.0));
    }
    writeHit(sphere.z + sphere.w * (inView.origin.z + ray.start * inView.direction.z), normal, shade(color, normal, -inView.direction, 1.0));
}
