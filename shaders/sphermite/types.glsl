// Structs and helpers carry the prefix "sphermite", so that they do not collide with yours.
#ifndef SPHERMITE_TYPES_GLSL
#define SPHERMITE_TYPES_GLSL

// A value and its tangent gradient on the unit sphere.
struct SphermiteSample {
    float value;
    vec3 gradient;
};

// A factor for a result: 1, or NaN if the function cannot honour its arguments. It chooses among bits, since WGSL and
// some readers of SPIR-V refuse a constant that is NaN.
float sphermiteOneIf(bool isValid) {
    return uintBitsToFloat(isValid ? 0x3F800000u : 0x7FC00000u);
}

// What a fetch gives that you have not defined.
float sphermiteMissing() {
    return sphermiteOneIf(false);
}

SphermiteSample sphermiteChecked(bool isValid, SphermiteSample result) {
    return SphermiteSample(result.value * sphermiteOneIf(isValid), result.gradient * sphermiteOneIf(isValid));
}

#endif
