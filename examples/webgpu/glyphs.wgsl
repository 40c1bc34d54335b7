// Bakes ODFs of even degree 8 into Hermite cubes in a storage buffer, and casts a ray against one for each pixel.
const grid = SphermiteCubeGrid(8, 9, 3);
const coefficientCount = 45;
const texelCount = grid.faces * grid.side * grid.side;

struct View {
    glyphCount: f32,
    columns: f32,
    pixelsPerGlyph: f32,
}
@group(0) @binding(0) var<storage> coefficients: array<f32>;
@group(0) @binding(1) var<storage, read_write> baked: array<vec4f>;
// The same buffer, once it is baked.
@group(0) @binding(2) var<storage> texels: array<vec4f>;
@group(0) @binding(3) var<uniform> view: View;

fn sphermiteFetchShCoefficient(glyph: i32, index: i32) -> f32 {
    return coefficients[glyph * coefficientCount + index];
}

fn sphermiteFetchTexel(glyph: i32, texel: vec3i) -> vec4f {
    return texels[glyph * texelCount + (texel.z * grid.side + texel.y) * grid.side + texel.x];
}

fn sphermiteSampleSurface(glyph: i32, direction: vec3f) -> SphermiteSample {
    return sampleHermite(glyph, grid, direction);
}

// One group for each glyph.
@compute @workgroup_size(grid.side, grid.side, grid.faces)
fn bake(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_id) texel: vec3u, @builtin(local_invocation_index) index: u32) {
    baked[group.x * u32(texelCount) + index] = bakeShTexel(i32(group.x), 8, true, grid, vec3i(texel));
}

@vertex
fn cover(@builtin(vertex_index) corner: u32) -> @builtin(position) vec4f {
    return vec4f(f32(corner & 1) * 4.0 - 1.0, f32(corner & 2) * 2.0 - 1.0, 0.0, 1.0);
}

// The glyphs stand in rows, seen from +z. No radius is above 1.
@fragment
fn draw(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
    let place = pixel.xy / view.pixelsPerGlyph;
    let glyph = floor(place.y) * view.columns + floor(place.x);
    if place.x < view.columns && glyph < view.glyphCount {
        let origin = vec3f((2.0 * fract(place) - 1.0) * vec2f(1.0, -1.0), 1.0);
        let ray = clipToSphere(SphermiteRay(origin, vec3f(0.0, 0.0, -1.0), 0.0, 2.0), 1.0);
        let hit = castRadialRay(i32(glyph), ray, marchSettings(8, 1.0, false));
        if hit.found {
            return vec4f(abs(hit.direction) * (0.3 + 0.7 * radialNormal(hit.direction, hit.radius).z), 1.0);
        }
    }
    return vec4f(0.0, 0.0, 0.0, 1.0);
}
