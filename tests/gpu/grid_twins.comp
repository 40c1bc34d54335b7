// Runs the grid functions for grid_test.cpp. The format is not a constant here, so one pipeline takes them all.
#version 450
#include "sphermite/grid/cast.glsl"
layout(local_size_x = 8) in;

struct Header {
    ivec4 format; // Order, storage, outside and dimension.
    ivec4 cells;  // And in w the texels in a row.
    vec4 low, high, encoding;
};
layout(binding = 0, std430) readonly buffer Table { Header header; vec4 texels[]; };
layout(binding = 1, std430) readonly buffer Inputs { vec4 inputs[]; };
layout(binding = 2, std430) writeonly buffer Results { mat4 results[]; };

vec4 sphermiteFetchNode(int id, ivec3 texel) {
    return texels[(texel.z * (header.cells.y + 1) + texel.y) * header.cells.w + texel.x];
}

void main() {
    vec4 given = inputs[gl_GlobalInvocationID.x];
    SphermiteGrid grid = SphermiteGrid(header.format.x, header.format.y, header.format.z, header.cells.xyz, header.low.xyz, header.high.xyz,
                                       header.encoding.xy, header.encoding.z);
    SphermiteSample s = header.format.w == 3 ? sampleGrid(0, grid, given.xyz) : sampleGrid(0, grid, given.xy);
    SphermiteHermiteWeights weights = hermiteBasis(2, given.x);
    SphermiteRay ray = clipToBox(SphermiteRay(given.xyz, vec3(0.48, -0.6, 0.64), -9.0, 9.0), vec3(-2.0, -3.0, -4.0), vec3(3.0));
    results[gl_GlobalInvocationID.x] = mat4(s.gradient, s.value, unpackGradient(given.w), safeStep(0.3, given.y, 2.0),
                                            unpackSlopes(given.w), ray.start, ray.end, weights.value[0].yz, weights.slope[1].xz);
}
