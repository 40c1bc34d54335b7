// Texels on spherical Fibonacci points. Point i is fetched as the texel (i % side, i / side, 0), where `side` is the
// table's width. Mip level k has (side >> k) squared points.
#ifndef SPHERMITE_LAYOUT_FIBONACCI_GLSL
#define SPHERMITE_LAYOUT_FIBONACCI_GLSL

#include "../filter/plane.glsl"
#include "fibonacci_points.glsl"

ivec3 sphermiteFibonacciTexel(int side, int index) {
    return ivec3(index % max(side, 1), index / max(side, 1), 0);
}

// The weight of a candidate and its gradient, both zero beyond one point spacing, with its offset and its texel.
vec4 sphermiteSmoothWeight(int count, int side, vec3 unit, int index, out vec3 offset, out ivec3 texel) {
    int safe = max(min(index, count - 1), 0);
    offset = unit - sphermiteFibonacciPoint(SphermiteFibonacciSet(count, false), uint(safe));
    texel = sphermiteFibonacciTexel(side, safe);
    float density = float(count) * 0.07957747;
    float near = safe == index ? max(1.0 - sqrt(dot(offset, offset) * density), 0.0) : 0.0;
    return vec4(near * near * (3.0 - 2.0 * near), -6.0 * near * density * offset);
}

// A weighted mean and its gradient through the weights, from those of the sum and of the weights alone.
vec4 sphermiteWeightedMean(vec4 sum, vec4 weights) {
    float mean = sum.x / weights.x;
    return vec4(mean, (sum.yzw - mean * weights.yzw) / weights.x);
}

bool sphermiteIsFibonacciTable(int count, int side) {
    return sphermiteIsSet(SphermiteFibonacciSet(count, false)) && side >= 1;
}

SphermiteSample sphermiteTangentSample(vec4 result, vec3 unit) {
    return SphermiteSample(result.x, result.yzw - dot(result.yzw, unit) * unit);
}

// A weighted mean of the points nearby, from a `Smooth` table of `count` points in rows of `side`.
SphermiteSample sampleFibonacciSmooth(int map, int count, int side, vec3 direction) {
    vec3 unit = sphermiteUnit(direction);
    SphermiteNeighbours around = sphermiteNeighbours(SphermiteFibonacciSet(count, false), unit, 3);
    vec4 weights = vec4(0.0), values = vec4(0.0);
    for (int slot = 0; slot < around.window * around.window; ++slot) {
        vec3 offset = vec3(0.0);
        ivec3 texel = ivec3(0);
        vec4 weight = sphermiteSmoothWeight(count, side, unit, sphermiteNeighbour(around, slot), offset, texel);
        if (weight.x > 0.0) {
            weights += weight;
            values += weight * sphermiteFetchValue(map, texel);
        }
    }
    return sphermiteChecked(sphermiteIsFibonacciTable(count, side), sphermiteTangentSample(sphermiteWeightedMean(values, weights), unit));
}

// A weighted mean of the points nearby and their gradients, from a `SmoothGradients` table.
SphermiteSample sampleFibonacciGradients(int map, int count, int side, vec3 direction) {
    vec3 unit = sphermiteUnit(direction);
    SphermiteNeighbours around = sphermiteNeighbours(SphermiteFibonacciSet(count, false), unit, 3);
    vec4 weights = vec4(0.0), values = vec4(0.0);
    mat3x4 gradients = mat3x4(0.0), offsets = mat3x4(0.0);
    for (int slot = 0; slot < around.window * around.window; ++slot) {
        vec3 offset = vec3(0.0);
        ivec3 place = ivec3(0);
        vec4 weight = sphermiteSmoothWeight(count, side, unit, sphermiteNeighbour(around, slot), offset, place);
        if (weight.x > 0.0) {
            vec4 texel = sphermiteFetchTexel(map, place);
            weights += weight;
            values += weight * (texel.x + 0.5 * dot(texel.yzw, offset));
            gradients += mat3x4(weight * texel.y, weight * texel.z, weight * texel.w);
            offsets += mat3x4(weight * offset.x, weight * offset.y, weight * offset.z);
        }
    }
    vec4 result = sphermiteWeightedMean(values, weights);
    for (int axis = 0; axis < 3; ++axis) {
        vec4 gradient = sphermiteWeightedMean(gradients[axis], weights);
        vec4 offset = sphermiteWeightedMean(offsets[axis], weights);
        result += 0.5 * vec4(gradient.x * offset.x, gradient.yzw * offset.x + gradient.x * offset.yzw);
        result[1 + axis] += gradient.x;
    }
    return sphermiteChecked(sphermiteIsFibonacciTable(count, side), sphermiteTangentSample(result, unit));
}

// The nearest point of a `Nearest` table. The gradient is that of the smooth filter, and costs nothing where it goes unused.
SphermiteSample sampleFibonacciNearest(int map, int count, int side, vec3 direction) {
    int index = int(fibonacciNearest(SphermiteFibonacciSet(count, false), direction));
    float value = sphermiteFetchValue(map, sphermiteFibonacciTexel(side, index));
    vec3 gradient = sampleFibonacciSmooth(map, count, side, direction).gradient;
    bool isValid = sphermiteIsFibonacciTable(count, side) && sphermiteIsDirection(sphermiteUnit(direction));
    return sphermiteChecked(isValid, SphermiteSample(value, gradient));
}

#endif
