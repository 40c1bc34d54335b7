// Every function but those of map/gather_samplers.glsl and layout/lat_lon.glsl.
// You define only the fetches that the functions you call need.
#ifndef SPHERMITE_SPHERMITE_GLSL
#define SPHERMITE_SPHERMITE_GLSL

#include "bake/mip_texels.glsl"
#include "bake/sh_texel.glsl"
#include "bake/two_passes.glsl"
#include "grid/cast.glsl"
#include "layout/fibonacci.glsl"
#include "layout/native_cube.glsl"
#include "layout/octahedral.glsl"
#include "map/cube_samplers.glsl"
#include "map/mip_chain.glsl"
#include "map/view.glsl"
#include "probe/probe.glsl"
#include "ray/cast_bounded.glsl"
#include "sh/direct.glsl"

#endif
