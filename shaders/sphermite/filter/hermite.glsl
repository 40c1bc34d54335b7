// Bicubic Hermite interpolation from four fetches.
#ifndef SPHERMITE_FILTER_HERMITE_GLSL
#define SPHERMITE_FILTER_HERMITE_GLSL

#include "hermite_basis.glsl"
#include "plane.glsl"

// (value, slope per texel in x, slope per texel in y) from texels of (f, df/dx, df/dy, d2f/dxdy).
vec3 hermiteFilter(int map, int side, SphermitePlanePoint point) {
    ivec3 cell = ivec3(sphermiteCell(point.position, 0, side - 2), point.layer);
    vec4 a = sphermiteFetchTexel(map, cell);
    vec4 b = sphermiteFetchTexel(map, cell + ivec3(1, 0, 0));
    vec4 c = sphermiteFetchTexel(map, cell + ivec3(0, 1, 0));
    vec4 d = sphermiteFetchTexel(map, cell + ivec3(1, 1, 0));
    vec2 t = point.position - vec2(cell.xy);

    // Along x, four curves share one set of weights. Each row of texels gives (f, df/dy) and their slopes in x.
    float rest = 1.0 - t.x, both = rest * t.x;
    vec3 weights = vec3(t.x - both * rest + both * t.x, both * rest, -both * t.x);
    vec3 slopeWeights = vec3(6.0 * both, rest - 3.0 * both, t.x - 3.0 * both);
    vec4 start = vec4(a.xz, c.xz), rise = vec4(b.xz, d.xz) - start;
    vec4 startSlope = vec4(a.yw, c.yw), endSlope = vec4(b.yw, d.yw);
    vec4 rows = start + weights.x * rise + weights.y * startSlope + weights.z * endSlope;
    vec4 rowsPerX = slopeWeights.x * rise + slopeWeights.y * startSlope + slopeWeights.z * endSlope;

    vec2 value = hermiteCurve(rows.x, rows.y, rows.z, rows.w, t.y);
    return sphermiteOrNan3(side >= 2, vec3(value.x, hermiteCurve(rowsPerX.x, rowsPerX.y, rowsPerX.z, rowsPerX.w, t.y).x, value.y));
}

#endif
