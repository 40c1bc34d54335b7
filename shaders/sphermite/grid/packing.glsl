// The slopes of a packed node. `code` is the stored integer: round(32767.0 * texel.g) from an SNORM texture.
#ifndef SPHERMITE_GRID_PACKING_GLSL
#define SPHERMITE_GRID_PACKING_GLSL

#include "../layout/octahedral_chart.glsl"

vec2 sphermitePackedPoint(float code) {
    float high = floor(code / 256.0 + 0.5);
    return vec2(code - 256.0 * high, high) / 127.0;
}

// The slopes in x and y of a packed node in 2D, from its stored integer.
vec2 unpackSlopes(float code) {
    vec2 normal = sphermitePackedPoint(code);
    return -normal * inversesqrt(max(1.0 - dot(normal, normal), 1e-3));
}

// The unit gradient of a packed node in 3D, from its stored integer.
vec3 unpackGradient(float code) {
    return octahedralDecode(sphermitePackedPoint(code));
}

#endif
