// Ray casts one impostor or planet. Radii are in units of the billboard's sphere.
#version 450
#include "common/sunlight_constants.glsl"

#include "common/fragment.glsl"
#include "common/sunlight.glsl"
#include "sphermite/sphermite.glsl"
#include "common/bounded_steps.glsl"
#define BILLBOARD_STORAGE in
#include "common/billboard.glsl"

layout(constant_id = 2) const int levelCount = 1;
layout(constant_id = 3) const int albedoLevelCount = 0; // 0 colours by the ramp.
layout(constant_id = 4) const bool shadows = false;
layout(constant_id = 5) const int resolution = 1;
layout(constant_id = 6) const int faces = 6;
layout(constant_id = 7) const int albedoResolution = 1;
layout(constant_id = 8) const int albedoFaces = 6;
layout(constant_id = 9) const bool isSteep = false;
layout(constant_id = 10) const bool hasSea = false; // Known beforehand, it saves a software device a lookup for each ray.

struct LevelPyramid {
    int firstBlock;
    int blockCells;
    float topRadius;
    float slope; // Bounds on the first and second derivatives along a great circle.
    float bend;
    float padding0, padding1, padding2; // So that a uniform block has the same layout.
};

// Matches BodyParameters.
#ifdef FOR_WEBGL
layout(binding = 0, std140) uniform Parameters {
#else
layout(binding = 0, std430) readonly buffer Parameters {
#endif
    vec2 radiusEncoding; // Scale and offset, from a stored number to a radius.
    vec2 rampEncoding;   // The same from a radius to its place on the ramp.
    vec3 albedoScale;
    float fixedLevel;    // The mip level to use, or below 0 to choose it.
    vec3 albedoOffset;
    float seaRadius;     // 0 without a sea.
    LevelPyramid pyramids[16];
    vec4 ramp[256];
} body;
layout(binding = 2) uniform sampler2DArray radii;
layout(binding = 3) uniform sampler2DArray albedos;

int fineLevel;
float coarseShare;
vec2 radiusEncoding; // A copy, so that the march does not read the buffer at every step.

// The library's functions hand `map` on untouched. Here it says which texture to read, and the level goes beside it.
const int radiusMap = -1; // 0 to 2 are the albedo's channels.
int fetchedLevel;

vec4 sphermiteFetchTexel(int map, ivec3 texel) {
    return map == radiusMap ? texelFetch(radii, texel, fetchedLevel) : texelFetch(albedos, texel + ivec3(0, 0, map * albedoFaces), fetchedLevel);
}

SphermiteCubeGrid radiusGrid(int level) {
    return mipGrid(SphermiteCubeGrid(resolution, resolution + 1, faces), level);
}

SphermiteSample sampleRadius(int level, vec3 direction) {
    fetchedLevel = level;
    return sampleHermite(radiusMap, radiusGrid(level), direction);
}

SphermiteSample sphermiteSampleSurface(int surface, vec3 direction) {
    // A loop, because software devices run both sides of a branch.
    SphermiteSample radius = SphermiteSample(0.0, vec3(0.0));
    int level = fineLevel;
    float share = 1.0;
    do {
        radius = blendSamples(radius, sampleRadius(level++, direction), share);
        share = coarseShare;
    } while (levelCount > 1 && level == fineLevel + 1 && share > 0.0);
    return decodeSample(radiusEncoding, radius);
}

#ifndef FOR_WEBGL
layout(binding = 1, std430) readonly buffer Bounds { vec2 blocks[]; };
int firstBlock;

vec2 sphermiteFetchBounds(int surface, int index) {
    return blocks[firstBlock + index];
}
#endif

// The pyramid pays for rays that stay long near the ground. WebGL has no storage buffer to hold it.
SphermiteHit castBody(SphermiteRay ray, bool prefersPyramid) {
    LevelPyramid entry = body.pyramids[fineLevel];
    int cells = radiusGrid(fineLevel).resolution;
#ifndef FOR_WEBGL
    if (prefersPyramid) {
        firstBlock = entry.firstBlock;
        return sphermiteMarchInBounds(0, SphermitePyramid(cells, faces, entry.blockCells, entry.topRadius), ray);
    }
#endif
    return castInSafeSteps(0, clipToSphere(ray, 1.0001 * entry.topRadius), vec2(entry.slope, entry.bend), cells);
}

vec3 sampleAlbedo(int level, vec3 direction) {
    SphermiteCubeGrid grid = mipGrid(SphermiteCubeGrid(albedoResolution, albedoResolution + 1, albedoFaces), level);
    fetchedLevel = level;
    return vec3(sampleHermite(0, grid, direction).value, sampleHermite(1, grid, direction).value, sampleHermite(2, grid, direction).value);
}

vec3 surfaceColor(vec3 direction, float radius, float footprint) {
    if (albedoLevelCount == 0) {
        float place = 255.0 * clamp(radius * body.rampEncoding.x + body.rampEncoding.y, 0.0, 1.0);
        return mix(body.ramp[int(place)].rgb, body.ramp[min(int(place) + 1, 255)].rgb, fract(place));
    }
    float level = min(mipLevel(albedoResolution, footprint), float(albedoLevelCount - 1));
    vec3 stored = mix(sampleAlbedo(int(level), direction), sampleAlbedo(min(int(level) + 1, albedoLevelCount - 1), direction), fract(level));
    return clamp(stored * body.albedoScale + body.albedoOffset, 0.0, 1.0);
}

void main() {
    SphermiteRay ray = clipToSphere(pixelRay(sphere), 1.0);
    ray = clipToSlab(clipToSlab(clipToSlab(ray, slabs[0]), slabs[1]), slabs[2]);
    if (!(ray.start < ray.end)) {
        discard;
    }
    // One level for the whole body, by its nearest point, so that its surface has no cracks.
    float footprint = pixelWidth(max(-sphere.z - sphere.w, 0.0)) / sphere.w;
    float level = min(body.fixedLevel < 0.0 ? mipLevel(resolution, footprint) : body.fixedLevel, float(levelCount - 1));
    radiusEncoding = body.radiusEncoding;
    fineLevel = int(level);
    // A blend costs two lookups, so a chosen level fades into the next only over the last fifth of its range.
    coarseShare = body.fixedLevel < 0.0 ? max(5.0 * fract(level) - 4.0, 0.0) : fract(level);

    SphermiteRay local = SphermiteRay(ray.origin * localToView, ray.direction * localToView, ray.start, ray.end);
    SphermiteRay water = clipToSphere(local, body.seaRadius);
    bool reachesSea = hasSea && water.start < water.end;
    local.end = reachesSea ? water.start : local.end;
    SphermiteHit hit = castBody(local, isSteep);
    if (!hit.found && !reachesSea) {
        discard;
    }
    bool isSea = hasSea && !hit.found;
    float t = isSea ? water.start : hit.t;
    vec3 position = local.origin + t * local.direction;
    vec3 up = normalize(position);
    vec3 normal = isSea ? up : radialNormal(hit.direction, hit.radius);
    float ground = hit.radius.value;

    vec3 sun = rotateToView(view.towardSun) * localToView;
    float light = max(dot(normal, sun), 0.0);
    if (shadows && light > 0.0) {
        // Starting a little off the surface keeps it from shading itself.
        vec3 start = position + (2e-5 + 0.01 / float(radiusGrid(fineLevel).resolution)) * normal;
        light = castBody(SphermiteRay(start, sun, 0.0, 2.0), true).found ? 0.0 : light;
    }
    vec3 color = shadeInSunlight(surfaceColor(up, ground, footprint), normal, local.direction, sun, light, isSea);
    writeHit(sphere.z + sphere.w * (ray.origin.z + t * ray.direction.z), localToView * normal, color);
}
