#version 450
#define EXACT 0
#include "common/glyph.glsl"
