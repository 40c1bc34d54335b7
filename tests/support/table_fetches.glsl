// The fetches, as a user would write them, for an array texture or a storage buffer of floats.
#include "common/methods.glsl"
#include "sphermite/layout/lat_lon.glsl"

layout(constant_id = 0) const bool fromBuffer = false;
layout(constant_id = 1) const int faces = 6;
layout(constant_id = 4) const int resolution = 1;
layout(constant_id = 5) const int side = 2;

layout(binding = 0, std430) readonly buffer Texels { vec4 texels[]; };
layout(binding = 0, std430) readonly buffer Numbers { float numbers[]; };
layout(binding = 3) uniform sampler2DArray table;

vec4 sphermiteFetchTexel(int map, ivec3 texel) {
    return fromBuffer ? texels[(texel.z * side + texel.y) * side + texel.x] : texelFetch(table, texel, 0);
}

float sphermiteFetchValue(int map, ivec3 texel) {
    return fromBuffer ? numbers[(texel.z * side + texel.y) * side + texel.x] : texelFetch(table, texel, 0).r;
}

float sphermiteFetchBilinear(int map, vec2 position, int layer) {
    return textureLod(table, vec3((position + 0.5) / float(side), layer), 0.0).r;
}

vec4 sphermiteGatherValues(int map, vec2 position, int layer) {
    // Only a lat-lon table is wider than high.
    vec2 size = vec2(side, side > 2 * resolution + 2 && faces == 1 ? side - resolution : side);
    return textureGather(table, vec3((position + 0.5) / size, layer));
}

SphermiteCubeGrid tableGrid() {
    return SphermiteCubeGrid(resolution, side, faces);
}

SphermiteSample sampleTable(vec3 direction) {
    if (faces == 1) {
        return sampleLatLon(0, side - 2 * resolution, resolution, direction);
    }
    if (method == methodBilinear && fromBuffer) {
        return sampleBilinear(0, tableGrid(), direction); // A buffer has no gather.
    }
    return differences ? sampleDifferences(0, tableGrid(), direction) : sampleAnalytic(0, tableGrid(), direction);
}
