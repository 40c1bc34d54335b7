// Levels of detail. Hardware cannot blend Hermite levels, so sample two and blend them here.
#ifndef SPHERMITE_MAP_MIP_CHAIN_GLSL
#define SPHERMITE_MAP_MIP_CHAIN_GLSL

#include "../types.glsl"

// The level, 0 or more, for a pixel that covers `footprint` radians of a cube map with this resolution.
float mipLevel(int resolution, float footprint) {
    return sphermiteOrNan(resolution >= 1 && sphermiteIsNumber(footprint), log2(max(footprint * float(resolution), 1.0)));
}

// The blend of two levels, with this `share` of the coarser one.
SphermiteSample blendSamples(SphermiteSample fine, SphermiteSample coarse, float share) {
    return SphermiteSample(mix(fine.value, coarse.value, share), mix(fine.gradient, coarse.gradient, share));
}

#endif
