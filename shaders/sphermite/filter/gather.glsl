// Filters on a table of one number per texel, which read 2x2 texels at a time with a gather. They give what
// their namesakes give from single fetches, in a quarter of the fetches. WebGL2 has no gather.
#ifndef SPHERMITE_FILTER_GATHER_GLSL
#define SPHERMITE_FILTER_GATHER_GLSL

#include "bicubic.glsl"
#include "bilinear.glsl"
#include "fast_bicubic.glsl"

// You define this: a gather at the texture coordinates (position + 0.5) / size. Its four texels are (0, 1), (1, 1),
// (1, 0) and (0, 0). `position` lies midway between them, so a sampler's rounding cannot choose others.
vec4 sphermiteGatherValues(int map, vec2 position, int layer);

// Column j of the result is row j of the 4x4 texels around `cell`.
mat4 sphermiteGatherRows(int map, vec2 cell, int layer) {
    vec4 lowLeft = sphermiteGatherValues(map, cell + vec2(-0.5, -0.5), layer);
    vec4 lowRight = sphermiteGatherValues(map, cell + vec2(1.5, -0.5), layer);
    vec4 highLeft = sphermiteGatherValues(map, cell + vec2(-0.5, 1.5), layer);
    vec4 highRight = sphermiteGatherValues(map, cell + vec2(1.5, 1.5), layer);
    return mat4(vec4(lowLeft.wz, lowRight.wz), vec4(lowLeft.xy, lowRight.xy),
                vec4(highLeft.wz, highRight.wz), vec4(highLeft.xy, highRight.xy));
}

// Catmull-Rom, on the table of `Bicubic`.
vec3 bicubicGatherFilter(int map, int side, SphermitePlanePoint point) {
    vec2 cell = sphermiteWholeCell(point.position, 1, side - 3);
    vec2 t = point.position - cell;
    return sphermiteOrNan3(side >= 4, sphermiteConvolve(sphermiteGatherRows(map, cell, point.layer), catmullRomWeights(t.x), catmullRomWeights(t.y)));
}

// The cubic B-spline with exact weights, on the prefiltered table of `FastBicubic`.
vec3 bSplineFilter(int map, int side, SphermitePlanePoint point) {
    vec2 cell = sphermiteWholeCell(point.position, 1, side - 3);
    vec2 t = point.position - cell;
    return sphermiteOrNan3(side >= 4, sphermiteConvolve(sphermiteGatherRows(map, cell, point.layer), bSplineWeights(t.x), bSplineWeights(t.y)));
}

// Bilinear value and slopes from one gather, on the table of `Bilinear`.
vec3 bilinearGatherFilter(int map, int side, SphermitePlanePoint point) {
    vec2 cell = sphermiteWholeCell(point.position, 0, side - 2);
    vec4 corners = sphermiteGatherValues(map, cell + 0.5, point.layer);
    return sphermiteOrNan3(side >= 2, sphermiteBlendCorners(corners.wz, corners.xy, point.position - cell));
}

#endif
