// A ball lit by a probe, by the split sum, or by every light of the environment.
#version 450
#define VIEW_OWN_MEMBERS float exposure; vec4 background; // Matches BallConstants.
#include "common/view.glsl"
#include "sphermite/sphermite.glsl"

layout(constant_id = 2) const int orderP = 4;
layout(constant_id = 3) const int orderQ = 2;
layout(constant_id = 4) const int lobes = 2;
layout(constant_id = 5) const bool paperModel = false;
layout(constant_id = 6) const int lightCount = 0;
layout(constant_id = 7) const int chainSide = 128;

layout(binding = 0, std430) readonly buffer ProbeNumbers { float numbers[]; };
layout(binding = 1, std430) readonly buffer Albedo { vec2 albedos[]; };
layout(binding = 2, std430) readonly buffer Lights { vec4 directionsAndPowers[]; };
layout(binding = 3, std430) readonly buffer Chain { float texels[]; }; // Each level's channels, chainSide^2 apart.

layout(location = 0) in vec2 place;
layout(location = 1) flat in vec4 ball;
layout(location = 0) out vec4 color;

vec3 sphermiteFetchProbe(int probe, int index) {
    return vec3(numbers[3 * index], numbers[3 * index + 1], numbers[3 * index + 2]);
}

vec2 sphermiteFetchGgxAlbedo(ivec2 texel) {
    return albedos[texel.y * 32 + texel.x];
}

int sideOf(int level) {
    return max(chainSide >> level, 32);
}

float sphermiteFetchValue(int map, ivec3 texel) {
    return texels[map * chainSide * chainSide + texel.y * sideOf(map / 3) + texel.x];
}

vec3 prefiltered(int level, vec3 direction) {
    SphermiteOctahedralGrid grid = SphermiteOctahedralGrid(sideOf(level) - 2, sideOf(level));
    return vec3(sampleOctahedralBilinear(3 * level, grid, direction).value, sampleOctahedralBilinear(3 * level + 1, grid, direction).value,
                sampleOctahedralBilinear(3 * level + 2, grid, direction).value);
}

void main() {
    float radius = length(place) * 1.05;
    float coverage = clamp((1.0 - radius) / fwidth(place.x) + 0.5, 0.0, 1.0);
    vec2 disc = vec2(1.05, -1.05) * place / max(radius * 1.001, 1.0);
    vec3 normal = rotateToWorld(vec3(disc, sqrt(max(1.0 - dot(disc, disc), 1e-4))));
    vec3 toEye = view.back.xyz;
    float normalView = dot(normal, toEye);
    float alpha = ball.y;

    SphermiteReflection light = SphermiteReflection(vec3(0.0), vec3(0.0));
    if (ball.x == 0.0) {
        light = probeReflection(0, SphermiteProbeLayout(orderP, orderQ, lobes, paperModel), normal, toEye, alpha);
    } else if (ball.x == 1.0) {
        int level = min(int(ball.w), 3);
        // As engines do, it looks between the mirror direction and the normal: Frostbite's dominant direction.
        vec3 dominant = mix(normal, reflect(-toEye, normal), (1.0 - alpha) * (sqrt(1.0 - alpha) + alpha));
        vec3 mean = mix(prefiltered(level, dominant), prefiltered(level + 1, dominant), ball.w - float(level));
        light = SphermiteReflection(mean * ggxAlbedo(normalView, alpha).x, mean * ggxAlbedo(normalView, alpha).y);
    }
    for (int i = 0; i < (ball.x == 2.0 && coverage > 0.0 ? lightCount : 0); ++i) {
        vec3 toLight = directionsAndPowers[2 * i].xyz;
        vec3 reflected = directionsAndPowers[2 * i + 1].rgb * ggxReflectance(normalView, dot(normal, toLight), dot(toEye, toLight), alpha);
        light.base += reflected;
        light.tail += reflected * fresnelTail(dot(toEye, toLight));
    }
    // A dielectric reflects little, so it gets more exposure.
    vec3 exposed = mix(light.tail, light.base, ball.z) * view.exposure * (ball.z < 0.5 ? 10.0 : 1.0);
    color = mix(view.background, vec4(exposed / (1.0 + exposed), 1.0), coverage);
}
