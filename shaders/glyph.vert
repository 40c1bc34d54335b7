#version 450
#define BILLBOARD_HAS_TILE
#include "common/glyph_constants.glsl"
#include "common/billboard_vertex.glsl"
