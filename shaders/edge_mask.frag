// Gives all 2 x 2 samples of a smooth pixel the colour at its centre, and leaves those of an edge to their own rays.
#version 450

// The picture by one ray for each pixel, with a border of one pixel.
layout(set = 0, binding = 0) uniform sampler2D centers;
layout(location = 0) out vec4 fragment;

// Where the colour bends by less, the centre is within about a step of 8 bits of the pixel's average.
const float largestSmoothBend = 16.0 / 255.0;

// The square root is close enough to sRGB.
vec4 shownColor(ivec2 pixel) {
    return sqrt(texelFetch(centers, pixel, 0));
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy) / 2 + 1;
    fragment = texelFetch(centers, pixel, 0);
    vec4 twice = 2.0 * sqrt(fragment);
    vec4 across = shownColor(pixel - ivec2(1, 0)) + shownColor(pixel + ivec2(1, 0)) - twice;
    vec4 down = shownColor(pixel - ivec2(0, 1)) + shownColor(pixel + ivec2(0, 1)) - twice;
    if (any(greaterThan(max(abs(across), abs(down)), vec4(largestSmoothBend)))) {
        discard;
    }
}
