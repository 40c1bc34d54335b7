// Sphermite's core lookups in HLSL, on a Texture2DArray<float4> that holds a map's levels and layers as its
// KTX2 file does. A lookup's `grid` is that of its `level`, and channel c has the `firstLayer` c * grid.faces.
// The flat file of `sphermite shaders` has all functions. shaders/translate writes both from the GLSL.
#ifndef SPHERMITE_HLSL
#define SPHERMITE_HLSL

// A choice for each component. HLSL 2021 and older ones have no way in common to write it.
float2 sphermiteChoose(bool2 c, float2 a, float2 b) { return float2(c.x ? a.x : b.x, c.y ? a.y : b.y); }
float3 sphermiteChoose(bool3 c, float3 a, float3 b) {
    return float3(sphermiteChoose(c.xy, a.xy, b.xy), c.z ? a.z : b.z);
}

float4 sphermiteFetchTexel(Texture2DArray<float4> table, int3 texel, int level, int firstLayer) {
    return table.Load(int4(texel.xy, texel.z + firstLayer, level));
}

// A value and its tangent gradient on the unit sphere.
struct SphermiteSample { float value; float3 gradient; };
SphermiteSample sphermiteMakeSample(float value, float3 gradient) {
    SphermiteSample made = { value, gradient };
    return made;
}

// `result`, or NaN if a function cannot honour its arguments. It sets bits, since compilers take 0 * NaN for 0, and
// since WGSL and some readers of SPIR-V refuse a constant that is NaN.
float sphermiteOrNan(bool isValid, float result) {
    return asfloat(asuint(result) | (isValid ? 0u : 0x7FC00000u));
}

float3 sphermiteOrNan3(bool isValid, float3 result) {
    return float3(sphermiteOrNan(isValid, result.x), sphermiteOrNan(isValid, result.y), sphermiteOrNan(isValid, result.z));
}

// These bits rise with a number's size, on through infinity to NaN. A compiler may assume that comparisons of floats meet
// neither of those.
uint sphermiteSizeBits(float number) {
    return asuint(number) & 0x7FFFFFFFu;
}

bool sphermiteIsNumber(float number) {
    return sphermiteSizeBits(number) <= 0x7F800000u;
}

SphermiteSample sphermiteChecked(bool isValid, SphermiteSample result) {
    return sphermiteMakeSample(sphermiteOrNan(isValid, result.value), sphermiteOrNan3(isValid, result.gradient));
}

// (value, slope) of the cubic on [0, 1] with these values and slopes at its ends.
float2 hermiteCurve(float value0, float slope0, float value1, float slope1, float t) {
    float rise = value1 - value0;
    float bend = rise - slope0;
    float cubic = (slope1 - rise) - bend;
    float inner = cubic * t + (bend - cubic);
    float outer = inner * t + slope0;
    return float2(outer * t + value0, (cubic * t + inner) * t + outer);
}

// A position on one layer of a table, in texels: texel (i, j) sits at (i, j).
struct SphermitePlanePoint { int layer; float2 position; };
SphermitePlanePoint sphermiteMakePlanePoint(int layer, float2 position) {
    SphermitePlanePoint made = { layer, position };
    return made;
}

// The side of a mip level, or 0 if there is no such level.
int sphermiteMipSide(int side, int level) {
    return level >= 0 && level < 31 ? side >> (level & 31) : 0;
}

// floor(position) held to [first, last]. That is done on integers, so it holds for NaN too, and not by clamp, which is
// undefined for a table with no room.
int2 sphermiteCell(float2 position, int first, int last) {
    return max(min(int2(position), (int2)last), (int2)first);
}

