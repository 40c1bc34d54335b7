// Whole lookups in a cube map by gathers.
// Include this file by its name: sphermite.glsl leaves it out, so that it cannot collide with a sampleBSpline of your own.
#ifndef SPHERMITE_MAP_GATHER_SAMPLERS_GLSL
#define SPHERMITE_MAP_GATHER_SAMPLERS_GLSL

#include "../filter/gather.glsl"
#include "cube_samplers.glsl"

// What sampleBicubic gives, from four gathers.
SphermiteSample sampleBicubicGather(int map, SphermiteCubeGrid grid, vec3 direction) {
    SphermiteCubePoint point = cubeChart(direction);
    return cubeSample(sphermiteWithRoom(grid, 3), point, bicubicGatherFilter(map, grid.side, cubePosition(grid, point)));
}

// The cubic B-spline with exact weights, from four gathers of a `FastBicubic` table.
SphermiteSample sampleBSpline(int map, SphermiteCubeGrid grid, vec3 direction) {
    SphermiteCubePoint point = cubeChart(direction);
    return cubeSample(sphermiteWithRoom(grid, 3), point, bSplineFilter(map, grid.side, cubePosition(grid, point)));
}

// What sampleBilinear gives, from one gather.
SphermiteSample sampleBilinearGather(int map, SphermiteCubeGrid grid, vec3 direction) {
    SphermiteCubePoint point = cubeChart(direction);
    return cubeSample(grid, point, bilinearGatherFilter(map, grid.side, cubePosition(grid, point)));
}

#endif
