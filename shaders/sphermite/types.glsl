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

SphermiteSample sphermiteChecked(bool isValid, SphermiteSample result) {
    return SphermiteSample(sphermiteOrNan(isValid, result.value), sphermiteOrNan3(isValid, result.gradient));
}

#endif
