// What the tutorial's two shaders share: the table, and how to read it.
#include "sphermite/map/cube_samplers.glsl"
#include "sphermite/ray/normal.glsl"

layout(binding = 0) uniform sampler2DArray table;
vec4 sphermiteFetchTexel(int map, ivec3 texel) { return texelFetch(table, texel, 0); }

SphermiteSample radiusToward(vec3 direction) {
    int side = textureSize(table, 0).x;
    return sampleHermite(0, SphermiteCubeGrid(side - 1, side, 6), direction);
}
