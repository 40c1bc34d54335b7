// Bakes the table on the device: one invocation for each texel.
#version 450
#extension GL_GOOGLE_include_directive : require
#include "sphermite/bake/one_pass.glsl"
layout(local_size_x = 8, local_size_y = 8) in;
layout(binding = 0, rgba32f) writeonly uniform image2DArray table;
layout(push_constant) uniform Frame { float time; };

float sphermiteFunction(int map, vec3 d) {
    return 0.8 + 0.1 * sin(7.0 * d.x + time) * cos(6.0 * d.y) * cos(5.0 * d.z);
}

void main() {
    int side = imageSize(table).x;
    ivec3 texel = ivec3(gl_GlobalInvocationID);
    if (texel.x < side && texel.y < side) {
        imageStore(table, texel, bakeHermiteTexel(0, SphermiteCubeGrid(side - 1, side, 6), texel));
    }
}
