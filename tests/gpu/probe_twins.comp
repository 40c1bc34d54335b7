// Runs the probe functions for probe_twins_test.cpp. The table is the albedo's, and then the probe's numbers.
#version 450
#include "sphermite/probe/probe.glsl"
layout(local_size_x = 8) in;

layout(constant_id = 0) const int lobes = 2;
layout(constant_id = 1) const bool paperModel = false;
layout(binding = 0, std430) readonly buffer Table { vec2 albedos[32 * 17]; float numbers[]; };
layout(binding = 1, std430) readonly buffer Inputs { mat2x4 inputs[]; };
layout(binding = 2, std430) writeonly buffer Results { mat4 results[]; };

vec2 sphermiteFetchGgxAlbedo(ivec2 texel) {
    return albedos[texel.y * 32 + texel.x];
}

vec3 sphermiteFetchProbe(int probe, int index) {
    return vec3(numbers[3 * index], numbers[3 * index + 1], numbers[3 * index + 2]);
}

void main() {
    vec3 n = inputs[gl_GlobalInvocationID.x][0].xyz, v = inputs[gl_GlobalInvocationID.x][1].xyz;
    float alpha = inputs[gl_GlobalInvocationID.x][0].w;
    SphermiteProbeLayout shape = SphermiteProbeLayout(4, 2, lobes, paperModel);
    SphermiteReflection light = blendReflections(probeReflection(0, shape, n, v, alpha), probeReflection(0, shape, v, n, alpha), 0.25);
    results[gl_GlobalInvocationID.x] = mat4(light.base, ggxReflectance(0.5, n.x, n.y, 0.4), light.tail, fresnelTail(n.z),
                                            probeIrradiance(0, shape, n), ggxAlbedo(abs(n.x), 0.33).y,
                                            probeShade(0, shape, n, v, alpha, vec3(0.04), vec3(0.5)), 0.0);
}
