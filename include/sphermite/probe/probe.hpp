// Glossy reflections from a few dozen numbers: the exponential of two SH sums, after "Spherical Harmonic
// Exponentials for Efficient Glossy Reflections", plus a few lights taken out of the environment.
// Twin: shaders/sphermite/probe/probe.glsl. docs/probes.md has the model and the buffer layout.
// After A. Silvennoinen, P.-P. Sloan, M. Iwanicki and D. Nowrouzezahrai, "Spherical Harmonic Exponentials for
// Efficient Glossy Reflections", High-Performance Graphics, 2025.
#pragma once

#include <sphermite/detail/directions.hpp>
#include <sphermite/detail/failure.hpp>
#include <sphermite/probe/ggx.hpp>
#include <sphermite/sh/legendre.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

enum class ProbeModel {
    /// The albedo is factored out, P is taken in the lobe's main direction, and Q in the normal.
    Dominant,
    /// P in the reflection and Q in the half-reflection, under von Mises-Fisher roughness, with no albedo.
    Paper
};

/// What a probe's buffer holds, in RGB triples: P, Q without its constant, nine of irradiance, and two for
/// each lobe.
struct ProbeLayout {
    static constexpr int maxOrder = 8;
    static constexpr int maxLobes = 16;

    int orderP = 4;
    int orderQ = 2;
    int lobes = 2;
    ProbeModel model = ProbeModel::Dominant;

    constexpr int firstQ() const noexcept { return (orderP + 1) * (orderP + 1); }
    /// Also the number of coefficients per channel.
    constexpr int firstIrradiance() const noexcept { return firstQ() + (orderQ + 1) * (orderQ + 1) - 1; }
    constexpr int firstLobe() const noexcept { return firstIrradiance() + 9; }
    constexpr int size() const noexcept { return firstLobe() + 2 * lobes; }

    /// Throws std::invalid_argument, saying what is allowed.
    void validate() const {
        if (std::min({orderP, orderQ, lobes}) < 0 || std::max(orderP, orderQ) > maxOrder ||
            lobes > maxLobes) {
            detail::fail("a probe's orders must be 0 to 8, and its lobes 0 to 16");
        }
    }

    bool operator==(const ProbeLayout&) const = default;
};

struct Probe {
    ProbeLayout layout;
    /// layout.size() triples, ready to upload. A lobe is its mean direction, shorter the wider it is, and its
    /// power.
    std::vector<glm::vec3> numbers;
};

/// Reflected radiance is F0 * base + (1 - F0) * tail.
template <class Real>
struct Reflection {
    Vec3<Real> base;
    Vec3<Real> tail;
};