// (value, slope per texel in x, slope per texel in y) from texels of (f, df/dx, df/dy, d2f/dxdy).
float3 sphermiteHermiteFilter(Texture2DArray<float4> table, int side, SphermitePlanePoint point_, int level = 0,
        int firstLayer = 0) {
    int3 cell = int3(sphermiteCell(point_.position, 0, side - 2), point_.layer);
    float4 a = sphermiteFetchTexel(table, cell, level, firstLayer);
    float4 b = sphermiteFetchTexel(table, cell + int3(1, 0, 0), level, firstLayer);
    float4 c = sphermiteFetchTexel(table, cell + int3(0, 1, 0), level, firstLayer);
    float4 d = sphermiteFetchTexel(table, cell + int3(1, 1, 0), level, firstLayer);
    float2 t = point_.position - float2(cell.xy);

    // Along x, four curves share one set of weights. Each row of texels gives (f, df/dy) and their slopes in x.
    float rest = 1.0 - t.x;
    float both = rest * t.x;
    float3 weights = float3(t.x - both * rest + both * t.x, both * rest, -both * t.x);
    float3 slopeWeights = float3(6.0 * both, rest - 3.0 * both, t.x - 3.0 * both);
    float4 start = float4(a.xz, c.xz);
    float4 rise = float4(b.xz, d.xz) - start;
    float4 startSlope = float4(a.yw, c.yw);
    float4 endSlope = float4(b.yw, d.yw);
    float4 rows = start + weights.x * rise + weights.y * startSlope + weights.z * endSlope;
    float4 rowsPerX = slopeWeights.x * rise + slopeWeights.y * startSlope + slopeWeights.z * endSlope;

    float2 value = hermiteCurve(rows.x, rows.y, rows.z, rows.w, t.y);
    return sphermiteOrNan3(side >= 2, float3(value.x, hermiteCurve(rowsPerX.x, rowsPerX.y, rowsPerX.z, rowsPerX.w, t.y).x,
            value.y));
}

// A place on the cube: its face, as an axis from 0 to 2 and a sign, and (u, v) from -1 to 1.
struct SphermiteCubePoint { int axis; float sign; float2 uv; };
SphermiteCubePoint sphermiteMakeCubePoint(int axis, float sign, float2 uv) {
    SphermiteCubePoint made = { axis, sign, uv };
    return made;
}

// Where a direction meets the cube. It need not be unit length.
SphermiteCubePoint cubeChart(float3 direction) {
    float3 size = abs(direction);
    bool isY = size.y > size.x;
    bool isZ = size.z > max(size.x, size.y);
    float3 turned = isZ ? direction.zxy : isY ? direction.yzx : direction;
    return sphermiteMakeCubePoint(isZ ? 2 : int(isY), turned.x < 0.0 ? -1.0 : 1.0, turned.yz / turned.x);
}

// The tangent gradient on the unit sphere, from slopes in u and v.
float3 cubeGradient(SphermiteCubePoint point_, float perU, float perV) {
    float2 inPlane = float2(perU, perV) * (point_.sign * sqrt(1.0 + dot(point_.uv, point_.uv)));
    float3 turned = float3(-dot(point_.uv, inPlane), inPlane);
    return point_.axis == 2 ? turned.yzx : point_.axis == 1 ? turned.zxy : turned;
}

// The cells along a face's edge (N), the texels along a layer's edge, and the layers: 6, or 3 for an even function.
// The side is at least N + 1, as in a Hermite `Cube`. Nearest needs N + 2 and bicubic N + 3, and differences one more.
struct SphermiteCubeGrid { int resolution; int side; int faces; };
SphermiteCubeGrid sphermiteMakeCubeGrid(int resolution, int side, int faces) {
    SphermiteCubeGrid made = { resolution, side, faces };
    return made;
}

bool sphermiteIsGrid(SphermiteCubeGrid grid) {
    return grid.resolution >= 1 && grid.side > grid.resolution && (grid.faces == 3 || grid.faces == 6);
}

// The grid of a mip level, from that of level 0.
SphermiteCubeGrid mipGrid(SphermiteCubeGrid grid, int level) {
    int side = sphermiteMipSide(grid.side, level);
    return sphermiteMakeCubeGrid(side - (grid.side - grid.resolution), side, grid.faces);
}

