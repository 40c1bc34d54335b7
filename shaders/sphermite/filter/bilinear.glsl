// Bilinear interpolation with its analytic slopes, which need the four texels one by one.
#ifndef SPHERMITE_FILTER_BILINEAR_GLSL
#define SPHERMITE_FILTER_BILINEAR_GLSL

#include "plane.glsl"

// From the lower and the upper two texels of a cell.
vec3 sphermiteBlendCorners(vec2 low, vec2 high, vec2 t) {
    float lowSlope = low.y - low.x;
    float twist = high.y - high.x - lowSlope;
    float perY = twist * t.x + (high.x - low.x);
    return vec3(perY * t.y + (lowSlope * t.x + low.x), twist * t.y + lowSlope, perY);
}

// (value, slope per texel in x, slope per texel in y) from four fetches.
vec3 bilinearFilter(int map, int side, SphermitePlanePoint point) {
    ivec3 cell = ivec3(sphermiteCell(point.position, 0, side - 2), point.layer);
    vec2 low = vec2(sphermiteFetchValue(map, cell), sphermiteFetchValue(map, cell + ivec3(1, 0, 0)));
    vec2 high = vec2(sphermiteFetchValue(map, cell + ivec3(0, 1, 0)), sphermiteFetchValue(map, cell + ivec3(1, 1, 0)));
    return sphermiteOrNan3(side >= 2, sphermiteBlendCorners(low, high, point.position - vec2(cell.xy)));
}

#endif
