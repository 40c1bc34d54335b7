#version 450
layout(location = 0) in vec3 normal;
layout(location = 0) out vec4 color;

void main() {
    color = vec4(vec3(0.02 + 0.6 * max(dot(normalize(normal), vec3(0.6, -0.5, 0.62)), 0.0)), 1.0);
}
