#version 450
#define HITS_AT_ANY_DEPTH
#include "common/fragment.glsl"

layout(set = 0, binding = 0) uniform sampler2D image;
layout(location = 0) in vec3 coordinateAndZ;

void main() {
    vec4 texel = textureLod(image, coordinateAndZ.xy, 0.0);
    if (texel.a < 0.5) {
        discard;
    }
    writeHit(coordinateAndZ.z, vec3(0.0, 0.0, 1.0), texel.rgb);
}
