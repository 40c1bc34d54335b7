// Sphermite's core lookups in WGSL, on a texture_2d_array<f32> that holds a map's levels and layers as its
// KTX2 file does. A lookup's `grid` is that of its `level`, and channel c has the `firstLayer` c * grid.faces.
// The flat file of `sphermite shaders` has all functions. shaders/translate writes both from the GLSL.

// The texture is never filtered, so bind one of 32 bits as "unfilterable-float".
fn sphermiteFetchTexel(table: texture_2d_array<f32>, texel: vec3i, level: i32, firstLayer: i32) -> vec4f {
    return textureLoad(table, texel.xy, texel.z + firstLayer, level);
}

// A value and its tangent gradient on the unit sphere.
struct SphermiteSample {
    value: f32,
    gradient: vec3f,
}

// `result`, or NaN if a function cannot honour its arguments. It sets bits, since compilers take 0 * NaN for 0, and
// since WGSL and some readers of SPIR-V refuse a constant that is NaN.
fn sphermiteOrNan(isValid: bool, result: f32) -> f32 {
    return bitcast<f32>(bitcast<u32>(result) | select(0x7FC00000u, 0u, isValid));
}

fn sphermiteOrNan3(isValid: bool, result: vec3f) -> vec3f {
    return vec3f(sphermiteOrNan(isValid, result.x), sphermiteOrNan(isValid, result.y), sphermiteOrNan(isValid, result.z));
}

// These bits rise with a number's size, on through infinity to NaN. A compiler may assume that comparisons of floats meet
// neither of those.
fn sphermiteSizeBits(number: f32) -> u32 {
    return bitcast<u32>(number) & 0x7FFFFFFFu;
}

fn sphermiteIsNumber(number: f32) -> bool {
    return sphermiteSizeBits(number) <= 0x7F800000u;
}

fn sphermiteChecked(isValid: bool, result: SphermiteSample) -> SphermiteSample {
    return SphermiteSample(sphermiteOrNan(isValid, result.value), sphermiteOrNan3(isValid, result.gradient));
}

// (value, slope) of the cubic on [0, 1] with these values and slopes at its ends.
fn hermiteCurve(value0: f32, slope0: f32, value1: f32, slope1: f32, t: f32) -> vec2f {
    let rise = value1 - value0;
    let bend = rise - slope0;
    let cubic = (slope1 - rise) - bend;
    let inner = cubic * t + (bend - cubic);
    let outer = inner * t + slope0;
    return vec2f(outer * t + value0, (cubic * t + inner) * t + outer);
}

// A position on one layer of a table, in texels: texel (i, j) sits at (i, j).
struct SphermitePlanePoint {
    layer: i32,
    position: vec2f,
}

// The side of a mip level, or 0 if there is no such level.
fn sphermiteMipSide(side: i32, level: i32) -> i32 {
    return select(0, side >> u32(level & 31), level >= 0 && level < 31);
}

// floor(position) held to [first, last]. That is done on integers, so it holds for NaN too, and not by clamp, which is
// undefined for a table with no room.
fn sphermiteCell(position: vec2f, first: i32, last: i32) -> vec2i {
    return max(min(vec2i(position), vec2i(last)), vec2i(first));
}

// (value, slope per texel in x, slope per texel in y) from texels of (f, df/dx, df/dy, d2f/dxdy).
fn sphermiteHermiteFilter(table: texture_2d_array<f32>, side: i32, point: SphermitePlanePoint, level: i32,
        firstLayer: i32) -> vec3f {
    let cell = vec3i(sphermiteCell(point.position, 0, side - 2), point.layer);
    let a = sphermiteFetchTexel(table, cell, level, firstLayer);
    let b = sphermiteFetchTexel(table, cell + vec3i(1, 0, 0), level, firstLayer);
    let c = sphermiteFetchTexel(table, cell + vec3i(0, 1, 0), level, firstLayer);
    let d = sphermiteFetchTexel(table, cell + vec3i(1, 1, 0), level, firstLayer);
    let t = point.position - vec2f(cell.xy);

    // Along x, four curves share one set of weights. Each row of texels gives (f, df/dy) and their slopes in x.
    let rest = 1.0 - t.x;
    let both = rest * t.x;
    let weights = vec3f(t.x - both * rest + both * t.x, both * rest, -both * t.x);
    let slopeWeights = vec3f(6.0 * both, rest - 3.0 * both, t.x - 3.0 * both);
    let start = vec4f(a.xz, c.xz);
    let rise = vec4f(b.xz, d.xz) - start;
    let startSlope = vec4f(a.yw, c.yw);
    let endSlope = vec4f(b.yw, d.yw);
    let rows = start + weights.x * rise + weights.y * startSlope + weights.z * endSlope;
    let rowsPerX = slopeWeights.x * rise + slopeWeights.y * startSlope + slopeWeights.z * endSlope;

    let value = hermiteCurve(rows.x, rows.y, rows.z, rows.w, t.y);
    return sphermiteOrNan3(side >= 2, vec3f(value.x, hermiteCurve(rowsPerX.x, rowsPerX.y, rowsPerX.z, rowsPerX.w, t.y).x,
            value.y));
}

