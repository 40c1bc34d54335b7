// Many calls of lookUp along a wandering direction, so that little else is timed.
layout(push_constant) uniform Job { int queries; };
layout(binding = 1, std430) readonly buffer Starts { vec4 starts[]; };
layout(binding = 2, std430) writeonly buffer Sums { vec4 sums[]; };

void sumLookups() {
    const mat3 turn = mat3(0.36, 0.48, -0.8, -0.8, 0.6, 0.0, 0.48, 0.64, 0.6);
    vec3 direction = starts[gl_GlobalInvocationID.x].xyz;
    vec4 sum = vec4(0.0);
    for (int i = 0; i < queries; ++i) {
        SphermiteSample result = lookUp(direction);
        sum += vec4(result.value, result.gradient);
        direction = turn * direction;
    }
    sums[gl_GlobalInvocationID.x] = sum;
}
