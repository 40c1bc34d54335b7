// Evenly spaced grids in 2D and 3D, of order 0 to 2, from the corners of one cell.
#ifndef SPHERMITE_GRID_VIEW_GLSL
#define SPHERMITE_GRID_VIEW_GLSL

#include "../filter/hermite_basis.glsl"
#include "packing.glsl"

// What a node holds: all derivatives up to a total order, those up to the order along each axis, or packed slopes.
const int sphermiteTotal = 0, sphermiteTensor = 1, sphermitePacked = 2;

// What lies outside the box: the nearest value, its linear extension, or the distance to the solid.
const int sphermiteClamp = 0, sphermiteExtend = 1, sphermiteDistance = 2;

// What `sphermite info` prints of a grid. Make `order`, `storage` and `outside` constants, so that the compiler drops
// what they do not need. In 2D, z is not read.
struct SphermiteGrid {
    int order;
    int storage;
    int outside;
    ivec3 cells;
    vec3 low;
    vec3 high;
    vec2 encoding; // Scale and offset.
    float steepness;
};

bool sphermiteIsValidGrid(SphermiteGrid grid, bool is3d) {
    ivec3 choices = ivec3(grid.order, grid.storage, grid.outside);
    bool isFormat = clamp(choices, 0, 2) == choices && (grid.storage != sphermitePacked || grid.order == 1);
    vec3 size = vec3(grid.high.xy - grid.low.xy, is3d ? grid.high.z - grid.low.z : 1.0);
    vec3 room = min(vec3(grid.cells.xy, is3d ? grid.cells.z : 1), size);
    return isFormat && sphermiteIsFinite(size) && all(greaterThan(room, vec3(0.0)));
}

// You define this: a texel of the grid's texture, whose z is 0 in 2D. It is in range if the grid is valid. `id` is any
// number of yours that tells grids apart.
vec4 sphermiteFetchNode(int id, ivec3 texel);

// A node's derivatives, as z0[order in y][order in x] and so on for each order in z.
struct SphermiteTerms {
    mat3 z0, z1, z2;
};

SphermiteTerms sphermiteNodeTerms(int id, SphermiteGrid grid, ivec3 node, bool is3d) {
    bool isTensor = grid.storage == sphermiteTensor;
    int texels = grid.order == 2 ? (isTensor ? (is3d ? 7 : 3) : (is3d ? 3 : 2)) : grid.order == 1 && isTensor && is3d ? 2 : 1;
    ivec3 at = node * ivec3(texels, 1, 1), next = ivec3(1, 0, 0);
    vec4 a = sphermiteFetchNode(id, at), b = vec4(0.0), c = vec4(0.0);
    if (texels > 1) {
        b = sphermiteFetchNode(id, at + next);
    }
    if (texels > 2) {
        c = sphermiteFetchNode(id, at + 2 * next);
    }
    SphermiteTerms terms = SphermiteTerms(mat3(0.0), mat3(0.0), mat3(0.0));
    terms.z0[0].x = a.x;
    if (grid.order == 2 && isTensor) {
        terms.z0 = mat3(a.xyz, vec3(a.w, b.xy), vec3(b.zw, c.x));
        if (is3d) {
            vec4 d = sphermiteFetchNode(id, at + 3 * next), e = sphermiteFetchNode(id, at + 4 * next);
            vec4 f = sphermiteFetchNode(id, at + 5 * next), g = sphermiteFetchNode(id, at + 6 * next);
            terms.z1 = mat3(c.yzw, d.xyz, vec3(d.w, e.xy));
            terms.z2 = mat3(vec3(e.zw, f.x), f.yzw, g.xyz);
        }
    } else if (grid.order == 2) {
        terms.z0 = mat3(a.xyz, vec3(a.w, b.x, 0.0), vec3(b.y, 0.0, 0.0));
        if (is3d) {
            terms.z1 = mat3(vec3(b.zw, 0.0), vec3(c.x, 0.0, 0.0), vec3(0.0));
            terms.z2[0].x = c.y;
        }
    } else if (grid.order == 1 && isTensor) {
        terms.z0 = mat3(vec3(a.xy, 0.0), vec3(a.zw, 0.0), vec3(0.0));
        terms.z1 = mat3(vec3(b.xy, 0.0), vec3(b.zw, 0.0), vec3(0.0));
    } else if (grid.order == 1) {
        vec3 slopes = a.yzw;
        if (grid.storage == sphermitePacked) {
            float code = round(32767.0 * a.y);
            vec3 scale = (grid.high - grid.low) / vec3(grid.cells) * (grid.steepness / grid.encoding.x);
            slopes = is3d ? unpackGradient(code) * scale : vec3(unpackSlopes(code) * scale.xy, 0.0);
        }
        terms.z0[0].y = slopes.x;
        terms.z0[1].x = slopes.y;
        terms.z1[0].x = is3d ? slopes.z : 0.0;
    }
    return terms;
}

