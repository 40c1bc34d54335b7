// Value and gradient from one fetch of an ordinary cube map. layout/native_cube.hpp has the derivation.
#ifndef SPHERMITE_LAYOUT_NATIVE_CUBE_GLSL
#define SPHERMITE_LAYOUT_NATIVE_CUBE_GLSL

#include "../types.glsl"

// You define this, with linear filters: texture(yourSamplerCube, direction).
vec4 sphermiteFetchCube(int map, vec3 direction);

// `side` is the width of level 0, which is N + 1. `direction` need not be unit length.
SphermiteSample sampleNativeCube(int map, int side, vec3 direction) {
    vec3 size = abs(direction);
    float major = max(size.x, max(size.y, size.z));
    // The outer texels lie on the cube's edges, so the two minor components are drawn in by half a texel.
    vec4 texel = sphermiteFetchCube(map, mix(direction, direction * (1.0 - 1.0 / float(side)), lessThan(size, vec3(major))));
    vec3 p = direction / major;
    float along = dot(texel.rgb, p), square = dot(p, p), shrink = inversesqrt(square);
    return SphermiteSample(texel.a + 0.5 * along, square * shrink * texel.rgb - along * shrink * p);
}

#endif
