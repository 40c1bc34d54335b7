// Finds each direction's nearest Fibonacci point, for fibonacci_test.cpp.
#version 450
#include "sphermite/layout/fibonacci_points.glsl"
layout(local_size_x = 8) in;

layout(constant_id = 0) const int count = 1;
layout(constant_id = 1) const bool hemisphere = false;

struct Result {
    vec3 point;
    uint index;
};
layout(binding = 1, std430) readonly buffer Directions { vec4 directions[]; };
layout(binding = 2, std430) writeonly buffer Results { Result results[]; };

void main() {
    SphermiteFibonacciSet set = SphermiteFibonacciSet(count, hemisphere);
    uint index = fibonacciNearest(set, directions[gl_GlobalInvocationID.x].xyz);
    results[gl_GlobalInvocationID.x] = Result(fibonacciPoint(set, index), index);
}
