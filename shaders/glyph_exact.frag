#version 450
#define EXACT 1
#include "common/glyph.glsl"
