// One whole lookup for each filter: SphermiteSample sampleHermite(int map, SphermiteCubeGrid grid, vec3 direction)
#ifndef SPHERMITE_MAP_CUBE_SAMPLERS_GLSL
#define SPHERMITE_MAP_CUBE_SAMPLERS_GLSL

#include "../filter/bicubic.glsl"
#include "../filter/bilinear.glsl"
#include "../filter/differences.glsl"
#include "../filter/fast_bicubic.glsl"
#include "../filter/hermite.glsl"
#include "../filter/nearest.glsl"
#include "../layout/cube_grid.glsl"

#define SPHERMITE_CUBE_SAMPLER(name, planeFilter) \
    SphermiteSample name(int map, SphermiteCubeGrid grid, vec3 direction) { \
        SphermiteCubePoint point = cubeChart(direction); \
        return cubeSample(grid, point, planeFilter(map, grid.side, cubePosition(grid, point))); \
    }

vec3 sphermiteHardwareBilinear(int map, int side, SphermitePlanePoint point) {
    return vec3(sphermiteFetchBilinear(map, point.position, point.layer), 0.0, 0.0);
}

SPHERMITE_DIFFERENCES(sphermiteFastBicubicDifferences, fastBicubicFilter)
SPHERMITE_DIFFERENCES(sphermiteBilinearDifferences, sphermiteHardwareBilinear)

SPHERMITE_CUBE_SAMPLER(sampleHermite, hermiteFilter)
SPHERMITE_CUBE_SAMPLER(sampleBicubic, bicubicFilter)
SPHERMITE_CUBE_SAMPLER(sampleFastBicubic, fastBicubicFilter)
SPHERMITE_CUBE_SAMPLER(sampleBilinear, bilinearFilter)
SPHERMITE_CUBE_SAMPLER(sampleNearest, nearestFilter)
SPHERMITE_CUBE_SAMPLER(sampleBicubicDifferences, sphermiteBicubicDifferences)
SPHERMITE_CUBE_SAMPLER(sampleFastBicubicDifferences, sphermiteFastBicubicDifferences)
SPHERMITE_CUBE_SAMPLER(sampleBilinearDifferences, sphermiteBilinearDifferences)

#endif
