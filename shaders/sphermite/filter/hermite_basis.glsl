// Hermite interpolation in one variable.
#ifndef SPHERMITE_FILTER_HERMITE_BASIS_GLSL
#define SPHERMITE_FILTER_HERMITE_BASIS_GLSL

#include "../types.glsl"

// (value, slope) of the cubic on [0, 1] with these values and slopes at its ends.
vec2 hermiteCurve(float value0, float slope0, float value1, float slope1, float t) {
    float rise = value1 - value0;
    float bend = rise - slope0;
    float cubic = (slope1 - rise) - bend;
    float inner = cubic * t + (bend - cubic);
    float outer = inner * t + slope0;
    return vec2(outer * t + value0, (cubic * t + inner) * t + outer);
}

// Column `end` holds the weights of the value and of the first two derivatives at t = end.
struct SphermiteHermiteWeights {
    mat2x3 value;
    mat2x3 slope;
};

// On [0, 1], for order 0, 1 or 2. Derivatives above the order get the weight zero.
SphermiteHermiteWeights hermiteBasis(int order, float t) {
    float s = 1.0 - t, both = s * t;
    // Early returns here crash the optimiser of glslc 2023.2.
    SphermiteHermiteWeights weights = SphermiteHermiteWeights(mat2x3(s, 0.0, 0.0, t, 0.0, 0.0), mat2x3(-1.0, 0.0, 0.0, 1.0, 0.0, 0.0));
    if (order == 1) {
        float rise = t * t * (3.0 - 2.0 * t);
        weights = SphermiteHermiteWeights(mat2x3(1.0 - rise, both * s, 0.0, rise, -both * t, 0.0),
                                          mat2x3(-6.0 * both, s - 3.0 * both, 0.0, 6.0 * both, t - 3.0 * both, 0.0));
    } else if (order == 2) {
        float rise = t * t * t * (10.0 + t * (6.0 * t - 15.0));
        float square = both * both;
        weights = SphermiteHermiteWeights(
            mat2x3(1.0 - rise, both * s * s * (1.0 + 3.0 * t), 0.5 * square * s, rise, -both * t * t * (1.0 + 3.0 * s), 0.5 * square * t),
            mat2x3(-30.0 * square, s * s * (1.0 + t * (2.0 - 15.0 * t)), both * s * (1.0 - 2.5 * t),
                   30.0 * square, t * t * (1.0 + s * (2.0 - 15.0 * s)), -both * t * (1.0 - 2.5 * s)));
    } else if (order != 0) {
        vec3 missing = vec3(sphermiteOrNan(order == 2, t));
        weights = SphermiteHermiteWeights(mat2x3(missing, missing), mat2x3(missing, missing));
    }
    return weights;
}

#endif
