// Many lookups per invocation along a wandering direction, so that little else is timed.
#version 450
#include "../tests/support/table_fetches.glsl"
layout(local_size_x = 64) in;

layout(constant_id = 6) const int degree = 8;
layout(constant_id = 7) const int polynomialTexels = 1;

layout(push_constant) uniform Job { int queries; };
layout(binding = 1, std430) readonly buffer Starts { vec4 starts[]; };
layout(binding = 2, std430) writeonly buffer Sums { vec4 sums[]; };

#include "common/polynomial_registers.glsl"

void main() {
    // One function for all queries, with its numbers in registers: the best case for direct evaluation.
    LOAD_POLYNOMIAL
    const mat3 turn = mat3(0.36, 0.48, -0.8, -0.8, 0.6, 0.0, 0.48, 0.64, 0.6);
    vec3 direction = starts[gl_GlobalInvocationID.x].xyz;
    vec4 sum = vec4(0.0);
    for (int i = 0; i < queries; ++i) {
        SphermiteSample result = method == methodExact ? sampleShPolynomial(0, degree, true, direction) : sampleTable(direction);
        sum += vec4(result.value, result.gradient);
        direction = turn * direction;
    }
    sums[gl_GlobalInvocationID.x] = sum;
}
