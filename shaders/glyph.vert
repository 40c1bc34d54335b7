#version 450
#define BILLBOARD_HAS_TILE
#include "common/billboard_vertex.glsl"
