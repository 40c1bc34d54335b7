#version 450
#define EXACT true
#include "common/glyph.glsl"
