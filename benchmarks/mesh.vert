// The baseline for impostors: an indexed mesh, instanced as they are. Indices come from an index buffer, so the
// vertex cache works.
#version 450
#include "common/view.glsl"

layout(location = 0) in vec4 placement;
layout(location = 1) in vec4 rotation;
layout(binding = 0, std430) readonly buffer Vertices { vec4 positionsAndNormals[]; };
layout(location = 0) out vec3 normal;

vec3 rotate(vec3 v) {
    return v + 2.0 * cross(rotation.xyz, cross(rotation.xyz, v) + rotation.w * v);
}

void main() {
    normal = rotate(positionsAndNormals[2 * gl_VertexIndex + 1].xyz);
    gl_Position = viewToClip(pointToView(placement.xyz + placement.w * rotate(positionsAndNormals[2 * gl_VertexIndex].xyz)));
}
