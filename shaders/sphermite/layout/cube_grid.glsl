// Texels on the faces of a cube. It serves both `Cube` and `PaddedCube`.
#ifndef SPHERMITE_LAYOUT_CUBE_GRID_GLSL
#define SPHERMITE_LAYOUT_CUBE_GRID_GLSL

#include "../filter/plane.glsl"
#include "cube_chart.glsl"

// The three numbers of `layout.grid<Filter>()`.
struct SphermiteCubeGrid {
    int resolution;
    int side;
    int faces;
};

// The grid of a mip level, from that of level 0.
SphermiteCubeGrid mipGrid(SphermiteCubeGrid grid, int level) {
    int side = grid.side >> level;
    return SphermiteCubeGrid(side - (grid.side - grid.resolution), side, grid.faces);
}

SphermitePlanePoint cubePosition(SphermiteCubeGrid grid, SphermiteCubePoint point) {
    return SphermitePlanePoint(point.axis + (point.sign < 0.0 ? grid.faces - 3 : 0),
                               point.uv * (0.5 * float(grid.resolution)) + 0.5 * float(grid.side - 1));
}

// Turns a filter's result at cubePosition(grid, point) into a sample on the sphere.
SphermiteSample cubeSample(SphermiteCubeGrid grid, SphermiteCubePoint point, vec3 filtered) {
    vec2 slopes = filtered.yz * (0.5 * float(grid.resolution));
    return SphermiteSample(filtered.x, cubeGradient(point, slopes.x, slopes.y));
}

#endif