// A place on the cube: its face, as an axis from 0 to 2 and a sign, and (u, v) from -1 to 1.
struct SphermiteCubePoint {
    axis: i32,
    sign: f32,
    uv: vec2f,
}

// Where a direction meets the cube. It need not be unit length.
fn cubeChart(direction: vec3f) -> SphermiteCubePoint {
    let size = abs(direction);
    let isY = size.y > size.x;
    let isZ = size.z > max(size.x, size.y);
    let turned = select(select(direction, direction.yzx, isY), direction.zxy, isZ);
    return SphermiteCubePoint(select(i32(isY), 2, isZ), select(1.0, -1.0, turned.x < 0.0), turned.yz / turned.x);
}

// The tangent gradient on the unit sphere, from slopes in u and v.
fn cubeGradient(point: SphermiteCubePoint, perU: f32, perV: f32) -> vec3f {
    let inPlane = vec2f(perU, perV) * (point.sign * sqrt(1.0 + dot(point.uv, point.uv)));
    let turned = vec3f(-dot(point.uv, inPlane), inPlane);
    return select(select(turned, turned.zxy, point.axis == 1), turned.yzx, point.axis == 2);
}

// The cells along a face's edge (N), the texels along a layer's edge, and the layers: 6, or 3 for an even function.
// The side is at least N + 1, as in a Hermite `Cube`. Nearest needs N + 2 and bicubic N + 3, and differences one more.
struct SphermiteCubeGrid {
    resolution: i32,
    side: i32,
    faces: i32,
}

fn sphermiteIsGrid(grid: SphermiteCubeGrid) -> bool {
    return grid.resolution >= 1 && grid.side > grid.resolution && (grid.faces == 3 || grid.faces == 6);
}

// The grid of a mip level, from that of level 0.
fn mipGrid(grid: SphermiteCubeGrid, level: i32) -> SphermiteCubeGrid {
    let side = sphermiteMipSide(grid.side, level);
    return SphermiteCubeGrid(side - (grid.side - grid.resolution), side, grid.faces);
}

// Where a point of the cube lies among the texels.
fn sphermiteCubePosition(grid: SphermiteCubeGrid, point: SphermiteCubePoint) -> SphermitePlanePoint {
    return SphermitePlanePoint(point.axis + select(0, grid.faces - 3, point.sign < 0.0),
            point.uv * (0.5 * f32(grid.resolution)) + 0.5 * f32(grid.side - 1));
}

// Turns a filter's result at cubePosition(grid, point) into a sample on the sphere.
fn sphermiteCubeSample(grid: SphermiteCubeGrid, point: SphermiteCubePoint, filtered: vec3f) -> SphermiteSample {
    let isValid = sphermiteIsGrid(grid);
    let slopes = filtered.yz * sphermiteOrNan(isValid, 0.5 * f32(grid.resolution));
    return SphermiteSample(sphermiteOrNan(isValid, filtered.x), cubeGradient(point, slopes.x, slopes.y));
}

// Each column of `corners`, and the result, is (value, slope toward corner 1, slope toward corner 2).
fn cubicTriangle(corners: mat3x3f, s: f32, t: f32) -> vec3f {
    let r = 1.0 - s - t;
    let plane = vec2f(corners[1].x, corners[2].x) - corners[0].x;
    let a = corners[0].yz - plane;
    let b = (plane.x - corners[1].y) + vec2f(0.0, corners[1].z - plane.y);
    let c = (plane.y - corners[2].z) + vec2f(0.0, corners[2].y - plane.x);
    let middle = 0.5 * dot(a + b + c, vec2f(1.0));
    let slopes = vec3f(2.0 * r * dot(a, vec2f(s, t)) + s * (s * b.x + t * middle) + t * t * c.x,
            2.0 * s * dot(b, vec2f(r, t)) + r * (r * a.x + t * middle) + t * t * c.y,
            2.0 * t * dot(c, vec2f(r, s)) + r * (r * a.y + s * middle) + s * s * b.y);
    return vec3f(corners[0].x + dot(plane, vec2f(s, t)) + dot(vec3f(r, s, t), slopes) / 3.0, plane + slopes.yz - slopes.x);
}

// 1 for both zeros.
fn sphermiteSigns(v: vec3f) -> vec3f {
    return select(vec3f(1.0), vec3f(-1.0), v < vec3f(0.0));
}

// The sum of the components' sizes, or NaN from 2^126 on, where a GPU divides by it wrongly.
fn sphermiteOctahedralLength(direction: vec3f) -> f32 {
    let size = dot(abs(direction), vec3f(1.0));
    return sphermiteOrNan(sphermiteSizeBits(size) < 0x7E800000u, size);
}

// The cells along the square (N, which is even), and the texels along it: N + 1, or N + 2 for `Bilinear`.
struct SphermiteOctahedralGrid {
    resolution: i32,
    side: i32,
}

