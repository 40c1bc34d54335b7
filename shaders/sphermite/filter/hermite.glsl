// Bicubic Hermite interpolation from four fetches.
#ifndef SPHERMITE_FILTER_HERMITE_GLSL
#define SPHERMITE_FILTER_HERMITE_GLSL

#include "plane.glsl"

// (value, slope) of the cubic on [0, 1] with these values and slopes at its ends.
vec2 hermiteCurve(float value0, float slope0, float value1, float slope1, float t) {
    float rise = value1 - value0;
    float bend = rise - slope0;
    float cubic = (slope1 - rise) - bend;
    float inner = cubic * t + (bend - cubic);
    float outer = inner * t + slope0;
    return vec2(outer * t + value0, (cubic * t + inner) * t + outer);
}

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