// Blends two ends that each hold a derivative of order 0, 1 and 2 along the axis. Returns the value and the slope.
vec2 sphermiteBlendEnds(int order, SphermiteHermiteWeights weights, vec3 start, vec3 end) {
    vec2 sum = vec2(start.x, 0.0) + (end.x - start.x) * vec2(weights.value[1].x, weights.slope[1].x);
    if (order > 0) {
        sum += start.y * vec2(weights.value[0].y, weights.slope[0].y) + end.y * vec2(weights.value[1].y, weights.slope[1].y);
    }
    if (order > 1) {
        sum += start.z * vec2(weights.value[0].z, weights.slope[0].z) + end.z * vec2(weights.value[1].z, weights.slope[1].z);
    }
    return sum;
}

// The value, and its slope in x, for each order in y. `left` is the total order that x and y may still take, and
// `most` the greatest along one axis.
mat2x3 sphermiteBlendEdge(int most, int left, SphermiteHermiteWeights x, mat3 start, mat3 end) {
    vec2 y0 = sphermiteBlendEnds(min(most, left), x, start[0], end[0]);
    vec2 y1 = min(most, left) > 0 ? sphermiteBlendEnds(min(most, left - 1), x, start[1], end[1]) : vec2(0.0);
    vec2 y2 = min(most, left) > 1 ? sphermiteBlendEnds(min(most, left - 2), x, start[2], end[2]) : vec2(0.0);
    return mat2x3(y0.x, y1.x, y2.x, y0.y, y1.y, y2.y);
}

// The value, and its slopes in x and y.
vec3 sphermiteBlendFace(int most, int left, SphermiteHermiteWeights x, SphermiteHermiteWeights y, mat3 a, mat3 b, mat3 c, mat3 d) {
    mat2x3 low = sphermiteBlendEdge(most, left, x, a, b), high = sphermiteBlendEdge(most, left, x, c, d);
    vec2 value = sphermiteBlendEnds(min(most, left), y, low[0], high[0]);
    return vec3(value.x, sphermiteBlendEnds(min(most, left), y, low[1], high[1]).x, value.y);
}

// Column k is that for the order k in z, on the face of the cell that starts at `node`.
mat3 sphermiteGridFace(int id, SphermiteGrid grid, ivec3 node, vec2 t, bool is3d) {
    SphermiteTerms a = sphermiteNodeTerms(id, grid, node, is3d), b = sphermiteNodeTerms(id, grid, node + ivec3(1, 0, 0), is3d);
    SphermiteTerms c = sphermiteNodeTerms(id, grid, node + ivec3(0, 1, 0), is3d), d = sphermiteNodeTerms(id, grid, node + ivec3(1, 1, 0), is3d);
    SphermiteHermiteWeights x = hermiteBasis(grid.order, t.x), y = hermiteBasis(grid.order, t.y);
    int left = grid.storage == sphermiteTensor ? 6 : grid.order;
    return mat3(sphermiteBlendFace(grid.order, left, x, y, a.z0, b.z0, c.z0, d.z0),
                sphermiteBlendFace(grid.order, left - 1, x, y, a.z1, b.z1, c.z1, d.z1),
                sphermiteBlendFace(grid.order, left - 2, x, y, a.z2, b.z2, c.z2, d.z2));
}

