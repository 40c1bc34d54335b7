// One ball of the probe sheet, in a square of the picture.
#version 450
layout(location = 0) in vec4 square;   // Centre and half size, in clip space.
layout(location = 1) in vec4 material; // Method, roughness, F0, and the split sum's level.
layout(location = 0) out vec2 place;
layout(location = 1) flat out vec4 ball;

void main() {
    place = vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1) * 2.0 - 1.0;
    ball = material;
    gl_Position = vec4(square.xy + place * square.zw, 0.5, 1.0);
}
