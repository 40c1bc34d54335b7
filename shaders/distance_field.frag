#version 450
#define GRID_3D 1
#include "common/grid.glsl"
