// What every filter shares. A filter returns vec3(value, slope per texel in x, slope per texel in y).
#ifndef SPHERMITE_FILTER_PLANE_GLSL
#define SPHERMITE_FILTER_PLANE_GLSL

#include "../types.glsl"

// A position on one layer of a table, in texels: texel (i, j) sits at vec2(i, j).
struct SphermitePlanePoint {
    int layer;
    vec2 position;
};

// You define the fetches that your filters use, before or after this include. `map` is any number of yours that
// tells maps apart; it comes back unchanged. `texel` is (x, y, layer), and always in range.

// Hermite: texelFetch(array, texel, 0), or buffer[(texel.z * side + texel.y) * side + texel.x].
vec4 sphermiteFetchTexel(int map, ivec3 texel);
// Nearest, bilinear and bicubic: the same for a table of one number per texel.
float sphermiteFetchValue(int map, ivec3 texel);
// Fast bicubic, and bilinear with differences: textureLod(array, vec3((position + 0.5) / side, layer), 0.0).r
float sphermiteFetchBilinear(int map, vec2 position, int layer);

// floor(position) held to [first, last]. The clamp is on integers, so it holds for NaN too.
ivec2 sphermiteCell(vec2 position, int first, int last) {
    return clamp(ivec2(position), first, last);
}

// The same as a float, for a sampler, which keeps any position in bounds by itself.
vec2 sphermiteWholeCell(vec2 position, int first, int last) {
    return clamp(floor(position), float(first), float(last));
}

#endif
