// Finite-difference slopes from four more lookups, half a texel to each side.
#ifndef SPHERMITE_FILTER_DIFFERENCES_GLSL
#define SPHERMITE_FILTER_DIFFERENCES_GLSL

#include "plane.glsl"

// Defines the filter `name` on top of `valueFilter`. The compiler drops the slopes that `valueFilter` would compute.
#define SPHERMITE_DIFFERENCES(name, valueFilter) \
    vec3 name(int map, int side, SphermitePlanePoint point) { \
        const vec2 step = vec2(0.5, 0.0); \
        return vec3(valueFilter(map, side, point).x, \
                    valueFilter(map, side, SphermitePlanePoint(point.layer, point.position + step.xy)).x - \
                        valueFilter(map, side, SphermitePlanePoint(point.layer, point.position - step.xy)).x, \
                    valueFilter(map, side, SphermitePlanePoint(point.layer, point.position + step.yx)).x - \
                        valueFilter(map, side, SphermitePlanePoint(point.layer, point.position - step.yx)).x); \
    }

#endif
