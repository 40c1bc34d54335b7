// Finite-difference slopes from four more lookups, half a texel to each side.
#ifndef SPHERMITE_FILTER_DIFFERENCES_GLSL
#define SPHERMITE_FILTER_DIFFERENCES_GLSL

#include "plane.glsl"

SphermitePlanePoint sphermiteMoved(SphermitePlanePoint point, float x, float y) {
    return SphermitePlanePoint(point.layer, point.position + vec2(x, y));
}

// Defines the filter `name` on top of the filter `f` of your own. The compiler drops the slopes that `f` would compute.
#define SPHERMITE_DIFFERENCES(name, f) vec3 name(int map, int side, SphermitePlanePoint p) { return vec3(f(map, side, p).x, f(map, side, sphermiteMoved(p, 0.5, 0.0)).x - f(map, side, sphermiteMoved(p, -0.5, 0.0)).x, f(map, side, sphermiteMoved(p, 0.0, 0.5)).x - f(map, side, sphermiteMoved(p, 0.0, -0.5)).x); }

#endif
