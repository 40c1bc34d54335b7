// One whole lookup in a cube map for each filter. A direction need not be unit length.
#ifndef SPHERMITE_MAP_CUBE_SAMPLERS_GLSL
#define SPHERMITE_MAP_CUBE_SAMPLERS_GLSL

#include "../filter/bicubic.glsl"
#include "../filter/bilinear.glsl"
#include "../filter/differences.glsl"
#include "../filter/fast_bicubic.glsl"
#include "../filter/hermite.glsl"
#include "../filter/nearest.glsl"
#include "../layout/cube_grid.glsl"

// Value and gradient from four fetches of a `Hermite` table.
SphermiteSample sampleHermite(int map, SphermiteCubeGrid grid, vec3 direction) {
    SphermiteCubePoint point = cubeChart(direction);
    return cubeSample(grid, point, hermiteFilter(map, grid.side, cubePosition(grid, point)));
}

// Catmull-Rom from 16 fetches of a `Bicubic` table.
SphermiteSample sampleBicubic(int map, SphermiteCubeGrid grid, vec3 direction) {
    SphermiteCubePoint point = cubeChart(direction);
    return cubeSample(sphermiteWithRoom(grid, 3), point, bicubicFilter(map, grid.side, cubePosition(grid, point)));
}

// The cubic B-spline from 12 bilinear fetches of a `FastBicubic` table.
SphermiteSample sampleFastBicubic(int map, SphermiteCubeGrid grid, vec3 direction) {
    SphermiteCubePoint point = cubeChart(direction);
    return cubeSample(sphermiteWithRoom(grid, 3), point, fastBicubicFilter(map, grid.side, cubePosition(grid, point)));
}

// From four fetches of a `Bilinear` table.
SphermiteSample sampleBilinear(int map, SphermiteCubeGrid grid, vec3 direction) {
    SphermiteCubePoint point = cubeChart(direction);
    return cubeSample(grid, point, bilinearFilter(map, grid.side, cubePosition(grid, point)));
}

// The nearest texel of a `Nearest` table, with slopes from its four neighbours.
SphermiteSample sampleNearest(int map, SphermiteCubeGrid grid, vec3 direction) {
    SphermiteCubePoint point = cubeChart(direction);
    return cubeSample(sphermiteWithRoom(grid, 2), point, nearestFilter(map, grid.side, cubePosition(grid, point)));
}

// As sampleBicubic, with the gradient by finite differences.
SphermiteSample sampleBicubicDifferences(int map, SphermiteCubeGrid grid, vec3 direction) {
    SphermiteCubePoint point = cubeChart(direction);
    return cubeSample(sphermiteWithRoom(grid, 4), point, sphermiteBicubicDifferences(map, grid.side, cubePosition(grid, point)));
}

vec3 sphermiteFastBicubicDifferences(int map, int side, SphermitePlanePoint point) {
    return vec3(fastBicubicFilter(map, side, point).x,
                fastBicubicFilter(map, side, sphermiteMoved(point, 0.5, 0.0)).x - fastBicubicFilter(map, side, sphermiteMoved(point, -0.5, 0.0)).x,
                fastBicubicFilter(map, side, sphermiteMoved(point, 0.0, 0.5)).x - fastBicubicFilter(map, side, sphermiteMoved(point, 0.0, -0.5)).x);
}

// As sampleFastBicubic, with the gradient by finite differences.
SphermiteSample sampleFastBicubicDifferences(int map, SphermiteCubeGrid grid, vec3 direction) {
    SphermiteCubePoint point = cubeChart(direction);
    return cubeSample(sphermiteWithRoom(grid, 4), point, sphermiteFastBicubicDifferences(map, grid.side, cubePosition(grid, point)));
}

float sphermiteFetchMoved(int map, SphermitePlanePoint point, float x, float y) {
    return sphermiteFetchBilinear(map, point.position + vec2(x, y), point.layer);
}

vec3 sphermiteBilinearDifferences(int map, int side, SphermitePlanePoint point) {
    return vec3(sphermiteFetchBilinear(map, point.position, point.layer),
                sphermiteFetchMoved(map, point, 0.5, 0.0) - sphermiteFetchMoved(map, point, -0.5, 0.0),
                sphermiteFetchMoved(map, point, 0.0, 0.5) - sphermiteFetchMoved(map, point, 0.0, -0.5));
}

// From five bilinear fetches of a `Bilinear` table, with the gradient by finite differences.
SphermiteSample sampleBilinearDifferences(int map, SphermiteCubeGrid grid, vec3 direction) {
    SphermiteCubePoint point = cubeChart(direction);
    vec3 filtered = sphermiteBilinearDifferences(map, grid.side, cubePosition(grid, point));
    return cubeSample(sphermiteWithRoom(grid, 2), point, sphermiteOrNan3(sphermiteIsDirection(direction), filtered));
}

// Defines the lookup `name` for a filter of your own.
#define SPHERMITE_CUBE_SAMPLER(name, planeFilter) SphermiteSample name(int map, SphermiteCubeGrid grid, vec3 direction) { SphermiteCubePoint point = cubeChart(direction); return cubeSample(grid, point, planeFilter(map, grid.side, cubePosition(grid, point))); }

#endif