namespace detail {

template <class Real>
SPHERMITE_INLINE Real dot3(const Vec3<Real>& a, const Vec3<Real>& b) noexcept {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

template <class Real>
SPHERMITE_INLINE void addScaled(Vec3<Real>& sum, const glm::vec3& triple, const Real& weight) noexcept {
    sum = {sum.x + weight * splat<Real>(triple.x), sum.y + weight * splat<Real>(triple.y),
           sum.z + weight * splat<Real>(triple.z)};
}

/// Q(m, m) for l = m, and else the factors of Q(l - 1) z and Q(l - 2), at l (l + 1) / 2 + m.
inline const std::array<glm::dvec2, 45>& probeRecurrence() noexcept {
    static const auto table = [] {
        std::array<glm::dvec2, 45> factors{};
        for (int l = 0, next = 0; l <= ProbeLayout::maxOrder; ++l) {
            for (int m = 0; m <= l; ++m) {
                factors[std::size_t(next++)] =
                    l == m ? glm::dvec2(sectoralFactor(m), 0)
                           : glm::dvec2(1, legendreCoupling(l - 1, m)) / legendreCoupling(l, m);
            }
        }
        return factors;
    }();
    return table;
}

/// Calls `visit(first + l (l + 1) + m, weight fade^(l (l + 1) / 2) Y(l, m))` for the degrees from `lowest` to
/// `order`. The exponent grows by l from degree l - 1 to l, so two running products give the fade with no
/// power: step(l) = step(l - 1) fade, and scale(l) = scale(l - 1) step(l).
template <class Real, class Visit>
SPHERMITE_INLINE void forEachHarmonic(int first, int lowest, int order, const Vec3<Real>& unit, Real weight,
                                      const Real& fade, const Visit& visit) noexcept {
    const auto& recurrence = probeRecurrence();
    Real cosine = splat<Real>(1), sine = splat<Real>(0), fadeStep = splat<Real>(1);
    for (int m = 0; m <= order; ++m) {
        Real polar = splat<Real>(0), lower = polar, scale = weight, scaleStep = fadeStep;
        for (int l = m; l <= order; ++l) {
            const int entry = l * (l + 1) / 2 + m;
            const glm::dvec2& factors = recurrence[std::size_t(entry)];
            lower = std::exchange(polar, l == m ? splat<Real>(factors.x)
                                                : splat<Real>(factors.x) * unit.z * polar -
                                                      splat<Real>(factors.y) * lower);
            if (l >= lowest) {
                visit(first + l * (l + 1) + m, scale * polar * cosine);
            }
            if (m > 0) {
                visit(first + l * (l + 1) - m, scale * polar * sine);
            }
            scaleStep *= fade;
            scale *= scaleStep;
        }
        fadeStep *= fade;
        weight *= fadeStep;
        const Real lastCosine = std::exchange(cosine, unit.x * cosine - unit.y * sine);
        sine = unit.x * sine + unit.y * lastCosine;
    }
}

/// A query, made unit and held to the fitted range.
template <class Real>
struct ProbeQuery {
    Vec3<Real> normal, view;
    Real normalView, alpha;

    SPHERMITE_INLINE ProbeQuery(const Vec3<Real>& n, const Vec3<Real>& v, const Real& roughness) noexcept
        : normal(unitVector(n)), view(unitVector(v)),
          normalView(
              Lanes<Real>::min(Lanes<Real>::max(dot3(normal, view), splat<Real>(1e-4)), splat<Real>(1))),
          alpha(Lanes<Real>::min(Lanes<Real>::max(roughness, splat<Real>(minProbeRoughness)),
                                 splat<Real>(1))) {}

    /// From the mirror direction, `share` of the way to the normal.
    SPHERMITE_INLINE Vec3<Real> between(const Real& share) const noexcept {
        const Real rest = splat<Real>(1) - share;
        const Real along = rest * (normalView + normalView) + share;
        return unitVector(Vec3<Real>{along * normal.x - rest * view.x, along * normal.y - rest * view.y,
                                     along * normal.z - rest * view.z});
    }

    /// The exponent is the sum of `visit`'s values times the triples at its indices.
    template <class Visit>
    SPHERMITE_INLINE void forEachFeature(const ProbeLayout& layout, const Visit& visit) const noexcept {
        const Real one = splat<Real>(1);
        const bool paper = layout.model == ProbeModel::Paper;
        // The two constants gave the least error on eight environments; the optimum is flat.
        const Real fade = Lanes<Real>::exp(alpha * splat<Real>(paper ? -1 : -0.6));
        forEachHarmonic(0, 0, layout.orderP, between(alpha * splat<Real>(paper ? 0 : 0.85)), one, fade,
                        visit);
        forEachHarmonic(layout.firstQ() - 1, 1, layout.orderQ, paper ? between(splat<Real>(0.5)) : normal,
                        paper ? one : alpha, paper ? fade : one, visit);
    }
};

} // namespace detail

/// `view` points from the surface to the eye. Neither vector need be unit. `alpha` is held to 0.2..1, and a
/// view from behind counts as grazing. `table` is `ggxAlbedoTable().data()`.
template <class Real>
SPHERMITE_INLINE Reflection<Real> probeReflection(const glm::vec3* numbers, const ProbeLayout& layout,
                                                  const glm::vec2* table, const Vec3<Real>& normal,
                                                  const Vec3<Real>& view, const Real& alpha) noexcept {
    using L = detail::Lanes<Real>;
    const detail::ProbeQuery<Real> query(normal, view, alpha);
    const Real zero = detail::splat<Real>(0);
    Vec3<Real> sum{zero, zero, zero};
    query.forEachFeature(
        layout, [&](int index, const Real& value) { detail::addScaled(sum, numbers[index], value); });
    const auto grow = [](const Real& exponent) {
        return L::exp(L::max(L::min(exponent, detail::splat<Real>(80)), detail::splat<Real>(-80)));
    };
    const Vec3<Real> light{grow(sum.x), grow(sum.y), grow(sum.z)};
    const glm::vec<2, Real> albedo = ggxAlbedo(table, query.normalView, query.alpha);
    const Real base = layout.model == ProbeModel::Paper ? detail::splat<Real>(1) : albedo.x;
    Reflection<Real> result{{light.x * base, light.y * base, light.z * base},
                            {light.x * albedo.y, light.y * albedo.y, light.z * albedo.y}};
    for (const glm::vec3* lobe = numbers + layout.firstLobe(); lobe < numbers + layout.size(); lobe += 2) {
        // A wide light acts like a point on a rougher surface. The half vector moves half as far as the
        // light.
        const float length = std::max(glm::length(lobe[0]), 1e-6F);
        const Real widened = L::sqrt(L::min(query.alpha * query.alpha + detail::splat<Real>((1 - length) / 2),
                                            detail::splat<Real>(1)));
        Vec3<Real> toLight{zero, zero, zero};
        detail::addScaled(toLight, lobe[0], detail::splat<Real>(1 / length));
        const Real viewLight = detail::dot3(query.view, toLight);
        const Real weight =
            ggxReflectance(query.normalView, detail::dot3(query.normal, toLight), viewLight, widened);
        detail::addScaled(result.base, lobe[1], weight);
        detail::addScaled(result.tail, lobe[1], weight * fresnelTail(viewLight));
    }
    return result;
}

/// Under uniform light of 1 it is pi.
template <class Real>
SPHERMITE_INLINE Vec3<Real> probeIrradiance(const glm::vec3* numbers, const ProbeLayout& layout,
                                            const Vec3<Real>& normal) noexcept {
    using L = detail::Lanes<Real>;
    const Real zero = detail::splat<Real>(0), one = detail::splat<Real>(1);
    const Vec3<Real> unit = detail::unitVector(normal);
    Vec3<Real> sum{zero, zero, zero};
    detail::forEachHarmonic(
        layout.firstIrradiance(), 0, 2, unit, one, one,
        [&](int index, const Real& value) { detail::addScaled(sum, numbers[index], value); });
    sum = {L::max(sum.x, zero), L::max(sum.y, zero), L::max(sum.z, zero)};
    for (const glm::vec3* lobe = numbers + layout.firstLobe(); lobe < numbers + layout.size(); lobe += 2) {
        const Vec3<Real> toLight{detail::splat<Real>(lobe->x), detail::splat<Real>(lobe->y),
                                 detail::splat<Real>(lobe->z)};
        detail::addScaled(sum, lobe[1], L::max(detail::dot3(unit, toLight), zero));
    }
    return sum;
}

/// A whole material: the glossy reflection for the specular colour `f0`, and Lambert's with the light that is
/// left.
template <class Real>
Vec3<Real> probeShade(const glm::vec3* numbers, const ProbeLayout& layout, const glm::vec2* table,
                      const Vec3<Real>& normal, const Vec3<Real>& view, Real alpha, const Vec3<Real>& f0,
                      const Vec3<Real>& diffuse) noexcept {
    const detail::ProbeQuery<Real> query(normal, view, alpha);
    const Reflection<Real> glossy = probeReflection(numbers, layout, table, normal, view, alpha);
    const glm::vec<2, Real> albedo = ggxAlbedo(table, query.normalView, query.alpha);
    const Vec3<Real> left = Real(1) - (f0 * albedo.x + (Real(1) - f0) * albedo.y);
    return f0 * glossy.base + (Real(1) - f0) * glossy.tail +
           left * diffuse * probeIrradiance(numbers, layout, normal) * std::numbers::inv_pi_v<Real>;
}

template <class Real>
Reflection<Real> probeReflection(const Probe& probe, const Vec3<Real>& normal, const Vec3<Real>& view,
                                 std::type_identity_t<Real> alpha) {
    return probeReflection(probe.numbers.data(), probe.layout, ggxAlbedoTable().data(), normal, view, alpha);
}

/// The exact way between two probes: light adds, so their results do.
template <class Real>
Reflection<Real> blendReflections(const Reflection<Real>& first, const Reflection<Real>& second,
                                  Real share) noexcept {
    return {first.base + share * (second.base - first.base), first.tail + share * (second.tail - first.tail)};
}

} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
