// Every table filter behind one specialisation constant. The numbers match sphermite::vulkan::Method.
#include "../sphermite/map/gather_samplers.glsl"
#include "../sphermite/sphermite.glsl"

const int methodHermite = 0, methodBicubic = 1, methodFastBicubic = 2, methodBilinear = 3, methodNearest = 4, methodExact = 5,
          methodBicubicGather = 6, methodBSpline = 7;
layout(constant_id = 2) const int method = methodHermite;
layout(constant_id = 3) const bool differences = false;

SphermiteSample sampleAnalytic(int map, SphermiteCubeGrid grid, vec3 direction) {
    if (method == methodBicubic) {
        return sampleBicubic(map, grid, direction);
    } else if (method == methodFastBicubic) {
        return sampleFastBicubic(map, grid, direction);
    } else if (method == methodBilinear) {
        return sampleBilinearGather(map, grid, direction);
    } else if (method == methodBicubicGather) {
        return sampleBicubicGather(map, grid, direction);
    } else if (method == methodBSpline) {
        return sampleBSpline(map, grid, direction);
    } else if (method == methodNearest) {
        return sampleNearest(map, grid, direction);
    }
    return sampleHermite(map, grid, direction);
}

// For the three methods that have both kinds of gradient.
SphermiteSample sampleDifferences(int map, SphermiteCubeGrid grid, vec3 direction) {
    if (method == methodBicubic) {
        return sampleBicubicDifferences(map, grid, direction);
    } else if (method == methodFastBicubic) {
        return sampleFastBicubicDifferences(map, grid, direction);
    }
    return sampleBilinearDifferences(map, grid, direction);
}
