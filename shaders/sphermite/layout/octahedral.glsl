// One square of texels for the whole sphere. layout/octahedral.hpp explains the lattice.
#ifndef SPHERMITE_LAYOUT_OCTAHEDRAL_GLSL
#define SPHERMITE_LAYOUT_OCTAHEDRAL_GLSL

#include "../filter/bilinear.glsl"
#include "../filter/cubic_triangle.glsl"
#include "octahedral_chart.glsl"

// The cells along the square (N, which is even), and the texels along it: N + 1, or N + 2 for `Bilinear`.
struct SphermiteOctahedralGrid {
    int resolution;
    int side;
};

// Whether the resolution is even, and the side exceeds it by as many texels as a filter reads.
bool sphermiteHasRoom(SphermiteOctahedralGrid grid, int texels) {
    return grid.resolution >= 2 && (grid.resolution & 1) == 0 && grid.side >= grid.resolution + texels;
}

// The grid of a mip level, from that of level 0. A `Bilinear` table is padded.
SphermiteOctahedralGrid octahedralMipGrid(SphermiteOctahedralGrid grid, int level, bool padded) {
    int side = sphermiteHasRoom(grid, 1) ? sphermiteMipSide(grid.side, level) : 0;
    return SphermiteOctahedralGrid((side - (padded ? 2 : 1)) / 2 * 2, side);
}

struct SphermiteOctant {
    vec3 signs;
    vec3 lattice; // abs(direction), scaled so that it sums to `middle`.
    float middle;
};

SphermiteOctant sphermiteOctant(SphermiteOctahedralGrid grid, vec3 direction) {
    float middle = float(grid.resolution / 2);
    return SphermiteOctant(sphermiteSigns(direction), abs(direction) / sphermiteOctahedralLength(direction) * middle, middle);
}

vec2 sphermiteOctantPlace(SphermiteOctant point, vec2 node) {
    return point.middle + point.signs.xy * (point.signs.z < 0.0 ? point.middle - node.yx : node);
}

SphermiteSample sphermiteOctantSample(SphermiteOctant point, float value, vec2 slopes) {
    return SphermiteSample(value, point.signs * length(point.lattice) * (vec3(slopes, 0.0) - dot(point.lattice.xy, slopes) / point.middle));
}

// Corner 0 of the triangle around the point, and in z the way, 1 or -1, to its other corners.
vec3 sphermiteLatticeTriangle(SphermiteOctant point) {
    vec2 low = vec2(sphermiteCell(point.lattice.xy, 0, int(point.middle) - 1));
    low.y = min(low.y, point.middle - 1.0 - low.x);
    float flipped = float(all(greaterThan(vec2(dot(point.lattice.xy - low, vec2(1.0)), point.middle - low.x - low.y), vec2(1.0))));
    return vec3(low + flipped, 1.0 - 2.0 * flipped);
}

ivec3 sphermiteTriangleTexel(SphermiteOctant point, vec3 triangle, int corner) {
    return ivec3(sphermiteOctantPlace(point, triangle.xy + triangle.z * vec2(corner == 1, corner == 2)), 0);
}

// Value and gradient from three fetches of a `CubicTriangle` table.
SphermiteSample sampleCubicTriangle(int map, SphermiteOctahedralGrid grid, vec3 direction) {
    SphermiteOctant point = sphermiteOctant(grid, direction);
    vec3 triangle = sphermiteLatticeTriangle(point);
    mat3 corners = mat3(0.0);
    for (int corner = 0; corner < 3; ++corner) {
        vec4 texel = sphermiteFetchTexel(map, sphermiteTriangleTexel(point, triangle, corner));
        corners[corner] = vec3(texel.x, triangle.z * (point.signs.xy * texel.yz - point.signs.z * texel.w));
    }
    vec2 within = triangle.z * (point.lattice.xy - triangle.xy);
    vec3 result = cubicTriangle(corners, within.x, within.y);
    return sphermiteChecked(sphermiteHasRoom(grid, 1), sphermiteOctantSample(point, result.x, triangle.z * result.yz));
}

// From three fetches of a `Barycentric` table.
SphermiteSample sampleBarycentric(int map, SphermiteOctahedralGrid grid, vec3 direction) {
    SphermiteOctant point = sphermiteOctant(grid, direction);
    vec3 triangle = sphermiteLatticeTriangle(point);
    float first = sphermiteFetchValue(map, sphermiteTriangleTexel(point, triangle, 0));
    vec2 slopes = triangle.z * (vec2(sphermiteFetchValue(map, sphermiteTriangleTexel(point, triangle, 1)),
                                     sphermiteFetchValue(map, sphermiteTriangleTexel(point, triangle, 2))) - first);
    float value = first + dot(slopes, point.lattice.xy - triangle.xy);
    return sphermiteChecked(sphermiteHasRoom(grid, 1), sphermiteOctantSample(point, value, slopes));
}

// From four fetches of a `Bilinear` table. For the value alone, one linear fetch does the same, at the texture
// coordinates (0.5 * resolution * (octahedralEncode(direction) + 1) + 1) / side.
SphermiteSample sampleOctahedralBilinear(int map, SphermiteOctahedralGrid grid, vec3 direction) {
    SphermiteOctant point = sphermiteOctant(grid, direction);
    vec3 result = bilinearFilter(map, grid.side, SphermitePlanePoint(0, sphermiteOctantPlace(point, point.lattice.xy) + 0.5));
    vec2 outward = point.signs.xy * result.yz;
    vec2 slopes = point.signs.z < 0.0 ? -outward.yx : outward;
    return sphermiteChecked(sphermiteHasRoom(grid, 2), sphermiteOctantSample(point, result.x, slopes));
}

#endif
