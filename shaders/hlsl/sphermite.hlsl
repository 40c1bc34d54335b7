// The core lookups in HLSL, under the names of their GLSL and C++ twins. It needs no other file.
// A table is a Texture2DArray<float4> that holds a map's levels and layers as its KTX2 file does.
#ifndef SPHERMITE_HLSL
#define SPHERMITE_HLSL

// A value and its tangent gradient on the unit sphere.
struct SphermiteSample { float value; float3 gradient; };
// For a Hermite cube: N, N + 1, and 6 faces, or 3 for an even function.
struct SphermiteCubeGrid { int resolution; int side; int faces; };
struct SphermiteCubePoint { int axis; float sign; float2 uv; };
// For a cubic octahedral map: N and N + 1.
struct SphermiteOctahedralGrid { int resolution; int side; };

SphermiteSample sphermiteSample(float value, float3 gradient) {
    SphermiteSample result = { value, gradient };
    return result;
}

// The faces are +x, +y, +z, -x, -y and -z. `direction` need not be unit length.
SphermiteCubePoint cubeChart(float3 direction) {
    float3 size = abs(direction);
    int axis = size.z > max(size.x, size.y) ? 2 : size.y > size.x ? 1 : 0;
    float3 turned = axis == 2 ? direction.zxy : axis == 1 ? direction.yzx : direction;
    SphermiteCubePoint place = { axis, turned.x < 0.0 ? -1.0 : 1.0, turned.yz / turned.x };
    return place;
}

float3 cubeGradient(SphermiteCubePoint place, float perU, float perV) {
    float2 inPlane = float2(perU, perV) * (place.sign * sqrt(1.0 + dot(place.uv, place.uv)));
    float3 turned = float3(-dot(place.uv, inPlane), inPlane);
    return place.axis == 2 ? turned.yzx : place.axis == 1 ? turned.zxy : turned;
}

// (value, slope) of the cubic on [0, 1] with these values and slopes at its ends.
float2 hermiteCurve(float value0, float slope0, float value1, float slope1, float t) {
    float bend = value1 - value0 - slope0;
    float cubic = slope1 - (value1 - value0) - bend;
    float inner = cubic * t + bend - cubic;
    float outer = inner * t + slope0;
    return float2(outer * t + value0, (cubic * t + inner) * t + outer);
}

// `grid` is that of `level`: see mipGrid. Channel c starts at the layer c * grid.faces.
SphermiteSample sampleHermite(Texture2DArray<float4> table, SphermiteCubeGrid grid, float3 direction, int level = 0, int firstLayer = 0) {
    SphermiteCubePoint place = cubeChart(direction);
    float scale = 0.5 * float(grid.resolution);
    float2 position = place.uv * scale + 0.5 * float(grid.side - 1);
    int2 low = clamp(int2(position), 0, grid.side - 2);
    int4 cell = int4(low, firstLayer + place.axis + (place.sign < 0.0 ? grid.faces - 3 : 0), level);
    float4 a = table.Load(cell), b = table.Load(cell + int4(1, 0, 0, 0));
    float4 c = table.Load(cell + int4(0, 1, 0, 0)), d = table.Load(cell + int4(1, 1, 0, 0));
    float2 t = position - float2(low);
    // Along x on both rows, for f and for df/dy; then along y.
    float2 top = hermiteCurve(a.x, a.y, b.x, b.y, t.x), topRise = hermiteCurve(a.z, a.w, b.z, b.w, t.x);
    float2 bottom = hermiteCurve(c.x, c.y, d.x, d.y, t.x), bottomRise = hermiteCurve(c.z, c.w, d.z, d.w, t.x);
    float2 value = hermiteCurve(top.x, topRise.x, bottom.x, bottomRise.x, t.y);
    float perX = hermiteCurve(top.y, topRise.y, bottom.y, bottomRise.y, t.y).x;
    return sphermiteSample(value.x, cubeGradient(place, perX * scale, value.y * scale));
}

