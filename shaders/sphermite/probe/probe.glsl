// Glossy reflections from a probe. docs/probes.md has the model and the buffer layout.
#ifndef SPHERMITE_PROBE_PROBE_GLSL
#define SPHERMITE_PROBE_PROBE_GLSL

#include "ggx.glsl"

// You define this: triple `index` of the probe's numbers.
vec3 sphermiteFetchProbe(int probe, int index);

// A probe's `orders` and count of `lobes`, and whether its `model` is the paper's. The default is (4, 2, 2, false).
// Give constants, so that the loops can unroll.
struct SphermiteProbeLayout {
    int orderP;
    int orderQ;
    int lobes;
    bool paperModel;
};

// Reflected radiance is F0 * base + (1 - F0) * tail.
struct SphermiteReflection {
    vec3 base;
    vec3 tail;
};

bool sphermiteIsProbeLayout(SphermiteProbeLayout shape) {
    return min(shape.orderP, min(shape.orderQ, shape.lobes)) >= 0;
}

int sphermiteFirstIrradiance(SphermiteProbeLayout shape) {
    return (shape.orderP + 1) * (shape.orderP + 1) + (shape.orderQ + 1) * (shape.orderQ + 1) - 1;
}

// The sum over the degrees from `lowest` to `order`, each faded by fade^(l (l + 1) / 2).
vec3 sphermiteSumHarmonics(int probe, int first, int lowest, int order, vec3 unit, float fade) {
    vec3 sum = vec3(0.0);
    vec2 around = vec2(1.0, 0.0);
    // Both hold a degree's fade, and the factor that led to it.
    vec2 orderFade = vec2(1.0);
    float sectoral = 0.28209479;
    for (int m = 0; m <= order; ++m) {
        vec2 degreeFade = orderFade;
        vec2 polar = vec2(sectoral, 0.0);
        for (int l = m; l <= order; ++l) {
            int middle = first + l * (l + 1);
            vec3 weights = vec3(0.0);
            if (l >= lowest) {
                weights = around.x * sphermiteFetchProbe(probe, middle + m);
            }
            if (m > 0) {
                weights += around.y * sphermiteFetchProbe(probe, middle - m);
            }
            sum += degreeFade.x * polar.x * weights;
            float rise = sqrt(float((l + 1) * (l + 1) - m * m) / float(4 * (l + 1) * (l + 1) - 1));
            polar = vec2((unit.z * polar.x - polar.y) / rise, rise * polar.x);
            degreeFade = degreeFade.y * fade * vec2(degreeFade.x, 1.0);
        }
        orderFade = orderFade.y * fade * vec2(orderFade.x, 1.0);
        around = vec2(unit.x * around.x - unit.y * around.y, unit.x * around.y + unit.y * around.x);
        sectoral *= -sqrt(float(2 * m + 3) / float(m == 0 ? 1 : 2 * m + 2));
    }
    return sum;
}

// The glossy reflection. `view` points from the surface to the eye. `alpha` is held to 0.2..1, and a view from behind
// counts as grazing.
SphermiteReflection probeReflection(int probe, SphermiteProbeLayout shape, vec3 normal, vec3 view, float alpha) {
    vec3 n = sphermiteUnit(normal), v = sphermiteUnit(view);
    float normalView = clamp(dot(n, v), 1e-4, 1.0);
    float roughness = clamp(alpha, 0.2, 1.0);
    vec3 mirror = 2.0 * normalView * n - v;
    float fade = exp(roughness * (shape.paperModel ? -1.0 : -0.6));
    int firstQ = (shape.orderP + 1) * (shape.orderP + 1) - 1;
    vec3 sum = sphermiteSumHarmonics(probe, 0, 0, shape.orderP, normalize(mix(mirror, n, shape.paperModel ? 0.0 : 0.85 * roughness)), fade);
    if (shape.paperModel) {
        sum += sphermiteSumHarmonics(probe, firstQ, 1, shape.orderQ, normalize(mirror + n), fade);
    } else {
        sum += roughness * sphermiteSumHarmonics(probe, firstQ, 1, shape.orderQ, n, 1.0);
    }
    bool isValid = sphermiteIsProbeLayout(shape) && sphermiteIsNumber(dot(n, v)) && sphermiteIsNumber(alpha);
    vec3 light = sphermiteOrNan3(isValid, exp(clamp(sum, -80.0, 80.0)));
    vec2 albedo = ggxAlbedo(normalView, roughness);
    SphermiteReflection result = SphermiteReflection(light * (shape.paperModel ? 1.0 : albedo.x), light * albedo.y);
    for (int lobe = 0; lobe < shape.lobes; ++lobe) {
        int index = sphermiteFirstIrradiance(shape) + 9 + 2 * lobe;
        vec3 toLight = sphermiteFetchProbe(probe, index);
        float size = max(length(toLight), 1e-6);
        float viewLight = dot(v, toLight) / size;
        float widened = sqrt(min(roughness * roughness + 0.5 * (1.0 - size), 1.0));
        vec3 reflected = sphermiteFetchProbe(probe, index + 1) * ggxReflectance(normalView, dot(n, toLight) / size, viewLight, widened);
        result.base += reflected;
        result.tail += reflected * fresnelTail(viewLight);
    }
    return result;
}

// The irradiance on a surface with this normal. Under uniform light of 1 it is pi.
vec3 probeIrradiance(int probe, SphermiteProbeLayout shape, vec3 normal) {
    vec3 n = sphermiteUnit(normal);
    int first = sphermiteFirstIrradiance(shape);
    vec3 sum = sphermiteOrNan3(sphermiteIsProbeLayout(shape) && sphermiteIsDirection(n), max(sphermiteSumHarmonics(probe, first, 0, 2, n, 1.0), 0.0));
    for (int lobe = 0; lobe < shape.lobes; ++lobe) {
        sum += sphermiteFetchProbe(probe, first + 10 + 2 * lobe) * max(dot(n, sphermiteFetchProbe(probe, first + 9 + 2 * lobe)), 0.0);
    }
    return sum;
}

// A whole material: the glossy reflection for the specular colour `f0`, and Lambert's with the light that is left.
vec3 probeShade(int probe, SphermiteProbeLayout shape, vec3 normal, vec3 view, float alpha, vec3 f0, vec3 diffuse) {
    SphermiteReflection glossy = probeReflection(probe, shape, normal, view, alpha);
    vec2 albedo = ggxAlbedo(clamp(dot(sphermiteUnit(normal), sphermiteUnit(view)), 1e-4, 1.0), clamp(alpha, 0.2, 1.0));
    vec3 left = 1.0 - mix(vec3(albedo.y), vec3(albedo.x), f0);
    return mix(glossy.tail, glossy.base, f0) + left * diffuse * probeIrradiance(probe, shape, normal) * 0.31830989;
}

// The blend of two probes, with this `share` of the second.
SphermiteReflection blendReflections(SphermiteReflection first, SphermiteReflection second, float share) {
    return SphermiteReflection(mix(first.base, second.base, share), mix(first.tail, second.tail, share));
}

#endif
