// The octahedron unfolded onto the square [-1, 1]^2, and unit vectors quantised on it.
#ifndef SPHERMITE_LAYOUT_OCTAHEDRAL_CHART_GLSL
#define SPHERMITE_LAYOUT_OCTAHEDRAL_CHART_GLSL

#include "../types.glsl"

// 1 for both zeros.
vec3 sphermiteSigns(vec3 v) {
    return mix(vec3(1.0), vec3(-1.0), lessThan(v, vec3(0.0)));
}

// The sum of the components' sizes, or NaN from 2^126 on, where a GPU divides by it wrongly.
float sphermiteOctahedralLength(vec3 direction) {
    float size = dot(abs(direction), vec3(1.0));
    return sphermiteOrNan(sphermiteSizeBits(size) < 0x7E800000u, size);
}

// The point of the square from -1 to 1 for a direction, which need not be unit length.
vec2 octahedralEncode(vec3 direction) {
    vec3 p = direction / sphermiteOctahedralLength(direction);
    return direction.z < 0.0 ? (1.0 - abs(p.yx)) * sphermiteSigns(p).xy : p.xy;
}

// The unit direction of a point of the square.
vec3 octahedralDecode(vec2 point) {
    vec3 p = vec3(point, 1.0 - abs(point.x) - abs(point.y));
    return normalize(vec3(p.xy - max(-p.z, 0.0) * sphermiteSigns(p).xy, p.z));
}

// The point of the square for a direction, with all of the square spent on a hemisphere. The sign of z is dropped.
vec2 hemiOctahedralEncode(vec3 direction) {
    return vec2(direction.x + direction.y, direction.x - direction.y) / sphermiteOctahedralLength(direction);
}

// The unit direction of such a point, with z not negative.
vec3 hemiOctahedralDecode(vec2 point) {
    vec2 p = vec2(point.x + point.y, point.x - point.y);
    return normalize(vec3(p, max(2.0 - abs(p.x) - abs(p.y), 0.0)));
}

// A way to store a direction in `bits`, an even number from 4 to 32.
struct SphermiteOctahedralCode {
    int bits;
    bool hemisphere;
};

int sphermiteBitsPerAxis(SphermiteOctahedralCode code) {
    return clamp(code.bits / 2, 2, 16);
}

int sphermiteStepsToEdge(SphermiteOctahedralCode code) {
    return (1 << (sphermiteBitsPerAxis(code) - 1)) - 1;
}

vec3 sphermiteDecodeSteps(SphermiteOctahedralCode code, ivec2 steps) {
    vec2 point = vec2(steps - sphermiteStepsToEdge(code)) / float(sphermiteStepsToEdge(code));
    return code.hemisphere ? hemiOctahedralDecode(point) : octahedralDecode(point);
}

ivec2 sphermiteEncodeSteps(SphermiteOctahedralCode code, vec3 direction, float bias, int last) {
    float middle = float(sphermiteStepsToEdge(code));
    return clamp(ivec2((code.hemisphere ? hemiOctahedralEncode(direction) : octahedralEncode(direction)) * middle + (middle + bias)), 0, last);
}

uint sphermitePackSteps(SphermiteOctahedralCode code, ivec2 steps) {
    return uint(steps.y) << uint(sphermiteBitsPerAxis(code)) | uint(steps.x);
}

// The code that is nearest to a direction on the square.
uint octahedralQuantize(SphermiteOctahedralCode code, vec3 direction) {
    return sphermitePackSteps(code, sphermiteEncodeSteps(code, direction, 0.5, 2 * sphermiteStepsToEdge(code)));
}

// Tries the four codes around the direction, and takes the nearest on the sphere.
uint octahedralQuantizePrecise(SphermiteOctahedralCode code, vec3 direction) {
    vec3 unit = sphermiteUnit(vec3(direction.xy, code.hemisphere ? abs(direction.z) : direction.z));
    ivec2 low = sphermiteEncodeSteps(code, direction, 0.0, 2 * sphermiteStepsToEdge(code) - 1);
    ivec2 best = low;
    float least = 8.0;
    for (int corner = 0; corner < 4; ++corner) {
        ivec2 steps = low + ivec2(corner & 1, corner >> 1);
        vec3 offset = sphermiteDecodeSteps(code, steps) - unit;
        best = dot(offset, offset) < least ? steps : best;
        least = min(least, dot(offset, offset));
    }
    return sphermitePackSteps(code, best);
}

// The unit direction of a code.
vec3 octahedralDequantize(SphermiteOctahedralCode code, uint bits) {
    uint width = uint(sphermiteBitsPerAxis(code));
    vec3 direction = sphermiteDecodeSteps(code, ivec2(uvec2(bits, bits >> width) & ((1u << width) - 1u)));
    return sphermiteOrNan3(code.bits >= 4 && code.bits <= 32 && (code.bits & 1) == 0, direction);
}

#endif
