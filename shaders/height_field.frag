#version 450
#define GRID_3D 0
#include "common/grid.glsl"
