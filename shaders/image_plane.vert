#version 450
#include "common/view.glsl"

layout(location = 0) in vec4 corner; // And in w the distance to set the plane back by.
layout(location = 1) in vec4 across;
layout(location = 2) in vec4 down;
layout(location = 0) out vec3 coordinateAndZ;

void main() {
    vec2 coordinate = vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1);
    vec3 position = pointToView(corner.xyz + coordinate.x * across.xyz + coordinate.y * down.xyz);
    coordinateAndZ = vec3(coordinate, position.z - corner.w);
    gl_Position = viewToClip(position);
}
