// Keeps a probe's irradiance above zero. SH of order 2 ring beside a small light that no lobe took, and in a
// dim sky the ring goes below zero, channel by channel.
#pragma once

#include <sphermite/probe/environment.hpp>
#include <sphermite/probe/probe.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

/// Blurs the irradiance's SH, alike for all channels, and only as far as needed. A Gaussian blur scales
/// degree 1 by some share, and degree 2 by its cube.
SPHERMITE_LAZY void windowIrradiance(Probe& probe, const Environment& environment) {
    const auto own = std::span(probe.numbers).subspan(std::size_t(probe.layout.firstIrradiance()), 9);
    const std::vector<glm::vec3> unblurred(own.begin(), own.end());
    // No surface gets less than pi times the darkest radiance. Half of that leaves an even sky alone. Under a
    // black sky, a hundredth of the mean covers what may lie between the normals that are tried.
    glm::vec3 darkest(std::numeric_limits<float>::max());
    for (const glm::vec4& power : environment.powers()) {
        darkest = glm::min(darkest, glm::vec3(power) / power.w);
    }
    const glm::dvec3 least =
        glm::max(std::numbers::pi / 2 * glm::dvec3(darkest), 0.01 * sectoralFactor(0) * glm::dvec3(own[0]));
    constexpr int steps = 200;
    const std::vector<glm::dvec3> normals = spiralDirections(2000);
    for (std::size_t passed = 0, next = 0, left = steps; passed < normals.size() && left > 0;) {
        if (glm::all(glm::greaterThanEqual(probeIrradiance(probe.numbers.data(), probe.layout, normals[next]),
                                           least))) {
            ++passed;
            next = (next + 1) % normals.size();
            continue;
        }
        passed = 0;
        const float share = float(--left) / steps;
        for (std::size_t i = 1; i < own.size(); ++i) {
            own[i] = unblurred[i] * (i < 4 ? share : share * share * share);
        }
    }
}

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
