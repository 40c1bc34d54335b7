// Other programs' real SH bases, converted at the border. docs/conventions.md has the formulas.
#pragma once

#include <sphermite/detail/parallel.hpp>
#include <sphermite/sh/expansion.hpp>

#include <array>
#include <cmath>
#include <numbers>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::sh {

enum class Convention {
    Mrtrix,             ///< The library's own; DIPY calls it tournier07 with legacy=False.
    Tournier07Legacy,   ///< MRtrix 0.2 and DIPY's legacy tournier07: not normalised for m != 0.
    Descoteaux07,       ///< DIPY with legacy=False.
    Descoteaux07Legacy, ///< DIPY's default.
    Geodesy,            ///< 4 pi normalised, no Condon-Shortley phase; C at m >= 0 and S at m < 0.
    ThreeJs,            ///< SphericalHarmonics3: orthonormal, no Condon-Shortley phase.
    Schmidt,            ///< Geomagnetism's semi-normalised basis: `Geodesy` over sqrt(2l + 1).
};

} // namespace sphermite::sh

namespace sphermite::detail {

/// A convention's basis function of order m is `factor` times ours of order `order`.
struct NativeOrder {
    int order;
    double factor;
};

inline NativeOrder nativeOrder(sh::Convention convention, int l, int m) noexcept {
    const double phase = m % 2 == 0 ? 1 : -1;
    switch (convention) {
    case sh::Convention::Tournier07Legacy:
        return {m, m == 0 ? 1 : 1 / std::numbers::sqrt2};
    case sh::Convention::Descoteaux07:
        return {-m, m < 0 ? phase : 1};
    case sh::Convention::Descoteaux07Legacy:
        return {-m, 1};
    case sh::Convention::Geodesy:
        return {m, phase * std::sqrt(4 * std::numbers::pi)};
    case sh::Convention::Schmidt:
        return {m, phase * std::sqrt(4 * std::numbers::pi / (2 * l + 1))};
    case sh::Convention::ThreeJs:
        return {m, phase};
    case sh::Convention::Mrtrix:
        break;
    }
    return {m, 1};
}

} // namespace sphermite::detail

namespace sphermite::sh {

/// Rewrites one function's coefficients in place, from one convention to another.
template <class Real>
void convert(const Band& band, std::span<Real> coefficients, Convention from,
             Convention to = Convention::Mrtrix) {
    band.requireCount(coefficients.size());
    for (int l = 0; l <= band.degree() && from != to; l += band.even() ? 2 : 1) {
        detail::checkpoint();
        for (int m = 0; m <= l; ++m) {
            // Every convention keeps the orders m and -m between themselves.
            const std::array given{double(coefficients[band.index(l, m)]),
                                   double(coefficients[band.index(l, -m)])};
            for (const int order : {m, -m}) {
                const detail::NativeOrder target = detail::nativeOrder(to, l, order);
                const int source = detail::nativeOrder(from, l, m).order == target.order ? m : -m;
                coefficients[band.index(l, order)] = Real(
                    given[source == m ? 0 : 1] * detail::nativeOrder(from, l, source).factor / target.factor);
            }
        }
    }
}

inline Expansion convert(Expansion expansion, Convention from, Convention to = Convention::Mrtrix) {
    convert(expansion.band(), expansion.coefficients(), from, to);
    return expansion;
}

} // namespace sphermite::sh

#include <sphermite/detail/restore_macros.inc>