// Where a point of the cube lies among the texels.
SphermitePlanePoint sphermiteCubePosition(SphermiteCubeGrid grid, SphermiteCubePoint point_) {
    return sphermiteMakePlanePoint(point_.axis + (point_.sign < 0.0 ? grid.faces - 3 : 0),
            point_.uv * (0.5 * float(grid.resolution)) + 0.5 * float(grid.side - 1));
}

// Turns a filter's result at cubePosition(grid, point) into a sample on the sphere.
SphermiteSample sphermiteCubeSample(SphermiteCubeGrid grid, SphermiteCubePoint point_, float3 filtered) {
    bool isValid = sphermiteIsGrid(grid);
    float2 slopes = filtered.yz * sphermiteOrNan(isValid, 0.5 * float(grid.resolution));
    return sphermiteMakeSample(sphermiteOrNan(isValid, filtered.x), cubeGradient(point_, slopes.x, slopes.y));
}

// Each column of `corners`, and the result, is (value, slope toward corner 1, slope toward corner 2).
float3 cubicTriangle(float3x3 corners, float s, float t) {
    float r = 1.0 - s - t;
    float2 plane = float2(corners[1].x, corners[2].x) - corners[0].x;
    float2 a = corners[0].yz - plane;
    float2 b = (plane.x - corners[1].y) + float2(0.0, corners[1].z - plane.y);
    float2 c = (plane.y - corners[2].z) + float2(0.0, corners[2].y - plane.x);
    float middle = 0.5 * dot(a + b + c, (float2)1.0);
    float3 slopes = float3(2.0 * r * dot(a, float2(s, t)) + s * (s * b.x + t * middle) + t * t * c.x,
            2.0 * s * dot(b, float2(r, t)) + r * (r * a.x + t * middle) + t * t * c.y,
            2.0 * t * dot(c, float2(r, s)) + r * (r * a.y + s * middle) + s * s * b.y);
    return float3(corners[0].x + dot(plane, float2(s, t)) + dot(float3(r, s, t), slopes) / 3.0, plane + slopes.yz - slopes.x);
}

// 1 for both zeros.
float3 sphermiteSigns(float3 v) {
    return sphermiteChoose(v < (float3)0.0, (float3)-1.0, (float3)1.0);
}

// The sum of the components' sizes, or NaN from 2^126 on, where a GPU divides by it wrongly.
float sphermiteOctahedralLength(float3 direction) {
    float size = dot(abs(direction), (float3)1.0);
    return sphermiteOrNan(sphermiteSizeBits(size) < 0x7E800000u, size);
}

// The cells along the square (N, which is even), and the texels along it: N + 1, or N + 2 for `Bilinear`.
struct SphermiteOctahedralGrid { int resolution; int side; };
SphermiteOctahedralGrid sphermiteMakeOctahedralGrid(int resolution, int side) {
    SphermiteOctahedralGrid made = { resolution, side };
    return made;
}

// Whether the resolution is even, and the side exceeds it by as many texels as a filter reads.
bool sphermiteHasRoom(SphermiteOctahedralGrid grid, int texels) {
    return grid.resolution >= 2 && (grid.resolution & 1) == 0 && grid.side >= grid.resolution + texels;
}

struct SphermiteOctant {
    float3 signs;
    float3 lattice; // abs(direction), scaled so that it sums to `middle`.
    float middle;
};
SphermiteOctant sphermiteMakeOctant(float3 signs, float3 lattice, float middle) {
    SphermiteOctant made = { signs, lattice, middle };
    return made;
}

SphermiteOctant sphermiteOctant(SphermiteOctahedralGrid grid, float3 direction) {
    float middle = float(grid.resolution / 2);
    return sphermiteMakeOctant(sphermiteSigns(direction), abs(direction) / sphermiteOctahedralLength(direction) * middle, middle);
}

float2 sphermiteOctantPlace(SphermiteOctant point_, float2 node) {
    return point_.middle + point_.signs.xy * (point_.signs.z < 0.0 ? point_.middle - node.yx : node);
}

SphermiteSample sphermiteOctantSample(SphermiteOctant point_, float value, float2 slopes) {
    return sphermiteMakeSample(value, point_.signs * length(point_.lattice) *
            (float3(slopes, 0.0) - dot(point_.lattice.xy, slopes) / point_.middle));
}

