// Batches, blends and rotations of probes.
#pragma once

#include <sphermite/detail/compiled.hpp>
#include <sphermite/detail/failure.hpp>
#include <sphermite/map/batch.hpp>
#include <sphermite/probe/probe.hpp>
#include <sphermite/sh/rotation.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

SPHERMITE_BEGIN_INTRINSICS

/// `probeReflection` for many queries, in SIMD registers. Returns the number of results: the shortest span's
/// size.
template <class Arch = xsimd::default_arch>
SPHERMITE_FLATTEN std::size_t
probeReflectionBatch(const Probe& probe, std::span<const glm::vec3> normals, std::span<const glm::vec3> views,
                     std::span<const float> alphas, std::span<Reflection<float>> out) {
    using Batch = detail::WideFor<float, Arch>;
    using L = detail::Lanes<Batch>;
    const std::size_t count = std::min({normals.size(), views.size(), alphas.size(), out.size()});
    const glm::vec2* table = ggxAlbedoTable().data();
    std::array<glm::vec3, L::width + 1> first{}, second{};
    std::array<float, L::width> roughness{};
    for (std::size_t start = 0; start < count; start += L::width) {
        const std::size_t lanes = std::min(L::width, count - start);
        std::copy_n(&normals[start], lanes, first.begin());
        std::copy_n(&views[start], lanes, second.begin());
        std::copy_n(&alphas[start], lanes, roughness.begin());
        const Reflection<Batch> result =
            probeReflection(probe.numbers.data(), probe.layout, table, L::load(first.data()),
                            L::load(second.data()), Batch::load(roughness.data()));
        L::store(result.base, first.data());
        L::store(result.tail, second.data());
        for (std::size_t lane = 0; lane < lanes; ++lane) {
            out[start + lane] = {first[lane], second[lane]};
        }
    }
    return count;
}

SPHERMITE_END_INTRINSICS

/// One probe between two of the same orders and model, with the lobes of both. Exponents blend to a geometric
/// mean, which is darker than the true one where the probes differ much; `blendReflections` is exact, for two
/// lookups.
SPHERMITE_HEAVY Probe blendProbes(const Probe& first, const Probe& second, float share);

/// The probe of the environment turned by `rotation`. In a shader it is cheaper to turn the normal and the
/// view back.
SPHERMITE_HEAVY Probe rotateProbe(Probe probe, const glm::dmat3& rotation);

} // namespace sphermite

#if defined(SPHERMITE_DEFINE_HEAVY)

namespace sphermite {

SPHERMITE_HEAVY Probe blendProbes(const Probe& first, const Probe& second, float share) {
    Probe result = first;
    result.layout.lobes = second.layout.lobes;
    if (result.layout != second.layout) {
        detail::fail("only probes of the same orders and model can be blended");
    }
    result.layout.lobes += first.layout.lobes;
    result.layout.validate();
    const auto firstLobe = std::size_t(first.layout.firstLobe());
    result.numbers.insert(result.numbers.end(), second.numbers.begin() + first.layout.firstLobe(),
                          second.numbers.end());
    for (std::size_t i = 0; i < result.numbers.size(); ++i) {
        if (i < firstLobe) {
            result.numbers[i] += share * (second.numbers[i] - first.numbers[i]);
        } else if ((i - firstLobe) % 2 == 1) {
            result.numbers[i] *= i < first.numbers.size() ? 1 - share : share;
        }
    }
    return result;
}

SPHERMITE_HEAVY Probe rotateProbe(Probe probe, const glm::dmat3& rotation) {
    const ProbeLayout& layout = probe.layout;
    const auto rotateRun = [&](int first, std::size_t skipped, int order) {
        for (int channel = 0; channel < 3; ++channel) {
            sh::Expansion run{sh::Band(order)};
            const auto numbers =
                std::span(probe.numbers).subspan(std::size_t(first), run.band().count() - skipped);
            std::transform(numbers.begin(), numbers.end(), run.coefficients().subspan(skipped).begin(),
                           [&](const glm::vec3& triple) { return triple[channel]; });
            run = sh::rotate(run, rotation);
            for (std::size_t i = 0; i < numbers.size(); ++i) {
                numbers[i][channel] = float(run.coefficients()[skipped + i]);
            }
        }
    };
    rotateRun(0, 0, layout.orderP);
    rotateRun(layout.firstQ(), 1, layout.orderQ);
    rotateRun(layout.firstIrradiance(), 0, 2);
    for (auto lobe = std::size_t(layout.firstLobe()); lobe < probe.numbers.size(); lobe += 2) {
        probe.numbers[lobe] = glm::mat3(rotation) * probe.numbers[lobe];
    }
    return probe;
}

} // namespace sphermite
#endif

#include <sphermite/detail/restore_macros.inc>
