#version 450
#extension GL_GOOGLE_include_directive : require
#include "tutorial.glsl"
layout(location = 0) in vec3 direction;
layout(location = 0) out vec4 color;

void main() {
    vec3 normal = radialNormal(normalize(direction), radiusToward(direction));
    float light = max(dot(normal, vec3(-0.48, 0.6, 0.64)), 0.0);
    color = vec4((0.15 + 0.85 * light) * vec3(1.0, 0.8, 0.55), 1.0);
}
