// The commonest glyph, from what glyph_turned8.vert has turned.
#version 450
#define BILLBOARD_STORAGE in
#include "common/turned_polynomial.glsl"
#include "sphermite/ray/cast.glsl"

// The ray's plane holds z and this unit vector.
vec2 side;
// In that plane, [k] goes with sin^k cos^(8 - k) of the angle from z: for the value, and for its slope.
vec2 inPlane[9];

float monomial(int i, int j) {
    return monomials[monomialIndex(i, j) / 4][monomialIndex(i, j) % 4];
}

// Those of degree k in x and y.
float termsAtSide(int k) {
    float sum = monomial(k, 0), power = 1.0;
    UP_TO(j, k - 1) {
        power *= side.y;
        sum = sum * side.x + monomial(k - j - 1, j + 1) * power;
    }
    return sum;
}

void enterPlane(SphermiteRay ray) {
    // A ray through the centre lies in many planes, and the marcher's choice counts.
    vec2 closest = sphermiteArc(ray, 1e-5 * (ray.end - ray.start)).closest.xy;
    side = normalize(dot(closest, closest) > 0.25 ? closest : ray.direction.xy);
    EACH(k, 8, inPlane[k] = vec2(termsAtSide(k), 0.0))
    UP_TO(k, 7) {
        inPlane[k].y += float(k + 1) * inPlane[k + 1].x;
        inPlane[k + 1].y -= float(8 - k) * inPlane[k].x;
    }
}

// Its gradient lacks the part across the plane, which a march does not need.
SphermiteSample sampleInPlane(vec3 direction) {
    float sine = dot(direction.xy, side), power = 1.0;
    vec2 sum = inPlane[8];
    UP_TO(k, 7) {
        power *= direction.z;
        sum = sum * sine + inPlane[7 - k] * power;
    }
    return SphermiteSample(sum.x, sum.y * vec3(direction.z * side, -sine));
}

// The factor of y^j, and its derivative in x.
vec2 factorOfY(int j, vec3 direction) {
    vec2 row = vec2(0.0);
    float power = 1.0;
    UP_TO(k, 8 - j) {
        row = row * direction.x + vec2(monomial(8 - j - k, j) * power, row.x);
        power *= direction.z;
    }
    return row;
}

vec3 gradientAcrossPlane(vec3 direction) {
    // The value, and its derivatives in x and y.
    vec3 total = vec3(0.0);
    EACH(down, 8, total = total * direction.y + vec3(factorOfY(8 - down, direction), total.x))
    vec2 across = vec2(-side.y, side.x);
    return vec3(dot(total.yz, across) * across, 0.0);
}

#define EXACT 1
#define EVEN_DEGREE_8
#define TURNED
#include "common/glyph.glsl"
