// The core lookups in WGSL, under the names of their GLSL and C++ twins. Put this text in front of your own.
// A table is a texture_2d_array<f32> that holds a map's levels and layers as its KTX2 file does. It is never
// filtered, so bind 32-bit ones as "unfilterable-float".

// A value and its tangent gradient on the unit sphere.
struct SphermiteSample { value: f32, gradient: vec3f }
// For a Hermite cube: N, N + 1, and 6 faces, or 3 for an even function.
struct SphermiteCubeGrid { resolution: i32, side: i32, faces: i32 }
struct SphermiteCubePoint { axis: i32, sign: f32, uv: vec2f }
// For a cubic octahedral map: N and N + 1.
struct SphermiteOctahedralGrid { resolution: i32, side: i32 }

// The faces are +x, +y, +z, -x, -y and -z. `direction` need not be unit length.
fn cubeChart(direction: vec3f) -> SphermiteCubePoint {
    let size = abs(direction);
    let axis = select(i32(size.y > size.x), 2, size.z > max(size.x, size.y));
    let turned = select(select(direction, direction.yzx, axis == 1), direction.zxy, axis == 2);
    return SphermiteCubePoint(axis, select(1.0, -1.0, turned.x < 0.0), turned.yz / turned.x);
}

fn cubeGradient(place: SphermiteCubePoint, perU: f32, perV: f32) -> vec3f {
    let inPlane = vec2f(perU, perV) * (place.sign * sqrt(1.0 + dot(place.uv, place.uv)));
    let turned = vec3f(-dot(place.uv, inPlane), inPlane);
    return select(select(turned, turned.zxy, place.axis == 1), turned.yzx, place.axis == 2);
}

// (value, slope) of the cubic on [0, 1] with these values and slopes at its ends.
fn hermiteCurve(value0: f32, slope0: f32, value1: f32, slope1: f32, t: f32) -> vec2f {
    let bend = value1 - value0 - slope0;
    let cubic = slope1 - (value1 - value0) - bend;
    let inner = cubic * t + bend - cubic;
    let outer = inner * t + slope0;
    return vec2f(outer * t + value0, (cubic * t + inner) * t + outer);
}

// `grid` is that of `level`: see mipGrid. Channel c starts at the layer c * grid.faces.
fn sampleHermite(table: texture_2d_array<f32>, grid: SphermiteCubeGrid, direction: vec3f, level: i32, firstLayer: i32) -> SphermiteSample {
    let place = cubeChart(direction);
    let scale = 0.5 * f32(grid.resolution);
    let position = place.uv * scale + 0.5 * f32(grid.side - 1);
    let cell = clamp(vec2i(position), vec2i(0), vec2i(grid.side - 2));
    let layer = firstLayer + place.axis + select(0, grid.faces - 3, place.sign < 0.0);
    let a = textureLoad(table, cell, layer, level);
    let b = textureLoad(table, cell + vec2i(1, 0), layer, level);
    let c = textureLoad(table, cell + vec2i(0, 1), layer, level);
    let d = textureLoad(table, cell + vec2i(1, 1), layer, level);
    let t = position - vec2f(cell);
    // Along x on both rows, for f and for df/dy; then along y.
    let top = hermiteCurve(a.x, a.y, b.x, b.y, t.x);
    let topRise = hermiteCurve(a.z, a.w, b.z, b.w, t.x);
    let bottom = hermiteCurve(c.x, c.y, d.x, d.y, t.x);
    let bottomRise = hermiteCurve(c.z, c.w, d.z, d.w, t.x);
    let value = hermiteCurve(top.x, topRise.x, bottom.x, bottomRise.x, t.y);
    let perX = hermiteCurve(top.y, topRise.y, bottom.y, bottomRise.y, t.y).x;
    return SphermiteSample(value.x, cubeGradient(place, perX * scale, value.y * scale));
}

// `encoding` is the map's (scale, offset).
fn decodeSample(encoding: vec2f, stored: SphermiteSample) -> SphermiteSample {
    return SphermiteSample(stored.value * encoding.x + encoding.y, stored.gradient * encoding.x);
}

// The level, 0 or more, for a pixel that covers `footprint` radians.
fn mipLevel(resolution: i32, footprint: f32) -> f32 {
    return log2(max(footprint * f32(resolution), 1.0));
}

fn mipGrid(grid: SphermiteCubeGrid, level: i32) -> SphermiteCubeGrid {
    let side = grid.side >> u32(level);
    return SphermiteCubeGrid(side - (grid.side - grid.resolution), side, grid.faces);
}

fn blendSamples(fine: SphermiteSample, coarse: SphermiteSample, share: f32) -> SphermiteSample {
    return SphermiteSample(mix(fine.value, coarse.value, share), mix(fine.gradient, coarse.gradient, share));
}

// The outward unit normal of the surface |r(d)| d, from the sample of r at unit `direction`.
fn radialNormal(direction: vec3f, radius: SphermiteSample) -> vec3f {
    let normal = radius.value * direction - radius.gradient;
    let size = length(normal);
    return select(direction, normal / select(size, -size, radius.value < 0.0), size > 0.0);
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

fn sampleCubicTriangle(table: texture_2d_array<f32>, grid: SphermiteOctahedralGrid, direction: vec3f, level: i32, layer: i32) -> SphermiteSample {
    let middle = f32(grid.resolution / 2);
    let signs = select(vec3f(1.0), vec3f(-1.0), direction < vec3f(0.0));
    let lattice = abs(direction) / dot(abs(direction), vec3f(1.0)) * middle;
    var low = clamp(floor(lattice.xy), vec2f(0.0), vec2f(middle - 1.0));
    low.y = min(low.y, middle - 1.0 - low.x);
    // The second triangle of a lattice cell has its corner 0 at the far end.
    let flipped = f32((lattice.x + lattice.y - low.x - low.y > 1.0) && (middle - low.x - low.y > 1.0));
    let way = 1.0 - 2.0 * flipped;
    var corners: mat3x3f;
    for (var corner = 0; corner < 3; corner++) {
        let node = low + flipped + way * vec2f(f32(corner == 1), f32(corner == 2));
        let texel = textureLoad(table, vec2i(middle + signs.xy * select(node, middle - node.yx, signs.z < 0.0)), layer, level);
        corners[corner] = vec3f(texel.x, way * (signs.xy * texel.yz - signs.z * texel.w));
    }
    let within = way * (lattice.xy - low - flipped);
    let result = cubicTriangle(corners, within.x, within.y);
    let slopes = way * result.yz;
    return SphermiteSample(result.x, signs * length(lattice) * (vec3f(slopes, 0.0) - dot(lattice.xy, slopes) / middle));
}
