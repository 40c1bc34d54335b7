// The cubic Bezier triangle with nine parameters.
#ifndef SPHERMITE_FILTER_CUBIC_TRIANGLE_GLSL
#define SPHERMITE_FILTER_CUBIC_TRIANGLE_GLSL

#include "plane.glsl"

// Each column of `corners`, and the result, is (value, slope toward corner 1, slope toward corner 2).
vec3 cubicTriangle(mat3 corners, float s, float t) {
    float r = 1.0 - s - t;
    vec2 plane = vec2(corners[1].x, corners[2].x) - corners[0].x;
    vec2 a = corners[0].yz - plane;
    vec2 b = (plane.x - corners[1].y) + vec2(0.0, corners[1].z - plane.y);
    vec2 c = (plane.y - corners[2].z) + vec2(0.0, corners[2].y - plane.x);
    float middle = 0.5 * dot(a + b + c, vec2(1.0));
    vec3 slopes = vec3(2.0 * r * dot(a, vec2(s, t)) + s * (s * b.x + t * middle) + t * t * c.x,
                       2.0 * s * dot(b, vec2(r, t)) + r * (r * a.x + t * middle) + t * t * c.y,
                       2.0 * t * dot(c, vec2(r, s)) + r * (r * a.y + s * middle) + s * s * b.y);
    return vec3(corners[0].x + dot(plane, vec2(s, t)) + dot(vec3(r, s, t), slopes) / 3.0, plane + slopes.yz - slopes.x);
}

#endif
