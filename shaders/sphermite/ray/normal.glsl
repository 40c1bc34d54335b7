// Normals of radial surfaces.
#ifndef SPHERMITE_RAY_NORMAL_GLSL
#define SPHERMITE_RAY_NORMAL_GLSL

#include "../types.glsl"

// The outward unit normal of the surface |r(d)| d, from the sample of r at unit `direction`. r may be negative.
vec3 radialNormal(vec3 direction, SphermiteSample radius) {
    vec3 normal = radius.value * direction - radius.gradient;
    float size = length(normal);
    return size == 0.0 ? direction : normal / (radius.value < 0.0 ? -size : size);
}

#endif
