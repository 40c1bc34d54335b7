// The loop of queries.comp, for the tables that are cube maps.
#version 450
#include "sphermite/layout/native_cube.glsl"
layout(local_size_x = 64) in;

layout(constant_id = 5) const int side = 2;
layout(constant_id = 8) const int cubeMap = 1;
const int heightAndNormal = 2, loopAlone = 3; // As in CubeMap.

layout(binding = 3) uniform samplerCube table;

vec4 sphermiteFetchCube(int map, vec3 direction) {
    return textureLod(table, direction, 0.0);
}

// A height and a normal, as games store them, give the normal in the gradient's place.
SphermiteSample lookUp(vec3 direction) {
    if (cubeMap == loopAlone) {
        return SphermiteSample(1.0, direction);
    }
    if (cubeMap == heightAndNormal) {
        vec4 texel = sphermiteFetchCube(0, direction);
        return SphermiteSample(texel.a, normalize(texel.rgb));
    }
    return sampleNativeCube(0, side, direction);
}

#include "support/query_loop.glsl"

void main() {
    sumLookups();
}
