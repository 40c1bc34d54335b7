// Spherical Fibonacci points and their inverse, for any count up to 2^24, or 2^23 on a hemisphere. It needs no
// fused multiply-add, no NaN and no built-in trigonometry. layout/fibonacci_points.hpp explains the method.
#ifndef SPHERMITE_LAYOUT_FIBONACCI_POINTS_GLSL
#define SPHERMITE_LAYOUT_FIBONACCI_POINTS_GLSL

#include "../types.glsl"

// Up to 2^24 points on the sphere, or 2^23 on its upper half.
struct SphermiteFibonacciSet {
    int count;
    bool hemisphere;
};

// index / phi modulo 1, from -1/2 to 1/2, in 32-bit fixed point. The second term holds the constant's further bits.
float sphermiteGoldenTurns(int index) {
    return float(int(uint(index) * 0x9e3779b9u + uint(float(index) * 0.49723029))) * (1.0 / 4294967296.0);
}

vec2 sphermiteAroundCircle(float turns) {
    float size = abs(turns);
    vec2 x = 6.28318531 * vec2(0.25 - size, min(size, 0.5 - size));
    vec2 sum = vec2(1.0);
    for (int power = 13; power > 1; power -= 2) {
        sum = 1.0 - sum * (x * x * (1.0 / float(power * (power - 1))));
    }
    return x * sum * vec2(1.0, turns < 0.0 ? -1.0 : 1.0);
}

float sphermiteTurnsOf(vec2 p) {
    float large = max(max(abs(p.x), abs(p.y)), 1e-30);
    float small = min(abs(p.x), abs(p.y));
    float t = (small - 0.41421356 * large) / (large + 0.41421356 * small);
    float sum = 0.0;
    for (int power = 15; power > 0; power -= 2) {
        sum = 0.15915494 / float(power) - sum * (t * t);
    }
    float turns = 0.0625 + t * sum;
    turns = abs(p.y) > abs(p.x) ? 0.25 - turns : turns;
    turns = p.x < 0.0 ? 0.5 - turns : turns;
    return p.y < 0.0 ? -turns : turns;
}

int sphermiteOnSphere(SphermiteFibonacciSet set) {
    return set.hemisphere ? 2 * set.count : set.count;
}

bool sphermiteIsSet(SphermiteFibonacciSet set) {
    return set.count >= 1 && set.count <= (set.hemisphere ? 8388608 : 16777216);
}

vec3 sphermiteFibonacciPoint(SphermiteFibonacciSet set, uint index) {
    int mirrored = sphermiteOnSphere(set) - 1 - int(index);
    float drop = (float(min(int(index), mirrored)) + 0.5) * (2.0 / float(sphermiteOnSphere(set)));
    return vec3(sqrt(max(drop * (2.0 - drop), 0.0)) * sphermiteAroundCircle(sphermiteGoldenTurns(int(index))),
                mirrored < int(index) ? drop - 1.0 : 1.0 - drop);
}

// The unit direction of a point. They run from +z down.
vec3 fibonacciPoint(SphermiteFibonacciSet set, uint index) {
    return sphermiteOrNan3(sphermiteIsSet(set) && index < uint(set.count), sphermiteFibonacciPoint(set, index));
}

// The candidates around a direction: candidate s has the index first + dot(steps, (s % window, s / window)), which
// may lie outside the set.
struct SphermiteNeighbours {
    int first;
    ivec2 steps;
    int window;
};

SphermiteNeighbours sphermiteNeighbours(SphermiteFibonacciSet set, vec3 unit, int window) {
    int total = sphermiteOnSphere(set);
    float ringSquare = dot(unit.xy, unit.xy);
    int zone = clamp(int(log2(max(ringSquare * 7.02481473 * float(total), 1.0)) * 0.72021005), 2, 20);
    bool south = unit.z < 0.0;
    if (zone < 5 || total <= 16) {
        return SphermiteNeighbours(south ? total - 16 : 0, ivec2(1, 4), 4);
    }
    float power = exp2(float(zone) * 0.69424191);
    vec2 steps = floor(power * vec2(0.44721360, 0.72360680) + 0.5);
    float fromPole = ringSquare / (1.0 + abs(unit.z)) * (0.5 * float(total));
    int base = south ? total - 1 - int(fromPole) : int(fromPole);
    float indexOffset = (south ? -1.0 : 1.0) * (fract(fromPole) - 0.5);
    float turnOffset = sphermiteTurnsOf(unit.xy) - sphermiteGoldenTurns(base);
    turnOffset = ((zone & 1) == 0 ? 1.0 : -1.0) * (turnOffset - floor(turnOffset + 0.5));
    ivec2 cell = ivec2(floor(indexOffset / power * vec2(0.61803399, 1.0) + turnOffset * vec2(-steps.y, steps.x) + 1.0 - 0.5 * float(window)));
    return SphermiteNeighbours(base + cell.x * int(steps.x) + cell.y * int(steps.y), ivec2(steps), window);
}

int sphermiteNeighbour(SphermiteNeighbours around, int slot) {
    // Exact for windows up to 4, and far cheaper than an integer division.
    int row = int((float(slot) + 0.5) / float(around.window));
    return around.first + (slot - row * around.window) * around.steps.x + row * around.steps.y;
}

// The index of the point that is nearest to a direction. On a hemisphere the sign of z is dropped.
uint fibonacciNearest(SphermiteFibonacciSet set, vec3 direction) {
    vec3 unit = sphermiteUnit(vec3(direction.xy, set.hemisphere ? abs(direction.z) : direction.z));
    SphermiteNeighbours around = sphermiteNeighbours(set, unit, set.hemisphere ? 4 : 2);
    uint best = 0u;
    float least = 8.0;
    for (int slot = 0; slot < around.window * around.window; ++slot) {
        uint index = uint(clamp(sphermiteNeighbour(around, slot), 0, set.count - 1));
        vec3 offset = sphermiteFibonacciPoint(set, index) - unit;
        best = dot(offset, offset) < least ? index : best;
        least = min(least, dot(offset, offset));
    }
    return best;
}

#endif
