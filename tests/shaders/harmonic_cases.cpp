#include "cases.hpp"

namespace sphermite::testing {

void addHarmonics(CaseGroup& group) {
    for (const sh::Band band : {sh::Band(8, Symmetry::Even), sh::Band(5)}) {
        const sh::Expansion f = Random().expansion(band.degree(), band.symmetry());
        const std::vector<float> coefficients(f.coefficients().begin(), f.coefficients().end()),
            polynomial = shPolynomial(f);
        const int degree = band.degree();
        const bool even = band.even();
        group.addLookup(
            glsl("sampleSh({}, {}, {}, d)",
                 group.store({int(coefficients.size()), 1, 1, 1}, coefficients.data()), degree, even),
            [&](const Query& q) { return ofSample(sampleSh(coefficients.data(), degree, even, q.d)); });
        group.addLookup(glsl("sampleShPolynomial({}, {}, {}, d)",
                             group.store({int(polynomial.size() / 2), 1, 1, 2}, polynomial.data()), degree,
                             even),
                        [&](const Query& q) {
                            return ofSample(sampleShPolynomial(polynomial.data(), degree, even, q.d));
                        });
    }
    // With enough numbers that no fetch is to blame.
    const std::vector<float> ones(400, 1);
    const int many = group.store({int(ones.size()), 1, 1, 1}, ones.data());
    group.refuse(glsl("ofSample(sampleSh({}, -1, false, d))", many));
    group.refuse(glsl("ofSample(sampleShPolynomial({}, 18, true, d))", many));
    group.refuseBadDirections(glsl("ofSample(sampleSh({}, 0, false, BAD))", many));
    group.refuseBadDirections(glsl("ofSample(sampleShPolynomial({}, 0, true, BAD))", many));
}

void addProbes(CaseGroup& group) {
    const glm::vec2* albedos = ggxAlbedoTable().data();
    group.store({32, 17, 1, 2}, &albedos->x);
    group.add("vec4(ggxReflectance(0.5, d.x, d.y, 0.4), fresnelTail(d.z), ggxAlbedo(t, 0.2 + 0.8 * u))",
              [&](const Query& q) {
                  return glm::vec4(ggxReflectance(0.5F, q.d.x, q.d.y, 0.4F), fresnelTail(q.d.z),
                                   ggxAlbedo(albedos, q.t, 0.2F + 0.8F * q.u));
              });
    group.refuse("vec4(ggxAlbedo(t, 0.1), ggxAlbedo(t, 1.1))");
    group.refuse("vec4(ggxAlbedo(-0.1 - t, 0.5), ggxAlbedo(1.1 + t, 0.5))");
    for (const ProbeLayout layout : {ProbeLayout{}, ProbeLayout{4, 2, 0, ProbeModel::Paper}}) {
        std::vector<glm::vec3> numbers = Random().directions<float>(std::size_t(layout.size()));
        std::ranges::transform(numbers, numbers.begin(),
                               [](const glm::vec3& triple) { return 0.9F * triple; });
        const int map = group.store({layout.size(), 1, 1, 3}, &numbers[0].x);
        const auto on = [&](std::string text) {
            for (auto at = text.find("PROBE"); at != std::string::npos; at = text.find("PROBE")) {
                text.replace(at, 5,
                             glsl("{}, SphermiteProbeLayout(4, 2, {}, {})", map, layout.lobes,
                                  layout.model == ProbeModel::Paper));
            }
            return text;
        };
        const auto blended = [&](const Query& q) {
            return blendReflections(probeReflection(numbers.data(), layout, albedos, q.d, q.e, q.t + 0.1F),
                                    probeReflection(numbers.data(), layout, albedos, q.e, q.d, q.u), 0.25F);
        };
        group.add(on("blendReflections(probeReflection(PROBE, d, e, t + 0.1), probeReflection(PROBE, e, d, "
                     "u), 0.25).base.xyzz"),
                  [&](const Query& q) { return glm::vec4(blended(q).base, blended(q).base.z); });
        group.add(on("blendReflections(probeReflection(PROBE, d, e, t + 0.1), probeReflection(PROBE, e, d, "
                     "u), 0.25).tail.xyzz"),
                  [&](const Query& q) { return glm::vec4(blended(q).tail, blended(q).tail.z); });
        group.add(on("vec4(probeIrradiance(PROBE, d), 0.0)"),
                  [&](const Query& q) { return glm::vec4(probeIrradiance(numbers.data(), layout, q.d), 0); });
        group.add(on("vec4(probeShade(PROBE, d, e, t, vec3(0.04), vec3(0.5)), 0.0)"), [&](const Query& q) {
            return glm::vec4(
                probeShade(numbers.data(), layout, albedos, q.d, q.e, q.t, glm::vec3(0.04F), glm::vec3(0.5F)),
                0);
        });
        group.refuse(glsl("probeIrradiance({}, SphermiteProbeLayout(4, 2, -1, false), d).xyzx", map));
        if (layout.lobes > 0) {
            group.refuseBadDirections(on("probeIrradiance(PROBE, BAD).xyzx"));
            group.refuseBadDirections(on("probeShade(PROBE, e, BAD, t, vec3(0.04), vec3(0.5)).xyzx"));
        }
    }
}

} // namespace sphermite::testing
