// Value and gradient of an expansion of any degree, in double.
//
// Near a pole the usual recurrence loses the square of the degree times the rounding of z. This one, after
// Reinsch, works with y = 1 - |z| and with d(l), the amount by which Q(l) differs from what its growth at the
// pole predicts:
//   d(l + 1) = g ((l - m) d(l) - (2l + 1) y Q(l)),   Q(l + 1) = g (l + m + 1) Q(l) + d(l + 1),
// where g = 1 / ((2l + 1) c(l + 1)), and c is `legendreCoupling`.
#pragma once

#include <sphermite/sh/legendre.hpp>

#include <glm/geometric.hpp>
#include <glm/vec2.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

struct HighDegreeTerm {
    double cosine, sine, g;
};

template <class Scalar>
HighDegreeTerm highDegreeTerm(const Scalar* coefficients, bool even, int l, int m) noexcept {
    const double g = 1 / ((2 * l + 1) * legendreCoupling(l + 1, m));
    if (even && l % 2 != 0) {
        return {0, 0, g};
    }
    const Scalar* middle = coefficients + (even ? l * (l + 1) / 2 : l * (l + 1));
    return {double(middle[m]), m == 0 ? 0 : double(middle[-m]), g};
}

/// `term(l, m)` is called for each order in turn, with rising degrees.
template <class Term>
Sample<double> sumHighDegree(int degree, const glm::dvec3& unit, Term term) noexcept {
    const double ring = std::hypot(unit.x, unit.y), y = ring * ring / (1 + std::abs(unit.z)),
                 side = unit.z < 0 ? -1 : 1;
    const double azimuth = std::atan2(unit.y, unit.x);
    double value = 0, sectoral = sectoralFactor(0);
    glm::dvec3 spatial(0);
    for (int m = 0; m <= degree; ++m) {
        sectoral *= m == 0 ? 1 : -std::sqrt((m == 1 ? 2.0 : 1.0) * (2 * m + 1) / (2 * m));
        // One factor of the sine is left out, so that the derivative along the ring needs no division by it.
        TinyNumber start = TinyNumber::power(sectoral, ring, std::max(m - 1, 0));
        // Each pair is a number and its derivative in |z|.
        glm::dvec2 polar(start.value, 0), change(0), cosines(0), sines(0);
        double sign = 1;
        for (int l = m; l <= degree; ++l, sign *= side) {
            const HighDegreeTerm next = term(l, m);
            cosines += sign * next.cosine * polar;
            sines += sign * next.sine * polar;
            change = next.g * (l - m) * change - next.g * (2 * l + 1) * (y * polar - glm::dvec2(0, polar.x));
            polar = next.g * (l + m + 1) * polar + change;
            if (std::abs(polar.x) > TinyNumber::limit) {
                for (glm::dvec2* pair : {&polar, &change, &cosines, &sines}) {
                    *pair *= TinyNumber::step;
                }
                --start.depth;
            }
        }
        const glm::dvec2 whole = start.scale() * (m == 0 ? 1 : ring) *
                                 (cosines * std::cos(m * azimuth) + sines * std::sin(m * azimuth));
        const glm::dvec2 lower =
            start.scale() * m * glm::dvec2(std::cos((m - 1) * azimuth), std::sin((m - 1) * azimuth));
        value += whole.x;
        spatial += glm::dvec3(cosines.x * lower.x + sines.x * lower.y,
                              sines.x * lower.x - cosines.x * lower.y, side * whole.y);
    }
    return {value, spatial - glm::dot(spatial, unit) * unit};
}

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
