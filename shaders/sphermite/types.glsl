// Structs and helpers carry the prefix "sphermite", so that they do not collide with yours.
#ifndef SPHERMITE_TYPES_GLSL
#define SPHERMITE_TYPES_GLSL

// A value and its tangent gradient on the unit sphere.
struct SphermiteSample {
    float value;
    vec3 gradient;
};

// NaN: the result of an argument that a function cannot honour.
float sphermiteMissing() {
    // WGSL refuses a constant that is NaN.
    uint bits = 0x7FC00000u;
    return uintBitsToFloat(bits);
}

SphermiteSample sphermiteChecked(bool isValid, SphermiteSample result) {
    return SphermiteSample(isValid ? result.value : sphermiteMissing(), isValid ? result.gradient : vec3(sphermiteMissing()));
}

#endif
