// The six gnomonic charts of a cube: +x, +y, +z, -x, -y, -z. They differ from a cube texture's faces, so that
// opposite directions share (u, v).
#ifndef SPHERMITE_LAYOUT_CUBE_CHART_GLSL
#define SPHERMITE_LAYOUT_CUBE_CHART_GLSL

#include "../types.glsl"

// A place on the cube: its face, as an axis from 0 to 2 and a sign, and (u, v) from -1 to 1.
struct SphermiteCubePoint {
    int axis;
    float sign;
    vec2 uv;
};

// Where a direction meets the cube. It need not be unit length.
SphermiteCubePoint cubeChart(vec3 direction) {
    vec3 size = abs(direction);
    bool isY = size.y > size.x;
    bool isZ = size.z > max(size.x, size.y);
    vec3 turned = mix(mix(direction, direction.yzx, bvec3(isY)), direction.zxy, bvec3(isZ));
    return SphermiteCubePoint(isZ ? 2 : int(isY), turned.x < 0.0 ? -1.0 : 1.0, turned.yz / turned.x);
}

// The inverse of cubeChart: a point on the cube's surface, not of unit length.
vec3 cubeDirection(int face, float u, float v) {
    vec3 point = face % 3 == 0 ? vec3(1.0, u, v) : face % 3 == 1 ? vec3(v, 1.0, u) : vec3(u, v, 1.0);
    return sphermiteOrNan3(face >= 0 && face < 6, face < 3 ? point : -point);
}

// The tangent gradient on the unit sphere, from slopes in u and v.
vec3 cubeGradient(SphermiteCubePoint point, float perU, float perV) {
    vec2 inPlane = vec2(perU, perV) * (point.sign * sqrt(1.0 + dot(point.uv, point.uv)));
    vec3 turned = vec3(-dot(point.uv, inPlane), inPlane);
    return mix(mix(turned, turned.zxy, bvec3(point.axis == 1)), turned.yzx, bvec3(point.axis == 2));
}

#endif
