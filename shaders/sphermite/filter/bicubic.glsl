// 16-tap Catmull-Rom interpolation.
#ifndef SPHERMITE_FILTER_BICUBIC_GLSL
#define SPHERMITE_FILTER_BICUBIC_GLSL

#include "plane.glsl"

// Column 0 holds the weights of four neighbouring texels, and column 1 the weights' derivatives.
mat2x4 catmullRomWeights(float t) {
    float s = 1.0 - t;
    float dip = -0.5 * t * s;
    float square = t * t;
    return mat2x4(dip * s, (1.5 * t - 2.5) * square + 1.0, (2.0 - 1.5 * t) * square + 0.5 * t, dip * t,
                  (1.5 * t - 0.5) * s, (4.5 * t - 5.0) * t, (4.5 * t + 0.5) * s, (1.5 * t - 1.0) * t);
}

vec4 sphermiteFetchRow(int map, ivec3 cell, int dy) {
    return vec4(sphermiteFetchValue(map, cell + ivec3(-1, dy, 0)), sphermiteFetchValue(map, cell + ivec3(0, dy, 0)),
                sphermiteFetchValue(map, cell + ivec3(1, dy, 0)), sphermiteFetchValue(map, cell + ivec3(2, dy, 0)));
}

// The value and both slopes of a separable filter. Column j of `rows` is the j-th row of texels.
vec3 sphermiteConvolve(mat4 rows, mat2x4 alongX, mat2x4 alongY) {
    vec4 values = alongX[0] * rows;
    return vec3(dot(values, alongY[0]), dot(alongX[1] * rows, alongY[0]), dot(values, alongY[1]));
}

// (value, slope per texel in x, slope per texel in y) from 16 fetches.
vec3 bicubicFilter(int map, int side, SphermitePlanePoint point) {
    ivec3 cell = ivec3(sphermiteCell(point.position, 1, side - 3), point.layer);
    mat4 rows = mat4(sphermiteFetchRow(map, cell, -1), sphermiteFetchRow(map, cell, 0),
                     sphermiteFetchRow(map, cell, 1), sphermiteFetchRow(map, cell, 2));
    vec2 t = point.position - vec2(cell.xy);
    return sphermiteOrNan3(side >= 4, sphermiteConvolve(rows, catmullRomWeights(t.x), catmullRomWeights(t.y)));
}

// Columns 0 and 1 weigh five texels: at the position, and half a texel up less half a texel down. The fifth texel's
// weights are in `last`.
mat2x4 sphermiteDifferenceWeights(float t, out vec2 last) {
    bool late = t >= 0.5;
    vec4 at = catmullRomWeights(t + (late ? -0.5 : 0.5))[0];
    vec4 beside = catmullRomWeights(t)[0];
    last = vec2(late ? at.w : 0.0, beside.w);
    return mat2x4(mix(at, vec4(0.0, at.xyz), bvec4(late)), vec4(0.0, beside.xyz) - beside);
}

vec2 sphermiteWeighRow(int map, ivec3 cell, int dy, mat2x4 weights, vec2 last) {
    return sphermiteFetchRow(map, cell, dy) * weights + sphermiteFetchValue(map, cell + ivec3(3, dy, 0)) * last;
}

// The five lookups for finite differences all lie within 5x5 texels, which this fetches once.
vec3 sphermiteBicubicDifferences(int map, int side, SphermitePlanePoint point) {
    ivec3 cell = ivec3(sphermiteCell(point.position - 0.5, 1, side - 4), point.layer);
    vec2 lastX = vec2(0.0), lastY = vec2(0.0);
    mat2x4 alongX = sphermiteDifferenceWeights(point.position.x - 0.5 - float(cell.x), lastX);
    mat2x4 alongY = sphermiteDifferenceWeights(point.position.y - 0.5 - float(cell.y), lastY);
    mat4x2 rows = mat4x2(sphermiteWeighRow(map, cell, -1, alongX, lastX), sphermiteWeighRow(map, cell, 0, alongX, lastX),
                         sphermiteWeighRow(map, cell, 1, alongX, lastX), sphermiteWeighRow(map, cell, 2, alongX, lastX));
    vec2 lastRow = sphermiteWeighRow(map, cell, 3, alongX, lastX);
    return vec3(rows * alongY[0] + lastRow * lastY.x, (rows * alongY[1] + lastRow * lastY.y).x);
}

#endif
