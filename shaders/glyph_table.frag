#version 450
#define EXACT false
#include "common/glyph.glsl"
