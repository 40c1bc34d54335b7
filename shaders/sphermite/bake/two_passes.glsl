// Bakes in two passes, for a costly function. The first stores its values on faces with a margin of four texels, in
// 32 bits. The second takes differences of those.
#ifndef SPHERMITE_BAKE_TWO_PASSES_GLSL
#define SPHERMITE_BAKE_TWO_PASSES_GLSL

#include "one_pass.glsl"

// The first pass: one value of sphermiteFunction, for a table that is grid.side + 8 wide and high, with the grid's layers.
// For a native cube, the grid is (side - 1, side, 6).
float bakePaddedValue(int map, SphermiteCubeGrid grid, ivec3 texel) {
    float value = sphermiteFunction(map, normalize(sphermiteCubePointAt(grid, sphermiteFaceOf(grid, texel.z), vec2(texel.xy - 4))));
    return sphermiteOrNan(sphermiteIsGrid(grid) && sphermiteIsInside(grid.side + 8, texel), value);
}

SphermiteDerivatives sphermiteStoredDerivatives(int map, int side, ivec3 texel) {
    // A compute shader's last group may reach beyond the table, and must not fetch there.
    ivec3 middle = ivec3(clamp(texel.xy, 0, side - 1) + 4, max(texel.z, 0));
    SphermiteDerivatives sum = SphermiteDerivatives(vec4(sphermiteFetchValue(map, middle), 0.0, 0.0, 0.0), vec3(0.0));
    for (int tap = 0; tap < 32; ++tap) {
        int ring = 1 + tap / 8;
        float value = sphermiteFetchValue(map, middle + ivec3(ring * sphermiteWayOf(tap), 0));
        sphermiteAddDifference(sum, 4, 1.0, ring, sphermiteWayOf(tap), value);
    }
    return sum;
}

// The second pass: a texel of a Hermite cube. sphermiteFetchValue reads the table of bakePaddedValue.
vec4 hermiteTexelFromValues(int map, SphermiteCubeGrid grid, ivec3 texel) {
    return sphermiteCheckedTexel(grid, texel, sphermiteStoredDerivatives(map, grid.side, texel).hermite);
}

// The second pass: a texel of a native cube. sphermiteFetchValue reads the table of bakePaddedValue.
vec4 nativeCubeTexelFromValues(int map, int side, ivec3 texel) {
    SphermiteCubeGrid grid = SphermiteCubeGrid(side - 1, side, 6);
    ivec3 node = sphermiteNativeNode(side, texel);
    vec4 sum = vec4(0.0);
    float count = 0.0;
    // A texel on an edge is the mean of what its faces make of it, so that it is the same on each.
    for (int face = 0; face < 6; ++face) {
        ivec3 seen = sphermiteSeenFromFace(node, face);
        if (seen.x == grid.resolution) {
            SphermiteDerivatives found = sphermiteStoredDerivatives(map, side, ivec3((seen.yz + grid.resolution) / 2, texel.z / 6 * 6 + face));
            sum += sphermiteNativeTexel(grid.resolution, face, seen.yz, found);
            count += 1.0;
        }
    }
    return sphermiteCheckedTexel(grid, texel, sum / count);
}

#endif
