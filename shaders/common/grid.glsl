// Ray casts one height field or distance field. The includer defines GRID_3D as 0 or 1.
#include "sunlight_constants.glsl"

#include "../sphermite/grid/view.glsl"
#include "fragment.glsl"
#include "sunlight.glsl"
#define BILLBOARD_STORAGE in
#include "billboard.glsl"

layout(constant_id = 2) const int order = 1;
layout(constant_id = 3) const int storage = sphermiteTotal;
layout(constant_id = 4) const bool linearHits = false; // Rays meet `values`, and only normals come from `nodes`.
layout(constant_id = 5) const bool shadows = false;
layout(constant_id = 6) const bool filtersInHardware = false; // `values` is of order 0, and its sampler is linear.

// Matches GridParameters.
layout(binding = 0, std430) readonly buffer Parameters {
    ivec4 cells;    // And in w the levels of the height bounds.
    vec4 low;       // And in w the steepness.
    vec4 high;      // And in w the sea's height, which is below low.z without one.
    vec4 encodings; // Of `nodes`, and of `values`.
    vec4 placement; // The billboard's sphere in the grid's coordinates.
    vec4 rampPlace; // Scale and offset from z to its place on the ramp.
    vec4 ramp[256];
} field;

#if GRID_3D
#define GRID_SAMPLER sampler3D
#define GRID_VECTOR vec3
#define GRID_POINT(p) (p).xyz
#else
#define GRID_SAMPLER sampler2D
#define GRID_VECTOR vec2
#define GRID_POINT(p) (p).xy
#endif
layout(binding = 1) uniform GRID_SAMPLER nodes;
layout(binding = 2) uniform GRID_SAMPLER values;
layout(binding = 3) uniform GRID_SAMPLER bounds;

vec4 sphermiteFetchNode(int id, ivec3 texel) {
    return id == 0 ? texelFetch(nodes, GRID_POINT(texel), 0) : texelFetch(values, GRID_POINT(texel), 0);
}

SphermiteGrid gridOf(bool linear) {
    return SphermiteGrid(linear ? 0 : order, linear ? sphermiteTotal : storage, sphermiteExtend, field.cells.xyz, field.low.xyz, field.high.xyz,
                         linear ? field.encodings.zw : field.encodings.xy, field.low.w);
}

float filteredValue(GRID_VECTOR point) {
    GRID_VECTOR cells = GRID_VECTOR(GRID_POINT(field.cells));
    GRID_VECTOR place = (point - GRID_POINT(field.low)) / GRID_POINT(field.high - field.low) * cells;
    return textureLod(values, (place + 0.5) / (cells + 1.0), 0.0).x * field.encodings.z + field.encodings.w;
}

// Two filtered fetches in place of four or eight plain ones. The secant to the cell's far wall differs from the slope
// by at most half the curvature times its length, so taking that off keeps the step safe.
vec2 probeFiltered(vec3 point, vec3 direction, float room, float curvature) {
    float value = filteredValue(GRID_POINT(point));
    float secant = (filteredValue(GRID_POINT(point + room * direction)) - value) / max(room, 1e-9);
    return vec2(value, secant - 0.5 * curvature * room);
}

vec2 probeFiltered(vec2 point, vec2 direction, float room, float curvature) {
    return probeFiltered(vec3(point, 0.0), vec3(direction, 0.0), room, curvature);
}

#define SPHERMITE_PROBE_GRID(id, grid, point, direction, room, curvature) \
    (filtersInHardware ? probeFiltered(point, direction, room, curvature) : sphermiteProbeGrid(id, grid, point, direction))
#include "../sphermite/grid/cast.glsl"

#if GRID_3D
float sphermiteFetchClearance(int id, ivec3 cell) {
    return texelFetch(bounds, cell, 0).x;
}

SphermiteGridHit castGrid(SphermiteRay ray) {
    return castDistanceRay(int(linearHits), gridOf(linearHits), ray);
}
#else
vec2 sphermiteFetchCeiling(int id, ivec2 block, int level) {
    return texelFetch(bounds, block, level).xy;
}

SphermiteGridHit castGrid(SphermiteRay ray) {
    return castHeightRay(int(linearHits), gridOf(linearHits), SphermiteHeightBounds(field.cells.w, field.low.z, field.high.z), ray);
}
#endif

