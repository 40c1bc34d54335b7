#version 450
#include "common/billboard_vertex.glsl"
