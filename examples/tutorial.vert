// A sphere of six faces with 48 x 48 quads each, and no vertex buffer, pushed out to the table's radius.
#version 450
#extension GL_GOOGLE_include_directive : require
#include "tutorial.glsl"
layout(location = 0) out vec3 direction;

const int quads = 48;
const vec2 corners[6] = {{0, 0}, {1, 0}, {0, 1}, {0, 1}, {1, 0}, {1, 1}};

void main() {
    int quad = gl_VertexIndex / 6;
    vec2 uv = (vec2(quad % quads, quad / quads) + corners[gl_VertexIndex % 6]) * 2.0 / quads - 1.0;
    direction = normalize(cubeDirection(gl_InstanceIndex, uv.x, uv.y));
    vec3 position = radiusToward(direction).value * direction;
    gl_Position = vec4(position.x, -position.y, 0.5 - 0.5 * position.z, 1.0);
}
