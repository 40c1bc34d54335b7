// The nearest texel, with central differences of its neighbours as slopes.
#ifndef SPHERMITE_FILTER_NEAREST_GLSL
#define SPHERMITE_FILTER_NEAREST_GLSL

#include "plane.glsl"

// (value, slope per texel in x, slope per texel in y) from five fetches.
vec3 nearestFilter(int map, int side, SphermitePlanePoint point) {
    ivec3 texel = ivec3(sphermiteCell(point.position + 0.5, 1, side - 2), point.layer);
    vec3 result = vec3(sphermiteFetchValue(map, texel),
                       0.5 * (sphermiteFetchValue(map, texel + ivec3(1, 0, 0)) - sphermiteFetchValue(map, texel - ivec3(1, 0, 0))),
                       0.5 * (sphermiteFetchValue(map, texel + ivec3(0, 1, 0)) - sphermiteFetchValue(map, texel - ivec3(0, 1, 0))));
    // Other filters come to NaN by their arithmetic where the position is NaN.
    return sphermiteOrNan3(side >= 3 && sphermiteIsFinite(vec3(point.position, 0.0)), result);
}

#endif