// `encoding` is the map's (scale, offset).
SphermiteSample decodeSample(float2 encoding, SphermiteSample stored) {
    return sphermiteSample(stored.value * encoding.x + encoding.y, stored.gradient * encoding.x);
}

// The level, 0 or more, for a pixel that covers `footprint` radians.
float mipLevel(int resolution, float footprint) {
    return log2(max(footprint * float(resolution), 1.0));
}

SphermiteCubeGrid mipGrid(SphermiteCubeGrid grid, int level) {
    SphermiteCubeGrid coarser = { (grid.side >> level) - (grid.side - grid.resolution), grid.side >> level, grid.faces };
    return coarser;
}

SphermiteSample blendSamples(SphermiteSample fine, SphermiteSample coarse, float share) {
    return sphermiteSample(lerp(fine.value, coarse.value, share), lerp(fine.gradient, coarse.gradient, share));
}

// The outward unit normal of the surface |r(d)| d, from the sample of r at unit `direction`.
float3 radialNormal(float3 direction, SphermiteSample radius) {
    float3 normal = radius.value * direction - radius.gradient;
    float size = length(normal);
    return size > 0.0 ? normal / (radius.value < 0.0 ? -size : size) : direction;
}

// Each corner, and the result, is (value, slope toward corner 1, slope toward corner 2).
float3 cubicTriangle(float3 corners[3], float s, float t) {
    float r = 1.0 - s - t;
    float2 plane = float2(corners[1].x, corners[2].x) - corners[0].x;
    float2 a = corners[0].yz - plane;
    float2 b = (plane.x - corners[1].y) + float2(0.0, corners[1].z - plane.y);
    float2 c = (plane.y - corners[2].z) + float2(0.0, corners[2].y - plane.x);
    float middle = 0.5 * dot(a + b + c, float2(1.0, 1.0));
    float3 slopes = float3(2.0 * r * dot(a, float2(s, t)) + s * (s * b.x + t * middle) + t * t * c.x,
                           2.0 * s * dot(b, float2(r, t)) + r * (r * a.x + t * middle) + t * t * c.y,
                           2.0 * t * dot(c, float2(r, s)) + r * (r * a.y + s * middle) + s * s * b.y);
    return float3(corners[0].x + dot(plane, float2(s, t)) + dot(float3(r, s, t), slopes) / 3.0, plane + slopes.yz - slopes.x);
}

SphermiteSample sampleCubicTriangle(Texture2DArray<float4> table, SphermiteOctahedralGrid grid, float3 direction, int level = 0, int layer = 0) {
    float middle = float(grid.resolution >> 1);
    float3 signs = 2.0 * step(0.0, direction) - 1.0;
    float3 lattice = abs(direction) / dot(abs(direction), float3(1.0, 1.0, 1.0)) * middle;
    float2 low = clamp(floor(lattice.xy), 0.0, middle - 1.0);
    low.y = min(low.y, middle - 1.0 - low.x);
    // The second triangle of a lattice cell has its corner 0 at the far end.
    float flipped = lattice.x + lattice.y - low.x - low.y > 1.0 && middle - low.x - low.y > 1.0 ? 1.0 : 0.0;
    float way = 1.0 - 2.0 * flipped;
    float3 corners[3];
    [unroll] for (int corner = 0; corner < 3; ++corner) {
        float2 node = low + flipped + way * float2(corner == 1 ? 1.0 : 0.0, corner == 2 ? 1.0 : 0.0);
        float4 texel = table.Load(int4(int2(middle + signs.xy * (signs.z < 0.0 ? middle - node.yx : node)), layer, level));
        corners[corner] = float3(texel.x, way * (signs.xy * texel.yz - signs.z * texel.w));
    }
    float2 within = way * (lattice.xy - low - flipped);
    float3 result = cubicTriangle(corners, within.x, within.y);
    float2 slopes = way * result.yz;
    return sphermiteSample(result.x, signs * length(lattice) * (float3(slopes, 0.0) - dot(lattice.xy, slopes) / middle));
}

#endif
