// On the unit sphere Y(l, m) + i Y(l, -m) = Q(l, m; z) (x + iy)^m, where Q is a polynomial. Nothing divides
// by the sine of the polar angle, so the poles are points like any other.
#pragma once

#include <sphermite/detail/failure.hpp>
#include <sphermite/sh/expansion.hpp>

#include <cmath>
#include <numbers>
#include <type_traits>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

/// z Q(l) = c(l + 1) Q(l + 1) + c(l) Q(l - 1), for a fixed order m.
inline double legendreCoupling(int l, int m) noexcept {
    return l <= m ? 0.0 : std::sqrt(double(l * l - m * m) / (4.0 * l * l - 1));
}

/// Q(m, m), a constant that holds the normalisation and the Condon-Shortley phase.
inline double sectoralFactor(int m) noexcept {
    double square = (m == 0 ? 0.25 : 0.5) / std::numbers::pi;
    for (int k = 1; k <= m; ++k) {
        square *= (2.0 * k + 1) / (2.0 * k);
    }
    return m % 2 == 0 ? std::sqrt(square) : -std::sqrt(square);
}

template <class Real>
void requireRepresentable(const sh::Band& band) {
    constexpr int maxFloatDegree = 128;
    if (std::is_same_v<Real, float> && band.degree() > maxFloatDegree) {
        fail("SH degree ", band.degree(), " overflows float: use double, or a degree up to ", maxFloatDegree);
    }
}

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
