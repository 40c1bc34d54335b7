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

/// Q reaches 10^(0.21 degree) at the poles, while the sine's power that goes with it underflows. Above this
/// degree the two are kept together, with an exponent of their own.
inline constexpr int maxPlainDegree = 1000;

/// The true number is `value` times 2^(-800 `depth`). A recurrence that starts from it multiplies its numbers
/// by `step`, and takes one off the depth, whenever they pass `limit`.
struct TinyNumber {
    static constexpr double limit = 0x1p400, step = 0x1p-800;
    double value = 0;
    int depth = 0;

    /// factor base^power, for a base from 0 to 1.
    static TinyNumber power(double factor, double base, int power) noexcept {
        if (power == 0 || !(base > 0)) {
            return {power == 0 ? factor : 0, 0};
        }
        const double exponent = power * std::log2(base);
        const int depth = int((400 - exponent) / 800);
        return {factor * std::exp2(exponent + 800.0 * depth), depth};
    }

    /// What turns a number of this depth into a plain one.
    double scale() const noexcept { return depth == 0 ? 1 : depth == 1 ? step : 0; }
};

/// On a ring, an order dies away beyond the degree times the sine of the polar angle.
inline bool isNegligible(int order, int degree, double sine) noexcept {
    return order > degree * (sine + 0.01) + 100;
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
