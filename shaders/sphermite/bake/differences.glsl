// A function's derivatives at a texel, from its values on square rings around it: two on each axis and each diagonal.
// One ring's differences err by the square of its size. The rings' weights cancel that error, to order 4 with two
// rings and to order 8 with four.
#ifndef SPHERMITE_BAKE_DIFFERENCES_GLSL
#define SPHERMITE_BAKE_DIFFERENCES_GLSL

// Per texel of the face.
struct SphermiteDerivatives {
    vec4 hermite; // f, df/dx, df/dy and d2f/dxdy.
    vec3 bend; // The sum of the second derivatives in x and in y, and its slopes.
};

// The eight ways from a texel to its neighbours, in turn.
ivec2 sphermiteWayOf(int tap) {
    int neighbour = (tap % 8 + 5) % 9;
    return ivec2(neighbour % 3, neighbour / 3) - 1;
}

// Adds the value that lies `ring` steps of `spacing` texels away, along `way`. `sum` starts as the middle's value alone.
void sphermiteAddDifference(inout SphermiteDerivatives sum, int rings, float spacing, int ring, ivec2 way, float value) {
    vec4 weights = rings == 2 ? vec4(4.0, -1.0, 0.0, 0.0) / 3.0 : vec4(56.0, -28.0, 8.0, -1.0) / 35.0;
    float weight = weights[ring - 1], reach = float(ring) * spacing;
    float slope = (value - sum.hermite.x) / reach;
    float onAxis = float(way.x * way.y == 0);
    sum.hermite += weight * slope * vec4(0.0, 0.5 * onAxis * vec2(way), 0.25 * float(way.x * way.y) / reach);
    // What the first ring's slopes have over the true ones is their error, and that is the third derivative.
    float excess = (float(ring == 1) - weight) * (0.5 + 1.5 * onAxis) / (spacing * spacing);
    sum.bend += slope * vec3(weight * onAxis / reach, excess * vec2(way));
}

#endif
