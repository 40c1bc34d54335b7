// Value and gradient from one fetch of an ordinary cube map. layout/native_cube.hpp has the derivation.
#ifndef SPHERMITE_LAYOUT_NATIVE_CUBE_GLSL
#define SPHERMITE_LAYOUT_NATIVE_CUBE_GLSL

#include "../types.glsl"

// You define this: a fetch from a cube texture with linear filters. `direction` is not unit length.
vec4 sphermiteFetchCube(int map, vec3 direction);

// Value and gradient from one fetch. `side` is the width of level 0, which is N + 1. `direction` need not be unit length.
SphermiteSample sampleNativeCube(int map, int side, vec3 direction) {
    // A hair outside the cube, so that however the division rounds, trunc(p) is the major axis.
    float halfEdge = sphermiteOrNan(side >= 2, 1.000001);
    vec3 p = direction * (halfEdge / max(abs(direction.x), max(abs(direction.y), abs(direction.z))));
    // The outer texels lie on the cube's edges. Stretching the major axis draws the other two in by half a texel.
    // The axes differ by a hair, since some devices take a wrong face where all three tie.
    vec3 stretch = 1.0 / float(side - 1) + vec3(-3e-7, 0.0, 3e-7);
    vec4 texel = sphermiteFetchCube(map, p + trunc(p) * stretch);
    float along = dot(texel.rgb, p), square = dot(p, p), shrink = inversesqrt(square);
    return SphermiteSample(texel.a + 0.5 * along, square * shrink * texel.rgb - along * shrink * p);
}

#endif
