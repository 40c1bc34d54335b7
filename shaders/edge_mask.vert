// One quad over the whole target, at the depth that hides everything.
#version 450

layout(push_constant) uniform Mask { float nearestDepth; };

void main() {
    gl_Position = vec4(2.0 * vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1) - 1.0, nearestDepth, 1.0);
}
