// Structs and helpers carry the prefix "sphermite", so that they do not collide with yours.
#ifndef SPHERMITE_TYPES_GLSL
#define SPHERMITE_TYPES_GLSL

// A value and its tangent gradient on the unit sphere.
struct SphermiteSample {
    float value;
    vec3 gradient;
};

// `result`, or NaN if a function cannot honour its arguments. It sets bits, since compilers take 0 * NaN for 0, and
// since WGSL and some readers of SPIR-V refuse a constant that is NaN.
float sphermiteOrNan(bool isValid, float result) {
    return uintBitsToFloat(floatBitsToUint(result) | (isValid ? 0u : 0x7FC00000u));
}

vec3 sphermiteOrNan3(bool isValid, vec3 result) {
    return vec3(sphermiteOrNan(isValid, result.x), sphermiteOrNan(isValid, result.y), sphermiteOrNan(isValid, result.z));
}

vec4 sphermiteOrNan4(bool isValid, vec4 result) {
    return vec4(sphermiteOrNan3(isValid, result.xyz), sphermiteOrNan(isValid, result.w));
}

// What a fetch gives that you have not defined.
float sphermiteMissing() {
    return sphermiteOrNan(false, 0.0);
}

// These bits rise with a number's size, on through infinity to NaN. A compiler may assume that comparisons of floats meet
// neither of those.
uint sphermiteSizeBits(float number) {
    return floatBitsToUint(number) & 0x7FFFFFFFu;
}

uint sphermiteLargestBits(vec3 v) {
    return max(sphermiteSizeBits(v.x), max(sphermiteSizeBits(v.y), sphermiteSizeBits(v.z)));
}

bool sphermiteIsNumber(float number) {
    return sphermiteSizeBits(number) <= 0x7F800000u;
}

bool sphermiteIsFinite(vec3 v) {
    return sphermiteLargestBits(v) < 0x7F800000u;
}

bool sphermiteIsDirection(vec3 direction) {
    return sphermiteIsFinite(direction) && sphermiteLargestBits(direction) > 0u;
}

// As normalize, with no overflow or underflow in the squares.
vec3 sphermiteUnit(vec3 v) {
    return normalize(v / max(abs(v.x), max(abs(v.y), abs(v.z))));
}

SphermiteSample sphermiteChecked(bool isValid, SphermiteSample result) {
    return SphermiteSample(sphermiteOrNan(isValid, result.value), sphermiteOrNan3(isValid, result.gradient));
}

#endif
