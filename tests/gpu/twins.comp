// Samples a table through the device's own fetches, for twins_test.cpp.
#version 450
#include "../support/table_fetches.glsl"
layout(local_size_x = 8) in;

layout(binding = 1, std430) readonly buffer Directions { vec4 directions[]; };
layout(binding = 2, std430) writeonly buffer Results { vec4 results[]; };

void main() {
    SphermiteSample found = sampleTable(directions[gl_GlobalInvocationID.x].xyz);
    results[gl_GlobalInvocationID.x] = vec4(found.value, found.gradient);
}
