// Rays, and their clipping to bounds around the origin.
#ifndef SPHERMITE_RAY_RAY_GLSL
#define SPHERMITE_RAY_RAY_GLSL

#include "../types.glsl"

// The points origin + t * direction for t from start to end: none, if start > end. The direction has unit length.
struct SphermiteRay {
    vec3 origin;
    vec3 direction;
    float start;
    float end;
};

bool sphermiteIsRay(SphermiteRay ray) {
    return sphermiteIsFinite(ray.origin) && sphermiteIsDirection(ray.direction) && sphermiteIsNumber(ray.start) && sphermiteIsNumber(ray.end);
}

// Keeps the points within `radius` of the origin.
SphermiteRay clipToSphere(SphermiteRay ray, float radius) {
    float closest = -dot(ray.origin, ray.direction);
    vec3 offset = ray.origin + closest * ray.direction;
    float square = radius * radius - dot(offset, offset);
    float halfChord = sqrt(max(square, 0.0));
    ray.start = sphermiteOrNan(radius >= 0.0, square >= 0.0 ? max(ray.start, closest - halfChord) : 1.0);
    ray.end = square >= 0.0 ? min(ray.end, closest + halfChord) : 0.0;
    return ray;
}

// Keeps the points p with abs(dot(p, slab)) <= 1. Three slabs make a box.
SphermiteRay clipToSlab(SphermiteRay ray, vec3 slab) {
    float rate = dot(ray.direction, slab);
    vec2 ends = (vec2(-1.0, 1.0) - dot(ray.origin, slab)) / (abs(rate) > 1e-20 ? rate : 1e-20);
    ray.start = max(ray.start, min(ends.x, ends.y));
    ray.end = min(ray.end, max(ends.x, ends.y));
    return ray;
}

// Keeps the points from `low` to `high` along every axis.
SphermiteRay clipToBox(SphermiteRay ray, vec3 low, vec3 high) {
    SphermiteRay centered = SphermiteRay(ray.origin - 0.5 * (low + high), ray.direction, ray.start, ray.end);
    vec3 slabs = 2.0 / (high - low);
    centered = clipToSlab(clipToSlab(centered, vec3(slabs.x, 0.0, 0.0)), vec3(0.0, slabs.y, 0.0));
    centered = clipToSlab(centered, vec3(0.0, 0.0, slabs.z));
    return SphermiteRay(ray.origin, ray.direction, centered.start, centered.end);
}

#endif
