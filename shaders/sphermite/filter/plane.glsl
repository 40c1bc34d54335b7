// What every filter shares. A filter returns (value, slope per texel in x, slope per texel in y).
#ifndef SPHERMITE_FILTER_PLANE_GLSL
#define SPHERMITE_FILTER_PLANE_GLSL

#include "../types.glsl"

// A position on one layer of a table, in texels: texel (i, j) sits at (i, j).
struct SphermitePlanePoint {
    int layer;
    vec2 position;
};

// You define this: the four numbers of texel (x, y, layer), which is in range if the grid is valid. In a buffer it is
// element (texel.z * side + texel.y) * side + texel.x. `map` is any number of yours, and comes back unchanged.
vec4 sphermiteFetchTexel(int map, ivec3 texel);

// You define this: texel (x, y, layer) of a table with one number for each texel. It is in range if the grid is valid.
float sphermiteFetchValue(int map, ivec3 texel);

// You define this: a sampler's linear blend of a table with one number for each texel, at the texture coordinates
// (position + 0.5) / side.
float sphermiteFetchBilinear(int map, vec2 position, int layer);

// The side of a mip level, or 0 if there is no such level.
int sphermiteMipSide(int side, int level) {
    return level >= 0 && level < 31 ? side >> (level & 31) : 0;
}

// floor(position) held to [first, last]. That is done on integers, so it holds for NaN too, and not by clamp, which is
// undefined for a table with no room.
ivec2 sphermiteCell(vec2 position, int first, int last) {
    return max(min(ivec2(position), ivec2(last)), ivec2(first));
}

// The same as a float, for a sampler, which keeps any position in bounds by itself.
vec2 sphermiteWholeCell(vec2 position, int first, int last) {
    return max(min(floor(position), vec2(last)), vec2(first));
}

#endif
