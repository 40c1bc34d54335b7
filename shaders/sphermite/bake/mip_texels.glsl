// A mip level from the one above it. The hardware's own mips would leave a Hermite cube with slopes that belong to no
// function, and a native cube with seams.
#ifndef SPHERMITE_BAKE_MIP_TEXELS_GLSL
#define SPHERMITE_BAKE_MIP_TEXELS_GLSL

#include "../filter/hermite.glsl"
#include "../layout/native_cube.glsl"
#include "nodes.glsl"

// (place, weight for the value, weight for the slope) of ten samples, a quarter of a cell apart. The weights are exact for
// cubics. Among those that are, they make the curve err least for waves of up to two cycles in a cell, by least squares,
// with the error at f cycles weighted by 1 + (0.4 / f)^1.5. So they keep what the level can hold, and stop the rest.
vec3 sphermiteHermiteMipTap(int tap) {
    vec4 values = vec4(0.36039225, 0.22910895, -0.01327523, -0.12761911);
    vec4 slopes = vec4(2.08591503, 1.91732538, 0.00691552, -1.15603496);
    int rank = tap / 2;
    vec2 weights = rank == 4 ? vec2(0.05139314, 0.46886399) : vec2(values[rank & 3], slopes[rank & 3]);
    float way = tap % 2 == 0 ? 1.0 : -1.0;
    return vec3(way * (0.125 + 0.25 * float(rank)), weights.x, way * weights.y);
}

float sphermiteHermiteValue(int map, SphermiteCubeGrid grid, int firstLayer, vec3 direction) {
    SphermitePlanePoint point = cubePosition(grid, cubeChart(direction));
    return hermiteFilter(map, grid.side, SphermitePlanePoint(firstLayer + point.layer, point.position)).x;
}

vec4 sphermiteFitNode(int map, SphermiteCubeGrid finer, int firstLayer, int face, vec2 position) {
    SphermiteCubeGrid grid = mipGrid(finer, 1);
    // Without the node's own value, a large mean would round the slopes.
    float middle = sphermiteHermiteValue(map, finer, firstLayer, sphermiteCubePointAt(grid, face, position));
    vec4 sum = vec4(0.0);
    for (int tap = 0; tap < 100; ++tap) {
        vec3 x = sphermiteHermiteMipTap(tap % 10), y = sphermiteHermiteMipTap(tap / 10);
        float value = sphermiteHermiteValue(map, finer, firstLayer, sphermiteCubePointAt(grid, face, position + vec2(x.x, y.x)));
        sum += (value - middle) * x.yzyz * y.yyzz;
    }
    return sum + vec4(middle, 0.0, 0.0, 0.0);
}

// A texel of the Hermite level below `finer`, whose grid is mipGrid(finer, 1). sphermiteFetchTexel reads the finer level.
vec4 coarserHermiteTexel(int map, SphermiteCubeGrid finer, ivec3 texel) {
    SphermiteCubeGrid grid = mipGrid(finer, 1);
    int own = sphermiteFaceOf(grid, texel.z);
    vec3 point = sphermiteCubePointAt(grid, own, vec2(texel.xy));
    ivec3 node = ivec3(round(point * float(grid.resolution)));
    vec4 sum = vec4(0.0);
    float twist = 0.0, count = 0.0;
    // A texel on an edge has the mean value and gradient of its faces, so that they meet.
    for (int face = 0; face < 6; ++face) {
        ivec3 seen = sphermiteSeenFromFace(node, face);
        if (seen.x == grid.resolution) {
            vec4 fitted = sphermiteFitNode(map, finer, max(texel.z, 0) - own, face, 0.5 * vec2(seen.yz + grid.side - 1));
            SphermiteCubePoint onFace = SphermiteCubePoint(face % 3, face < 3 ? 1.0 : -1.0, vec2(seen.yz) / float(seen.x));
            sum += vec4(fitted.x, cubeSample(grid, onFace, fitted.xyz).gradient);
            twist = face == own ? fitted.w : twist;
            count += 1.0;
        }
    }
    return sphermiteCheckedTexel(grid, texel, vec4(sum.x / count, sphermiteTexelSlopes(grid, own, point, sum.yzw / count), twist));
}

// A texel of a native cube's `level`, from 1 on. `side` is the width of level 0. sphermiteFetchCube reads level - 1.
// That fetch has no layer, so in a cube array `map` must tell it which cube.
vec4 coarserNativeCubeTexel(int map, int side, int level, ivec3 texel) {
    int width = level >= 1 ? sphermiteMipSide(side, level) : 0;
    ivec3 node = sphermiteNativeNode(width, texel);
    // The taps stay within the finer level's outer texels, so that no fetch depends on how a device joins the faces.
    float limit = 1.0 - 1.0 / float(sphermiteMipSide(side, level - 1));
    // They are half a texel apart. Their weights stop what would alias, and sharpen the rest as the bake does.
    vec3 weights = vec3(0.51, 0.08, -0.09);
    vec4 sum = vec4(0.0);
    float count = 0.0;
    for (int face = 0; face < 6; ++face) {
        ivec3 seen = sphermiteSeenFromFace(node, face);
        if (seen.x == width - 1) {
            for (int tap = 0; tap < 36; ++tap) {
                vec2 offset = vec2(tap % 6, tap / 6) - 2.5;
                vec2 uv = clamp((vec2(seen.yz) + offset) / float(width), -limit, limit);
                float weight = weights[int(abs(offset.x))] * weights[int(abs(offset.y))];
                sum += weight * sphermiteFetchCube(map, cubeDirection(face, uv.x, uv.y));
            }
            count += 1.0;
        }
    }
    return sphermiteOrNan4(sphermiteIsInside(width, texel), sum / count);
}

#endif
