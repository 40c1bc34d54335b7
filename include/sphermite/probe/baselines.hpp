// What probes are measured against: the reflection integral itself, and the split sum.
#pragma once

#include <sphermite/bake/bake.hpp>
#include <sphermite/probe/environment.hpp>
#include <sphermite/probe/probe.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {
namespace detail {

/// The sums over all lights: RGB, and in w the same for uniform light, without and with the Fresnel tail.
inline std::array<glm::dvec4, 2> sumLights(const Environment& environment,
                                           const ProbeQuery<double>& query) noexcept {
    std::array<glm::dvec4, 2> sums{glm::dvec4(0), glm::dvec4(0)};
    for (std::size_t i = 0; i < environment.directions().size(); ++i) {
        const glm::dvec3 light(environment.directions()[i]);
        if (const double normalLight = glm::dot(query.normal, light); normalLight > 0) {
            const double viewLight = glm::dot(query.view, light);
            const glm::dvec4 reflected =
                ggxReflectance(query.normalView, normalLight, viewLight, query.alpha) *
                glm::dvec4(environment.powers()[i]);
            sums = {sums[0] + reflected, sums[1] + fresnelTail(viewLight) * reflected};
        }
    }
    return sums;
}

} // namespace detail

/// The reference: every light under the true BRDF. It converges with the square of the environment's rows.
inline Reflection<double> integrateReflection(const Environment& environment, const glm::dvec3& normal,
                                              const glm::dvec3& view, double alpha) noexcept {
    const auto [base, tail] = detail::sumLights(environment, {normal, view, alpha});
    return {glm::dvec3(base), glm::dvec3(tail)};
}

/// The split sum's first factor with no table: the light's mean under the lobe that is seen along its own
/// axis.
inline glm::dvec3 integratePrefiltered(const Environment& environment, const glm::dvec3& direction,
                                       double alpha) noexcept {
    const glm::dvec4 sum = detail::sumLights(environment, {direction, direction, alpha})[0];
    return glm::dvec3(sum) / sum.w;
}

/// A prefiltered octahedral mip chain in 16 bits, over the roughness range of probes. Its levels are even in
/// the square root of alpha, and stop shrinking at 32 texels, below which they would show.
class SplitSum {
public:
    using Level = Map<Octahedral, Bilinear, Half>;
    static constexpr int levelCount = 5;

    /// 0 threads means all cores.
    SPHERMITE_HEAVY explicit SplitSum(const Environment& environment, int side = 128, unsigned threads = 0);

    std::span<const Level> levels() const noexcept { return levels_; }

    static double levelOf(double alpha) noexcept {
        const double first = std::sqrt(minProbeRoughness);
        return (levelCount - 1) * (std::sqrt(alpha) - first) / (1 - first);
    }

    SPHERMITE_LAZY Reflection<double> reflection(const glm::dvec3& normal, const glm::dvec3& view,
                                                 double alpha) const {
        const detail::ProbeQuery<double> query(normal, view, alpha);
        const double level = levelOf(query.alpha);
        const auto fine = std::min(std::size_t(level), levels_.size() - 2);
        glm::dvec3 light(0);
        for (std::size_t channel = 0; channel < 3; ++channel) {
            light[int(channel)] =
                std::lerp(levels_[fine].value(query.between(0), channel),
                          levels_[fine + 1].value(query.between(0), channel), level - double(fine));
        }
        const glm::dvec2 albedo = ggxAlbedo(ggxAlbedoTable().data(), query.normalView, query.alpha);
        return {light * albedo.x, light * albedo.y};
    }

private:
    std::vector<Level> levels_;
};

} // namespace sphermite

#if defined(SPHERMITE_DEFINE_HEAVY)
#include <thread>

namespace sphermite {

SPHERMITE_HEAVY SplitSum::SplitSum(const Environment& environment, int side, unsigned threads) {
    for (int level = 0; level < levelCount; ++level) {
        const double root = std::lerp(std::sqrt(minProbeRoughness), 1.0, double(level) / (levelCount - 1));
        const auto prefiltered = [&](const glm::dvec3& direction) {
            return integratePrefiltered(environment, direction, root * root);
        };
        levels_.push_back(bake<Octahedral, Bilinear, Half>(
            prefiltered, std::max(side >> level, 32) - 2,
            {.threads = threads != 0 ? threads : std::max(std::thread::hardware_concurrency(), 1U)}));
    }
}

} // namespace sphermite
#endif

#include <sphermite/detail/restore_macros.inc>
