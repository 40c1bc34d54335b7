// Bicubic Hermite interpolation from four fetches.
#ifndef SPHERMITE_FILTER_HERMITE_GLSL
#define SPHERMITE_FILTER_HERMITE_GLSL

#include "hermite_basis.glsl"
#include "plane.glsl"

vec3 hermiteFilter(int map, int side, SphermitePlanePoint point) {
    ivec3 cell = ivec3(sphermiteCell(point.position, 0, side - 2), point.layer);
    vec4 a = sphermiteFetchTexel(map, cell);
    vec4 b = sphermiteFetchTexel(map, cell + ivec3(1, 0, 0));
    vec4 c = sphermiteFetchTexel(map, cell + ivec3(0, 1, 0));
    vec4 d = sphermiteFetchTexel(map, cell + ivec3(1, 1, 0));
    vec2 t = point.position - vec2(cell.xy);
    vec2 low = hermiteCurve(a.x, a.y, b.x, b.y, t.x);
    vec2 lowPerY = hermiteCurve(a.z, a.w, b.z, b.w, t.x);
    vec2 high = hermiteCurve(c.x, c.y, d.x, d.y, t.x);
    vec2 highPerY = hermiteCurve(c.z, c.w, d.z, d.w, t.x);
    vec2 value = hermiteCurve(low.x, lowPerY.x, high.x, highPerY.x, t.y);
    return vec3(value.x, hermiteCurve(low.y, lowPerY.y, high.y, highPerY.y, t.y).x, value.y);
}

#endif
