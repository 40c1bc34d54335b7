#version 450
#extension GL_GOOGLE_include_directive : require
#include "sphermite/sphermite.glsl"
layout(binding = 0) uniform sampler2DArray table;
layout(location = 0) in vec3 direction;
layout(location = 0) out vec4 color;

vec4 sphermiteFetchTexel(int map, ivec3 texel) { return texelFetch(table, texel, 0); }

void main() {
    SphermiteSample s = sampleHermite(0, SphermiteCubeGrid(16, 17, 6), direction); // N, N + 1, faces
    color = vec4(s.gradient, s.value);
}
