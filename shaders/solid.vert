#version 450
#include "common/glyph_constants.glsl"
#include "common/billboard_vertex.glsl"
