// Whole lookups by textureGather, called as those of cube_samplers.glsl are. Include this file by its name:
// sphermite.glsl leaves it out, so that it cannot collide with a sampleBSpline of your own.
#ifndef SPHERMITE_MAP_GATHER_SAMPLERS_GLSL
#define SPHERMITE_MAP_GATHER_SAMPLERS_GLSL

#include "../filter/gather.glsl"
#include "cube_samplers.glsl"

SPHERMITE_CUBE_SAMPLER(sampleBicubicGather, bicubicGatherFilter)
SPHERMITE_CUBE_SAMPLER(sampleBSpline, bSplineFilter)
SPHERMITE_CUBE_SAMPLER(sampleBilinearGather, bilinearGatherFilter)

#endif
