// Takes the sun and other small, strong lights out of an environment. SH cannot hold them, and a BRDF can.
#pragma once

#include <sphermite/detail/compiled.hpp>
#include <sphermite/probe/environment.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

struct Lobe {
    glm::vec3 direction{0, 0, 1};
    glm::vec3 power{0};
};

/// The direction with the most power above the mean radiance nearby.
SPHERMITE_LAZY glm::vec3 brightestSpot(const Environment& environment, std::span<const glm::vec4> powers) {
    glm::dvec4 total(0);
    for (const glm::vec4& power : powers) {
        total += glm::dvec4(power);
    }
    const int columns = 2 * environment.rows();
    double best = std::numeric_limits<double>::lowest();
    std::size_t spot = 0;
    for (std::size_t i = 0; i < powers.size(); ++i) {
        const int row = int(i) / columns;
        // Lights crowd together near the poles, so more of them make up a neighbourhood there.
        const int reach =
            int(std::min(1.5 / std::max(std::sin(std::numbers::pi * row / environment.rows()), 1e-3),
                         environment.rows() - 0.5));
        double excess = 0;
        for (int y = std::max(row - 1, 0); y <= std::min(row + 1, environment.rows()); ++y) {
            for (int x = -reach; x <= reach; ++x) {
                const int neighbour = y * columns + (int(i) + x + columns) % columns;
                const glm::dvec4 power(powers[std::size_t(neighbour)]);
                excess += power.x + power.y + power.z - power.w * (total.x + total.y + total.z) / total.w;
            }
        }
        spot = excess > best ? i : spot;
        best = std::max(best, excess);
    }
    return environment.directions()[spot];
}

/// Removes from `powers` what stands above its surroundings within 17 degrees of the brightest spot.
SPHERMITE_LAZY Lobe extractLobe(const Environment& environment, std::span<glm::vec4> powers) {
    const float inner = std::cos(0.3F), outer = std::cos(0.45F);
    const auto directions = environment.directions();
    glm::vec3 center = brightestSpot(environment, powers);
    Lobe lobe;
    // The first round only centres the cone.
    for (const bool removes : {false, true}) {
        glm::vec3 background(0);
        for (int channel = 0; channel < 3; ++channel) {
            std::vector<float> ring{0};
            for (std::size_t i = 0; i < powers.size(); ++i) {
                if (const float cosine = glm::dot(directions[i], center); cosine < inner && cosine > outer) {
                    ring.push_back(powers[i][channel] / powers[i].w);
                }
            }
            std::nth_element(ring.begin(), ring.begin() + std::ptrdiff_t(ring.size() / 2), ring.end());
            background[channel] = ring[ring.size() / 2];
        }
        glm::dvec4 moment(0);
        glm::dvec3 power(0);
        for (std::size_t i = 0; i < powers.size(); ++i) {
            if (glm::dot(directions[i], center) >= inner) {
                const glm::vec3 excess = glm::max(glm::vec3(powers[i]) - background * powers[i].w, 0.0F);
                moment += glm::dot(glm::dvec3(excess), glm::dvec3(1)) * glm::dvec4(directions[i], 1);
                power += glm::dvec3(excess);
                powers[i] -= glm::vec4(removes ? excess : glm::vec3(0), 0);
            }
        }
        if (!(moment.w > 0)) {
            return {};
        }
        center = glm::vec3(glm::normalize(glm::dvec3(moment)));
        // Sharing pixels among lights spread them by a sixth of the squared spacing along each axis.
        const double shared =
            std::pow(std::numbers::pi / environment.rows(), 2) / 12 * (2 - double(center.z * center.z));
        lobe = {center * float(std::min(glm::length(glm::dvec3(moment)) / moment.w + shared, 1.0)),
                glm::vec3(power)};
    }
    return lobe;
}

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