// Whether the resolution is even, and the side exceeds it by as many texels as a filter reads.
fn sphermiteHasRoom(grid: SphermiteOctahedralGrid, texels: i32) -> bool {
    return grid.resolution >= 2 && (grid.resolution & 1) == 0 && grid.side >= grid.resolution + texels;
}

struct SphermiteOctant {
    signs: vec3f,
    lattice: vec3f, // abs(direction), scaled so that it sums to `middle`.
    middle: f32,
}

fn sphermiteOctant(grid: SphermiteOctahedralGrid, direction: vec3f) -> SphermiteOctant {
    let middle = f32(grid.resolution / 2);
    return SphermiteOctant(sphermiteSigns(direction), abs(direction) / sphermiteOctahedralLength(direction) * middle, middle);
}

fn sphermiteOctantPlace(point: SphermiteOctant, node: vec2f) -> vec2f {
    return point.middle + point.signs.xy * select(node, point.middle - node.yx, point.signs.z < 0.0);
}

fn sphermiteOctantSample(point: SphermiteOctant, value: f32, slopes: vec2f) -> SphermiteSample {
    return SphermiteSample(value, point.signs * length(point.lattice) *
            (vec3f(slopes, 0.0) - dot(point.lattice.xy, slopes) / point.middle));
}

// Corner 0 of the triangle around the point, and in z the way, 1 or -1, to its other corners.
fn sphermiteLatticeTriangle(point: SphermiteOctant) -> vec3f {
    var low = vec2f(sphermiteCell(point.lattice.xy, 0, i32(point.middle) - 1));
    low.y = min(low.y, point.middle - 1.0 - low.x);
    let flipped = f32(all(vec2f(dot(point.lattice.xy - low, vec2f(1.0)), point.middle - low.x - low.y) > vec2f(1.0)));
    return vec3f(low + flipped, 1.0 - 2.0 * flipped);
}

fn sphermiteTriangleTexel(point: SphermiteOctant, triangle: vec3f, corner: i32) -> vec3i {
    return vec3i(vec2i(sphermiteOctantPlace(point, triangle.xy + triangle.z * vec2f(f32(corner == 1), f32(corner == 2)))), 0);
}

// Value and gradient from three fetches of a `CubicTriangle` table.
fn sampleCubicTriangle(table: texture_2d_array<f32>, grid: SphermiteOctahedralGrid, direction: vec3f, level: i32,
        firstLayer: i32) -> SphermiteSample {
    let point = sphermiteOctant(grid, direction);
    let triangle = sphermiteLatticeTriangle(point);
    var corners = mat3x3f();
    for (var corner = 0; corner < 3; corner++) {
        let texel = sphermiteFetchTexel(table, sphermiteTriangleTexel(point, triangle, corner), level, firstLayer);
        corners[corner] = vec3f(texel.x, triangle.z * (point.signs.xy * texel.yz - point.signs.z * texel.w));
    }
    let within = triangle.z * (point.lattice.xy - triangle.xy);
    let result = cubicTriangle(corners, within.x, within.y);
    return sphermiteChecked(sphermiteHasRoom(grid, 1), sphermiteOctantSample(point, result.x, triangle.z * result.yz));
}

// Value and gradient from four fetches of a `Hermite` table.
fn sampleHermite(table: texture_2d_array<f32>, grid: SphermiteCubeGrid, direction: vec3f, level: i32,
        firstLayer: i32) -> SphermiteSample {
    let point = cubeChart(direction);
    return sphermiteCubeSample(grid, point, sphermiteHermiteFilter(table, grid.side, sphermiteCubePosition(grid, point), level,
            firstLayer));
}

// The level, 0 or more, for a pixel that covers `footprint` radians of a cube map with this resolution.
fn mipLevel(resolution: i32, footprint: f32) -> f32 {
    return sphermiteOrNan(resolution >= 1 && sphermiteIsNumber(footprint), log2(max(footprint * f32(resolution), 1.0)));
}

// The blend of two levels, with this `share` of the coarser one.
fn blendSamples(fine: SphermiteSample, coarse: SphermiteSample, share: f32) -> SphermiteSample {
    return SphermiteSample(mix(fine.value, coarse.value, share), mix(fine.gradient, coarse.gradient, share));
}

// A sample of stored numbers in the map's own units. `encoding` is the map's (scale, offset).
fn decodeSample(encoding: vec2f, stored: SphermiteSample) -> SphermiteSample {
    return SphermiteSample(stored.value * encoding.x + encoding.y, stored.gradient * encoding.x);
}

// The outward unit normal of the surface |r(d)| d, from the sample of r at unit `direction`. r may be negative.
fn radialNormal(direction: vec3f, radius: SphermiteSample) -> vec3f {
    let normal = radius.value * direction - radius.gradient;
    let size = length(normal);
    return select(normal / select(size, -size, radius.value < 0.0), direction, size == 0.0);
}
