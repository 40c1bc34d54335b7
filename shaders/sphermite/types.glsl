// Structs and helpers carry the prefix "sphermite", so that they do not collide with yours.
#ifndef SPHERMITE_TYPES_GLSL
#define SPHERMITE_TYPES_GLSL

// A value and its tangent gradient on the unit sphere.
struct SphermiteSample {
    float value;
    vec3 gradient;
};

#endif