// Corner 0 of the triangle around the point, and in z the way, 1 or -1, to its other corners.
float3 sphermiteLatticeTriangle(SphermiteOctant point_) {
    float2 low = float2(sphermiteCell(point_.lattice.xy, 0, int(point_.middle) - 1));
    low.y = min(low.y, point_.middle - 1.0 - low.x);
    float flipped = float(all(float2(dot(point_.lattice.xy - low, (float2)1.0), point_.middle - low.x - low.y) > (float2)1.0));
    return float3(low + flipped, 1.0 - 2.0 * flipped);
}

int3 sphermiteTriangleTexel(SphermiteOctant point_, float3 triangle_, int corner) {
    return int3(int2(sphermiteOctantPlace(point_,
            triangle_.xy + triangle_.z * float2(float(corner == 1), float(corner == 2)))), 0);
}

// Value and gradient from three fetches of a `CubicTriangle` table.
SphermiteSample sampleCubicTriangle(Texture2DArray<float4> table, SphermiteOctahedralGrid grid, float3 direction,
        int level = 0, int firstLayer = 0) {
    SphermiteOctant point_ = sphermiteOctant(grid, direction);
    float3 triangle_ = sphermiteLatticeTriangle(point_);
    float3x3 corners = (float3x3)0.0;
    for (int corner = 0; corner < 3; corner++) {
        float4 texel = sphermiteFetchTexel(table, sphermiteTriangleTexel(point_, triangle_, corner), level, firstLayer);
        corners[corner] = float3(texel.x, triangle_.z * (point_.signs.xy * texel.yz - point_.signs.z * texel.w));
    }
    float2 within = triangle_.z * (point_.lattice.xy - triangle_.xy);
    float3 result = cubicTriangle(corners, within.x, within.y);
    return sphermiteChecked(sphermiteHasRoom(grid, 1), sphermiteOctantSample(point_, result.x, triangle_.z * result.yz));
}

// Value and gradient from four fetches of a `Hermite` table.
SphermiteSample sampleHermite(Texture2DArray<float4> table, SphermiteCubeGrid grid, float3 direction, int level = 0,
        int firstLayer = 0) {
    SphermiteCubePoint point_ = cubeChart(direction);
    return sphermiteCubeSample(grid, point_, sphermiteHermiteFilter(table, grid.side, sphermiteCubePosition(grid, point_),
            level, firstLayer));
}

// The level, 0 or more, for a pixel that covers `footprint` radians of a cube map with this resolution.
float mipLevel(int resolution, float footprint) {
    return sphermiteOrNan(resolution >= 1 && sphermiteIsNumber(footprint), log2(max(footprint * float(resolution), 1.0)));
}

// The blend of two levels, with this `share` of the coarser one.
SphermiteSample blendSamples(SphermiteSample fine, SphermiteSample coarse, float share) {
    return sphermiteMakeSample(lerp(fine.value, coarse.value, share), lerp(fine.gradient, coarse.gradient, share));
}

// A sample of stored numbers in the map's own units. `encoding` is the map's (scale, offset).
SphermiteSample decodeSample(float2 encoding, SphermiteSample stored) {
    return sphermiteMakeSample(stored.value * encoding.x + encoding.y, stored.gradient * encoding.x);
}

// The outward unit normal of the surface |r(d)| d, from the sample of r at unit `direction`. r may be negative.
float3 radialNormal(float3 direction, SphermiteSample radius) {
    float3 normal = radius.value * direction - radius.gradient;
    float size = length(normal);
    return size == 0.0 ? direction : normal / (radius.value < 0.0 ? -size : size);
}

SphermiteSample sphermiteSample(float value, float3 gradient) {
    return sphermiteMakeSample(value, gradient);
}

float3 cubicTriangle(float3 corners[3], float s, float t) {
    return cubicTriangle(float3x3(corners[0], corners[1], corners[2]), s, t);
}

#endif