// `result` is from the nearest point of the box, and `beyond` leads from there to the point. An early return here
// crashes the optimiser of glslc 2023.2.
SphermiteSample sphermiteSampleOutside(int outside, SphermiteSample result, vec3 beyond) {
    if (outside == sphermiteExtend) {
        result.value += dot(result.gradient, beyond);
    } else if (outside == sphermiteClamp) {
        result.gradient *= vec3(equal(beyond, vec3(0.0)));
    } else if (beyond != vec3(0.0)) {
        vec3 away = beyond + result.gradient * max(result.value, 0.0) * inversesqrt(max(dot(result.gradient, result.gradient), 1e-30));
        float reach = max(length(away), 1e-30);
        result = SphermiteSample(reach + min(result.value, 0.0), away / reach);
    }
    return result;
}

SphermiteSample sphermiteSampleGrid(int id, SphermiteGrid grid, vec3 point) {
    vec3 nearest = clamp(point, grid.low, grid.high);
    vec3 perUnit = vec3(grid.cells) / (grid.high - grid.low);
    vec3 place = (nearest - grid.low) * perUnit;
    // The clamp is on integers, so it holds for NaN too.
    ivec3 cell = clamp(ivec3(place), ivec3(0), grid.cells - 1);
    vec3 t = place - vec3(cell);
    mat3 low = transpose(sphermiteGridFace(id, grid, cell, t.xy, true));
    mat3 high = transpose(sphermiteGridFace(id, grid, cell + ivec3(0, 0, 1), t.xy, true));
    SphermiteHermiteWeights z = hermiteBasis(grid.order, t.z);
    vec2 value = sphermiteBlendEnds(grid.order, z, low[0], high[0]);
    vec3 slopes = vec3(sphermiteBlendEnds(grid.order, z, low[1], high[1]).x, sphermiteBlendEnds(grid.order, z, low[2], high[2]).x, value.y);
    SphermiteSample inside = SphermiteSample(value.x * grid.encoding.x + grid.encoding.y, slopes * perUnit * grid.encoding.x);
    return sphermiteSampleOutside(grid.outside, inside, point - nearest);
}

SphermiteSample sphermiteSampleGrid(int id, SphermiteGrid grid, vec2 point) {
    vec2 nearest = clamp(point, grid.low.xy, grid.high.xy);
    vec2 perUnit = vec2(grid.cells) / (grid.high.xy - grid.low.xy);
    vec2 place = (nearest - grid.low.xy) * perUnit;
    ivec2 cell = clamp(ivec2(place), ivec2(0), grid.cells.xy - 1);
    vec3 stored = sphermiteGridFace(id, grid, ivec3(cell, 0), place - vec2(cell), false)[0];
    SphermiteSample inside = SphermiteSample(stored.x * grid.encoding.x + grid.encoding.y, vec3(stored.yz * perUnit * grid.encoding.x, 0.0));
    return sphermiteSampleOutside(grid.outside, inside, vec3(point - nearest, 0.0));
}

// Value and gradient of a grid in 3D.
SphermiteSample sampleGrid(int id, SphermiteGrid grid, vec3 point) {
    return sphermiteChecked(sphermiteIsValidGrid(grid, true) && sphermiteIsFinite(point), sphermiteSampleGrid(id, grid, point));
}

// Value and gradient of a grid in 2D. The gradient's z is zero.
SphermiteSample sampleGrid(int id, SphermiteGrid grid, vec2 point) {
    return sphermiteChecked(sphermiteIsValidGrid(grid, false) && sphermiteIsFinite(vec3(point, 0.0)), sphermiteSampleGrid(id, grid, point));
}

#endif
