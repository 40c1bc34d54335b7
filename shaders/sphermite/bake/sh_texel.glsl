// The bake of SH, which have a gradient of their own and so need few evaluations.
#ifndef SPHERMITE_BAKE_SH_TEXEL_GLSL
#define SPHERMITE_BAKE_SH_TEXEL_GLSL

#include "../sh/direct.glsl"
#include "nodes.glsl"

// A texel of a Hermite cube, from three calls of sampleSh. Its face is texel.z % grid.faces. Even degrees need only
// three faces, and others need six.
vec4 bakeShTexel(int map, int degree, bool even, SphermiteCubeGrid grid, ivec3 texel) {
    int face = sphermiteFaceOf(grid, texel.z);
    vec4 result = vec4(0.0);
    // The twist is the change of the slope in x, from an eighth of a texel below to as far above.
    for (int row = -1; row <= 1; ++row) {
        vec3 point = sphermiteCubePointAt(grid, face, vec2(texel.xy) + vec2(0.0, 0.125 * float(row)));
        SphermiteSample found = sampleSh(map, degree, even, point);
        vec2 slopes = sphermiteTexelSlopes(grid, face, point, found.gradient);
        result += row == 0 ? vec4(found.value, slopes, 0.0) : vec4(0.0, 0.0, 0.0, 4.0 * float(row) * slopes.x);
    }
    return sphermiteCheckedTexel(grid, texel, sphermiteOrNan4(even || grid.faces == 6, result));
}

#endif
