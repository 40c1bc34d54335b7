// The commonest glyph, folded beforehand. That saves a driver most of its compile.
#version 450
#define EXACT 1
#define EVEN_DEGREE_8
#include "common/glyph.glsl"
