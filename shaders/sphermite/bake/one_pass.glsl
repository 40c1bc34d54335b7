// Bakes in one pass. Each function returns one texel (x, y, layer), so it serves in a compute or a fragment shader.
#ifndef SPHERMITE_BAKE_ONE_PASS_GLSL
#define SPHERMITE_BAKE_ONE_PASS_GLSL

#include "nodes.glsl"

// You define this: the function to bake, at a unit direction.
float sphermiteFunction(int map, vec3 direction);

// Half a texel is close enough for smooth functions, and far enough for the rounding in a texture.
SphermiteDerivatives sphermiteFunctionDerivatives(int map, SphermiteCubeGrid grid, int face, ivec2 texel) {
    float middle = sphermiteFunction(map, normalize(sphermiteCubePointAt(grid, face, vec2(texel))));
    SphermiteDerivatives sum = SphermiteDerivatives(vec4(middle, 0.0, 0.0, 0.0), vec3(0.0));
    for (int tap = 0; tap < 16; ++tap) {
        int ring = 1 + tap / 8;
        vec3 point = sphermiteCubePointAt(grid, face, vec2(texel) + 0.5 * vec2(ring * sphermiteWayOf(tap)));
        sphermiteAddDifference(sum, 2, 0.5, ring, sphermiteWayOf(tap), sphermiteFunction(map, normalize(point)));
    }
    return sum;
}

// A texel of a Hermite cube, from 17 values of sphermiteFunction. Its face is texel.z % grid.faces.
vec4 bakeHermiteTexel(int map, SphermiteCubeGrid grid, ivec3 texel) {
    return sphermiteCheckedTexel(grid, texel, sphermiteFunctionDerivatives(map, grid, sphermiteFaceOf(grid, texel.z), texel.xy).hermite);
}

// A texel of a native cube that is `side` wide, from 17 values of sphermiteFunction for each face that it lies on. Its
// own face is texel.z % 6, in a cube texture's order.
vec4 bakeNativeCubeTexel(int map, int side, ivec3 texel) {
    SphermiteCubeGrid grid = SphermiteCubeGrid(side - 1, side, 6);
    ivec3 node = sphermiteNativeNode(side, texel);
    vec4 sum = vec4(0.0);
    float count = 0.0;
    // A texel on an edge is the mean of what its faces make of it, so that it is the same on each.
    for (int face = 0; face < 6; ++face) {
        ivec3 seen = sphermiteSeenFromFace(node, face);
        if (seen.x == grid.resolution) {
            SphermiteDerivatives found = sphermiteFunctionDerivatives(map, grid, face, (seen.yz + grid.resolution) / 2);
            sum += sphermiteNativeTexel(grid.resolution, face, seen.yz, found);
            count += 1.0;
        }
    }
    return sphermiteCheckedTexel(grid, texel, sum / count);
}

#endif