// The value, and the normal in the gradient's place. The linear interpolant's own gradient jumps at every wall, so
// order 0 takes differences across a cell.
SphermiteSample surfaceAt(vec3 point, vec3 spacing) {
    int taps = order > 0 ? 1 : GRID_3D != 0 ? 6 : 4;
    SphermiteSample sum = SphermiteSample(0.0, vec3(0.0, 0.0, 1e-18));
    for (int tap = 0; tap < taps; ++tap) {
        vec3 offset = order > 0 ? vec3(0.0) : vec3(equal(ivec3(tap / 2), ivec3(0, 1, 2))) * (float(tap % 2) - 0.5);
        GRID_VECTOR place = GRID_POINT(point + offset * spacing);
        SphermiteSample one = order == 0 && filtersInHardware ? SphermiteSample(filteredValue(place), vec3(0.0)) : sampleGrid(0, gridOf(false), place);
        sum.value += one.value / float(taps);
        sum.gradient += order > 0 ? one.gradient : 2.0 * one.value * offset / spacing;
    }
    return SphermiteSample(sum.value, normalize(GRID_3D != 0 ? sum.gradient : vec3(-sum.gradient.xy, 1.0)));
}

// Of the side of a box that a point lies on.
vec3 wallNormal(vec3 point, vec3 low, vec3 high) {
    vec3 offset = point - 0.5 * (low + high);
    vec3 excess = abs(offset) - 0.5 * (high - low);
    return normalize(sphermiteSigns(offset) * step(max(excess.x, max(excess.y, excess.z)), excess));
}

void main() {
    SphermiteRay ray = pixelRay(sphere);
    SphermiteRay boxed = clipToSlab(clipToSlab(clipToSlab(ray, slabs[0]), slabs[1]), slabs[2]);
    if (!(boxed.start < boxed.end)) {
        discard;
    }
    // The cast clips for itself, so that it can tell a wall of the box from the near plane.
    float scale = field.placement.w;
    SphermiteRay local = SphermiteRay(field.placement.xyz + scale * (ray.origin * localToView), ray.direction * localToView,
                                      scale * max(ray.start, boxed.start - 1.0), scale * boxed.end);
    // The sea stops just short of the block's walls, so that they hide it.
    vec3 inset = vec3(1e-4);
    vec3 seaLow = field.low.xyz + inset, seaHigh = vec3(field.high.xy - inset.xy, field.high.w);
    SphermiteRay water = clipToBox(local, seaLow, seaHigh);
    bool reachesSea = seaHigh.z > seaLow.z && water.start < water.end;
    local.end = reachesSea ? water.start : local.end;
    SphermiteGridHit hit = castGrid(local);
    if (!hit.found && !reachesSea) {
        discard;
    }
    float t = hit.found ? hit.t : water.start;
    vec3 point = local.origin + t * local.direction;
    vec3 spacing = (field.high.xyz - field.low.xyz) / vec3(field.cells.xyz);
    SphermiteSample surface = surfaceAt(point, spacing);
    vec3 normal = t == local.start ? -local.direction
                  : !hit.found     ? wallNormal(point, seaLow, seaHigh)
                  : hit.atWall     ? wallNormal(point, field.low.xyz, field.high.xyz)
                                   : surface.gradient;
    float height = GRID_3D != 0 || hit.found ? point.z : min(surface.value, point.z);

    vec3 sun = rotateToView(view.towardSun) * localToView;
    float light = max(dot(normal, sun), 0.0);
    if (shadows && light > 0.0) {
        // Starting a little off the surface keeps it from shading itself. Linear facets stray further from the normal.
        vec3 start = point + (order == 0 || linearHits ? 0.15 : 0.02) * spacing.x * normal;
        light = castGrid(SphermiteRay(start, sun, 0.0, 4.0 * scale)).found ? 0.0 : light;
    }
    float place = 255.0 * clamp(height * field.rampPlace.x + field.rampPlace.y, 0.0, 1.0);
    vec3 color = mix(field.ramp[int(place)].rgb, field.ramp[min(int(place) + 1, 255)].rgb, fract(place));
    writeHit(sphere.z + sphere.w * (ray.origin.z + t / scale * ray.direction.z), localToView * normal,
             shadeInSunlight(color, normal, local.direction, sun, light, !hit.found));
}
