// The GGX BRDF with height-correlated Smith masking, and its directional albedo.
#ifndef SPHERMITE_PROBE_GGX_GLSL
#define SPHERMITE_PROBE_GGX_GLSL

#include "../types.glsl"

// You define this: pair texel.y * 32 + texel.x of the table "ggx-albedo", which is 32 x 17. In C++ it is ggxAlbedoTable().
vec2 sphermiteFetchGgxAlbedo(ivec2 texel);

// D V (n.l), with no Fresnel term, from the cosines between unit vectors.
float ggxReflectance(float normalView, float normalLight, float viewLight, float alpha) {
    float light = max(normalLight, 0.0);
    float square = alpha * alpha;
    float lobe = min((normalView + light) * (normalView + light) / max(2.0 + 2.0 * viewLight, 1e-12), 1.0) * (square - 1.0) + 1.0;
    vec2 cosines = vec2(normalView, light);
    return square * light / (6.28318531 * lobe * lobe * dot(cosines.yx, sqrt(cosines * cosines * (1.0 - square) + square)));
}

// Schlick's (1 - v.h)^5.
float fresnelTail(float viewLight) {
    float rest = 1.0 - sqrt(max(0.5 * viewLight + 0.5, 0.0));
    return (rest * rest) * (rest * rest) * rest;
}

// The directional albedo and its Fresnel tail, for a cosine from 0 to 1 and alpha from 0.2 to 1.
vec2 ggxAlbedo(float normalView, float alpha) {
    vec2 place = vec2(31.0 * sqrt(normalView), 20.0 * (alpha - 0.2));
    ivec2 cell = clamp(ivec2(place), ivec2(0), ivec2(30, 15));
    bool isInTable = normalView >= 0.0 && normalView < 1.01 && alpha > 0.1999 && alpha < 1.0001;
    vec2 t = vec2(place.x, sphermiteOrNan(isInTable, place.y)) - vec2(cell);
    return mix(mix(sphermiteFetchGgxAlbedo(cell), sphermiteFetchGgxAlbedo(cell + ivec2(1, 0)), t.x),
               mix(sphermiteFetchGgxAlbedo(cell + ivec2(0, 1)), sphermiteFetchGgxAlbedo(cell + ivec2(1, 1)), t.x), t.y);
}

#endif
