// The cubic B-spline from bilinear fetches: four for the value, and four more for each slope. Texture units
// weigh with about 8 bits, which caps the accuracy near 60 dB.
#ifndef SPHERMITE_FILTER_FAST_BICUBIC_GLSL
#define SPHERMITE_FILTER_FAST_BICUBIC_GLSL

#include "plane.glsl"

// Column 0 holds the weights of four neighbouring texels, and column 1 the weights' derivatives.
mat2x4 bSplineWeights(float t) {
    float s = 1.0 - t;
    return mat2x4(s * s * s / 6.0, (0.5 * t - 1.0) * t * t + 2.0 / 3.0, (0.5 * s - 1.0) * s * s + 2.0 / 3.0, t * t * t / 6.0,
                  -0.5 * s * s, (1.5 * t - 2.0) * t, (2.0 - 1.5 * s) * s, 0.5 * t * t);
}

// Two weights of one sign are one fetch between their texels. Returns (two positions, two weights).
vec4 sphermiteMergeTaps(vec4 weights, int cell) {
    vec2 sums = weights.xz + weights.yw;
    return vec4(float(cell) + vec2(-1.0, 1.0) + weights.yw / sums, sums);
}

float sphermiteFetchTaps(int map, int layer, vec4 x, vec4 y) {
    vec2 low = vec2(sphermiteFetchBilinear(map, vec2(x.x, y.x), layer), sphermiteFetchBilinear(map, vec2(x.y, y.x), layer));
    vec2 high = vec2(sphermiteFetchBilinear(map, vec2(x.x, y.y), layer), sphermiteFetchBilinear(map, vec2(x.y, y.y), layer));
    return dot(y.z * low + y.w * high, x.zw);
}

// (value, slope per texel in x, slope per texel in y) from 12 bilinear fetches.
vec3 fastBicubicFilter(int map, int side, SphermitePlanePoint point) {
    ivec2 cell = sphermiteCell(point.position, 1, side - 3);
    mat2x4 alongX = bSplineWeights(point.position.x - float(cell.x));
    mat2x4 alongY = bSplineWeights(point.position.y - float(cell.y));
    vec4 x = sphermiteMergeTaps(alongX[0], cell.x);
    vec4 y = sphermiteMergeTaps(alongY[0], cell.y);
    return sphermiteOrNan3(side >= 4, vec3(sphermiteFetchTaps(map, point.layer, x, y),
                                           sphermiteFetchTaps(map, point.layer, sphermiteMergeTaps(alongX[1], cell.x), y),
                                           sphermiteFetchTaps(map, point.layer, x, sphermiteMergeTaps(alongY[1], cell.y))));
}

#endif
