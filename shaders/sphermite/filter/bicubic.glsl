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

vec3 bicubicFilter(int map, int side, SphermitePlanePoint point) {
    ivec3 cell = ivec3(sphermiteCell(point.position, 1, side - 3), point.layer);
    mat4 rows = mat4(sphermiteFetchRow(map, cell, -1), sphermiteFetchRow(map, cell, 0),
                     sphermiteFetchRow(map, cell, 1), sphermiteFetchRow(map, cell, 2));
    mat2x4 alongX = catmullRomWeights(point.position.x - float(cell.x));
    mat2x4 alongY = catmullRomWeights(point.position.y - float(cell.y));
    vec4 values = alongX[0] * rows;
    return vec3(dot(values, alongY[0]), dot(alongX[1] * rows, alongY[0]), dot(values, alongY[1]));
}

#endif
