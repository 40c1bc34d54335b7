// The GGX BRDF with height-correlated Smith masking, and its directional albedo.
// Twin: shaders/sphermite/probe/ggx.glsl.
#pragma once

#include <sphermite/detail/compiled.hpp>
#include <sphermite/detail/lanes.hpp>
#include <sphermite/types.hpp>

#include <numbers>
#include <span>
#include <vector>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

/// Probes are fitted from this roughness (GGX's alpha) up to 1, and hold any other to that range.
inline constexpr double minProbeRoughness = 0.2;

/// D V (n.l), with no Fresnel term, from the cosines between unit vectors. It is zero for light from below.
template <class Real>
SPHERMITE_INLINE Real ggxReflectance(const Real& normalView, const Real& normalLight, const Real& viewLight,
                                     const Real& alpha) noexcept {
    using L = detail::Lanes<Real>;
    const auto c = [](double number) { return detail::splat<Real>(number); };
    const Real light = L::max(normalLight, c(0));
    const Real square = alpha * alpha;
    const Real normalHalfSquare =
        L::min((normalView + light) * (normalView + light) / L::max(c(2) + c(2) * viewLight, c(1e-12)), c(1));
    const Real lobe = normalHalfSquare * (square - c(1)) + c(1);
    const Real masking = light * L::sqrt(normalView * normalView * (c(1) - square) + square) +
                         normalView * L::sqrt(light * light * (c(1) - square) + square);
    return square * light / (c(2 * std::numbers::pi) * lobe * lobe * masking);
}

/// Schlick's (1 - v.h)^5.
template <class Real>
SPHERMITE_INLINE Real fresnelTail(const Real& viewLight) noexcept {
    using L = detail::Lanes<Real>;
    const Real rest = detail::splat<Real>(1) -
                      L::sqrt(L::max(detail::splat<Real>(0.5) * viewLight + detail::splat<Real>(0.5),
                                     detail::splat<Real>(0)));
    return (rest * rest) * (rest * rest) * rest;
}

/// The table's columns run over sqrt(n.v) from 0 to 1, and its rows over the probes' roughness range.
inline constexpr int ggxTableWidth = 32;
inline constexpr int ggxTableHeight = 17;

/// (directional albedo, its Fresnel tail), row by row: one table for all probes, made on first use.
SPHERMITE_HEAVY std::span<const glm::vec2> ggxAlbedoTable();

/// The integrals of `ggxReflectance` over the hemisphere, without and with `fresnelTail`, from
/// `ggxAlbedoTable`.
template <class Real>
SPHERMITE_INLINE glm::vec<2, Real> ggxAlbedo(const glm::vec2* table, const Real& normalView,
                                             const Real& alpha) noexcept {
    using L = detail::Lanes<Real>;
    const auto c = [](double number) { return detail::splat<Real>(number); };
    const Real x = L::sqrt(normalView) * c(ggxTableWidth - 1);
    const Real y = (alpha - c(minProbeRoughness)) * c((ggxTableHeight - 1) / (1 - minProbeRoughness));
    const Real column = L::floorWithin(x, 0, ggxTableWidth - 2);
    const Real row = L::floorWithin(y, 0, ggxTableHeight - 2);
    const auto offsets =
        L::offsets(row, column + column, 2 * ggxTableWidth, 2 * (ggxTableHeight - 1) * ggxTableWidth - 4);
    const auto low = L::template loadRow<4>(&table->x, offsets);
    const auto high = L::template loadRow<4>(&table[ggxTableWidth].x, offsets);
    const auto blend = [&](std::size_t part) {
        const Real lower = low[part] + (x - column) * (low[part + 2] - low[part]);
        return lower + (y - row) * (high[part] + (x - column) * (high[part + 2] - high[part]) - lower);
    };
    return {blend(0), blend(1)};
}

} // namespace sphermite

#if defined(SPHERMITE_DEFINE_HEAVY)

namespace sphermite::detail {

/// Samples the visible normals (Dupuy and Benyoub's spherical caps), which leaves only a masking ratio to
/// average.
SPHERMITE_LAZY glm::vec2 integrateGgx(double normalView, double alpha) noexcept {
    constexpr int count = 987;
    const glm::dvec3 view(std::sqrt(1 - normalView * normalView), 0, normalView);
    const glm::dvec3 stretched = glm::normalize(glm::dvec3(alpha * view.x, 0, view.z));
    const auto root = [&](double cosine) {
        return std::sqrt(cosine * cosine * (1 - alpha * alpha) + alpha * alpha);
    };
    static const std::vector<glm::dvec2> around = [] {
        std::vector<glm::dvec2> circle(count);
        for (std::size_t i = 0; i < circle.size(); ++i) {
            // The lobe is symmetric, so half a turn will do.
            const double azimuth = std::numbers::pi * (double(i * 610 % count) + 0.5) / count;
            circle[i] = {std::cos(azimuth), std::sin(azimuth)};
        }
        return circle;
    }();
    glm::dvec2 sum(0);
    for (std::size_t i = 0; i < around.size(); ++i) {
        const double z = 1 - (double(i) + 0.5) / count * (1 + stretched.z);
        const glm::dvec3 half =
            (glm::dvec3(std::sqrt(1 - z * z) * around[i], z) + stretched) * glm::dvec3(alpha, alpha, 1);
        const glm::dvec3 light = 2 * glm::dot(view, half) / glm::dot(half, half) * half - view;
        if (light.z > 0) {
            sum += light.z * (normalView + root(normalView)) /
                   (light.z * root(normalView) + normalView * root(light.z)) *
                   glm::dvec2(1, fresnelTail(glm::dot(view, light)));
        }
    }
    return glm::vec2(sum / double(count));
}

} // namespace sphermite::detail

namespace sphermite {

SPHERMITE_HEAVY std::span<const glm::vec2> ggxAlbedoTable() {
    static const std::vector<glm::vec2> table = [] {
        std::vector<glm::vec2> entries;
        for (int row = 0; row < ggxTableHeight; ++row) {
            for (int column = 0; column < ggxTableWidth; ++column) {
                const double root = std::max(double(column) / (ggxTableWidth - 1), 1e-3);
                entries.push_back(detail::integrateGgx(
                    root * root, minProbeRoughness + (1 - minProbeRoughness) * row / (ggxTableHeight - 1)));
            }
        }
        return entries;
    }();
    return table;
}

} // namespace sphermite
#endif

#include <sphermite/detail/restore_macros.inc>
