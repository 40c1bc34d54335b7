// Stored numbers back to values.
#ifndef SPHERMITE_MAP_VIEW_GLSL
#define SPHERMITE_MAP_VIEW_GLSL

#include "../types.glsl"

// A sample of stored numbers in the map's own units. `encoding` is the map's (scale, offset).
SphermiteSample decodeSample(vec2 encoding, SphermiteSample stored) {
    return SphermiteSample(stored.value * encoding.x + encoding.y, stored.gradient * encoding.x);
}

#endif
