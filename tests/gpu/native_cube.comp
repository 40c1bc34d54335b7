// Samples a native cube through the device's own filter, for native_cube_test.cpp.
#version 450
#include "sphermite/layout/native_cube.glsl"
layout(local_size_x = 8) in;

// A direction, and the mip level.
layout(binding = 1, std430) readonly buffer Inputs { vec4 inputs[]; };
layout(binding = 2, std430) writeonly buffer Results { vec4 results[]; };
layout(binding = 3) uniform samplerCube table;

vec4 sphermiteFetchCube(int map, vec3 direction) {
    return textureLod(table, direction, inputs[gl_GlobalInvocationID.x].w);
}

void main() {
    SphermiteSample found = sampleNativeCube(0, textureSize(table, 0).x, inputs[gl_GlobalInvocationID.x].xyz);
    results[gl_GlobalInvocationID.x] = vec4(found.gradient, found.value);
}
