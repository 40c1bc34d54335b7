// Texels on the faces of a cube. It serves both `Cube` and `PaddedCube`.
#ifndef SPHERMITE_LAYOUT_CUBE_GRID_GLSL
#define SPHERMITE_LAYOUT_CUBE_GRID_GLSL

#include "../filter/plane.glsl"
#include "cube_chart.glsl"

// The cells along a face's edge (N), the texels along a layer's edge, and the layers: 6, or 3 for an even function.
// The side is at least N + 1, as in a Hermite `Cube`. Nearest needs N + 2 and bicubic N + 3, and differences one more.
struct SphermiteCubeGrid {
    int resolution;
    int side;
    int faces;
};

bool sphermiteIsGrid(SphermiteCubeGrid grid) {
    return grid.resolution >= 1 && grid.side > grid.resolution && (grid.faces == 3 || grid.faces == 6);
}

// `grid`, if its side exceeds its resolution by as many texels as a filter reads. Else one that gives NaN.
SphermiteCubeGrid sphermiteWithRoom(SphermiteCubeGrid grid, int texels) {
    return SphermiteCubeGrid(grid.side >= grid.resolution + texels ? grid.resolution : 0, grid.side, grid.faces);
}

// The grid of a mip level, from that of level 0.
SphermiteCubeGrid mipGrid(SphermiteCubeGrid grid, int level) {
    int side = sphermiteMipSide(grid.side, level);
    return SphermiteCubeGrid(side - (grid.side - grid.resolution), side, grid.faces);
}

// Where a point of the cube lies among the texels.
SphermitePlanePoint cubePosition(SphermiteCubeGrid grid, SphermiteCubePoint point) {
    return SphermitePlanePoint(point.axis + (point.sign < 0.0 ? grid.faces - 3 : 0),
                               point.uv * (0.5 * float(grid.resolution)) + 0.5 * float(grid.side - 1));
}

// Turns a filter's result at cubePosition(grid, point) into a sample on the sphere.
SphermiteSample cubeSample(SphermiteCubeGrid grid, SphermiteCubePoint point, vec3 filtered) {
    bool isValid = sphermiteIsGrid(grid);
    vec2 slopes = filtered.yz * sphermiteOrNan(isValid, 0.5 * float(grid.resolution));
    return SphermiteSample(sphermiteOrNan(isValid, filtered.x), cubeGradient(point, slopes.x, slopes.y));
}

#endif
