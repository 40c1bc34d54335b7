// Ray casts one SH glyph. Its table holds the function divided by the bounding radius.
// EXACT is 1 or 0. Separate shaders keep each small, which shortens the driver's compile.
#include "glyph_constants.glsl"

#include "fragment.glsl"
#include "methods.glsl"
#define BILLBOARD_HAS_TILE
#define BILLBOARD_STORAGE in
#include "billboard.glsl"
#include "glyph_shading.glsl"

layout(constant_id = 4) const int resolution = 8;
layout(constant_id = 5) const int tileWidth = 9;
layout(constant_id = 6) const int tileHeight = 27;
layout(constant_id = 9) const bool drawsNegative = false;
#ifdef EVEN_DEGREE_8
const int degree = 8, polynomialTexels = 13;
const bool even = true, isPolynomial = true;
#else
layout(constant_id = 7) const int degree = 8;
layout(constant_id = 8) const bool even = true;
layout(constant_id = 10) const int polynomialTexels = 0; // How many are kept in registers: all, or none.
layout(constant_id = 11) const bool isPolynomial = false; // Else the tile holds plain coefficients.
#endif

// A tile holds one glyph's faces, one below the other.
layout(set = 0, binding = 0) uniform sampler2D atlas;

ivec2 tileOrigin;
#include "polynomial_registers.glsl"

vec4 sphermiteFetchTexel(int map, ivec3 texel) {
    return texelFetch(atlas, tileOrigin + ivec2(texel.x, texel.z * tileWidth + texel.y), 0);
}

float sphermiteFetchValue(int map, ivec3 texel) {
    return sphermiteFetchTexel(map, texel).x;
}

vec2 placeInAtlas(vec2 position, int layer) {
    return (vec2(tileOrigin + ivec2(0, layer * tileWidth)) + 0.5 + position) / vec2(textureSize(atlas, 0));
}

float sphermiteFetchBilinear(int map, vec2 position, int layer) {
    return textureLod(atlas, placeInAtlas(position, layer), 0.0).x;
}

vec4 sphermiteGatherValues(int map, vec2 position, int layer) {
    return textureGather(atlas, placeInAtlas(position, layer));
}

float sphermiteFetchShCoefficient(int map, int index) {
    return sphermiteFetchTexel(map, ivec3(index >> 2, 0, 0))[index & 3];
}

SphermiteCubeGrid grid() {
    return SphermiteCubeGrid(resolution, tileWidth, even ? 3 : 6);
}

SphermiteSample sphermiteSampleSurface(int surface, vec3 direction) {
#if defined(TURNED)
    return sampleInPlane(direction);
#elif EXACT
    if (isPolynomial) {
        if (polynomialTexels == 0) {
            // This adds zero, which no compiler can know. Mesa 25 would else hoist every fetch out of the march, and spill.
            tileOrigin.x += int(direction.x > 2.0);
        }
        return sphermiteSumPolynomial(surface, degree, even, direction);
    }
    return sampleSh(surface, degree, even, direction);
#else
    return sampleAnalytic(surface, grid(), direction);
#endif
}

void main() {
    SphermiteRay ray = clipToSphere(pixelRay(sphere), 1.0);
    ray = clipToSlab(clipToSlab(clipToSlab(ray, slabs[0]), slabs[1]), slabs[2]);
    if (!(ray.start < ray.end)) {
        discard;
    }
    SphermiteRay inTable = SphermiteRay(ray.origin * localToView, ray.direction * localToView, ray.start, ray.end);
#ifdef TURNED
    enterPlane(inTable);
#else
    tileOrigin = tile * ivec2(tileWidth, tileHeight);
    if (EXACT == 1 && polynomialTexels > 0) {
        LOAD_POLYNOMIAL
    }
#endif

    // A glyph under two pixels in radius shows no detail: take long steps, and refine once.
    SphermiteMarch march = marchSettings(degree, 1.0, drawsNegative);
    if (sphere.w < 2.0 * view.supersampling * pixelWidth(-sphere.z)) {
        march.step *= 1.6;
        march.slack = 0.0;
        march.tolerance = 0.05;
    }
    SphermiteHit hit = sphermiteMarchRadially(0, inTable, march);
    if (!hit.found) {
        discard;
    }
#if defined(TURNED)
    hit.radius.gradient += gradientAcrossPlane(hit.direction);
#elif !EXACT
    if (differences) {
        hit.radius.gradient = sampleDifferences(0, grid(), hit.direction).gradient;
    }
#endif
    vec3 normal = localToView * radialNormal(hit.direction, hit.radius);
    vec3 surfaceColor = albedo(rotateToWorld(localToView * hit.direction), hit.radius.value);
    writeHit(sphere.z + sphere.w * (ray.origin.z + hit.t * ray.direction.z), normal,
             shade(surfaceColor, normal, -ray.direction, hit.radius.value));
}
