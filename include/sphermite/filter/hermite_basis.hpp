// Hermite interpolation of any order in one variable. The cube filter and the grids both build on it.
// Twin: shaders/sphermite/filter/hermite_basis.glsl.
#pragma once

#include <sphermite/detail/lanes.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

template <class Real>
struct CurvePoint {
    Real value;
    Real slope;
};

namespace detail {

/// The coefficients of 1, t, ..., t^Count, t^Count (t - 1), t^Count (t - 1)^2 and so on. They are divided
/// differences over repeated nodes: f[0^i, 1^j] = f[0^(i-1), 1^j] - f[0^i, 1^(j-1)], and f[x^(k+1)] is the
/// k-th derivative at x over k!.
template <class Real, std::size_t Count>
SPHERMITE_INLINE constexpr std::array<Real, 2 * Count>
newtonForm(const std::array<Real, Count>& start, const std::array<Real, Count>& end) noexcept {
    std::array<Real, 2 * Count> form{};
    double factorial = 1;
    SPHERMITE_UNROLL
    for (std::size_t k = 0; k < Count; ++k) {
        form[k] = k < 2 ? start[k] : start[k] * splat<Real>(1 / factorial);
        form[Count + k] = k < 2 ? end[k] : end[k] * splat<Real>(1 / factorial);
        factorial *= double(k + 1);
    }
    SPHERMITE_UNROLL
    for (std::size_t i = 0; i < Count; ++i) {
        SPHERMITE_UNROLL
        for (std::size_t j = 0; j < Count; ++j) {
            form[Count + j] = form[Count + j] - form[j == 0 ? i : Count + j - 1];
        }
    }
    return form;
}

/// Horner's rule with the slope. `factor(k)` multiplies all that follows coefficient k.
template <class Real, std::size_t Count, class Factor>
SPHERMITE_INLINE CurvePoint<Real> nestedProduct(const std::array<Real, Count>& coefficients,
                                                const Factor& factor) noexcept {
    CurvePoint<Real> point{coefficients[Count - 1] * factor(Count - 2) + coefficients[Count - 2],
                           coefficients[Count - 1]};
    SPHERMITE_UNROLL
    for (std::size_t done = 2; done < Count; ++done) {
        const std::size_t k = Count - 1 - done;
        point = {point.value * factor(k) + coefficients[k], point.slope * factor(k) + point.value};
    }
    return point;
}

template <std::size_t Count>
constexpr auto makeHermitePolynomials() noexcept {
    std::array<std::array<std::array<double, 2 * Count>, Count>, 2> all{};
    for (std::size_t which = 0; which < 2 * Count; ++which) {
        std::array<std::array<double, Count>, 2> ends{};
        ends[which / Count][which % Count] = 1;
        const std::array<double, 2 * Count> form = newtonForm(ends[0], ends[1]);
        std::array<double, 2 * Count>& powers = all[which / Count][which % Count];
        for (std::size_t k = 2 * Count; k-- > 0;) {
            for (std::size_t power = 2 * Count; power-- > 0;) {
                powers[power] = (power > 0 ? powers[power - 1] : form[k]) - (k < Count ? 0 : powers[power]);
            }
        }
    }
    return all;
}

} // namespace detail

/// The polynomial on [0, 1] with these derivatives at its ends, from the 0th up. It works on the ends'
/// differences, so a large common offset costs the slope no precision.
template <class Real, std::size_t Count>
SPHERMITE_INLINE CurvePoint<Real> hermiteCurve(const std::array<Real, Count>& start,
                                               const std::array<Real, Count>& end, const Real& t) noexcept {
    const Real back = t - detail::splat<Real>(1);
    return detail::nestedProduct(detail::newtonForm(start, end),
                                 [&](std::size_t k) -> const Real& { return k < Count ? t : back; });
}

/// The cubic on [0, 1] with these values and slopes at its ends.
template <class Real>
SPHERMITE_INLINE CurvePoint<Real> hermiteCurve(const Real& value0, const Real& slope0, const Real& value1,
                                               const Real& slope1, const Real& t) noexcept {
    return hermiteCurve<Real, 2>({value0, slope0}, {value1, slope1}, t);
}

/// [end][k][power]: the coefficients of the polynomial of degree 2 Order + 1 whose k-th derivative is 1 at
/// t = end, and whose other derivatives up to `Order` are 0 at both ends.
template <int Order>
inline constexpr auto hermitePolynomials = detail::makeHermitePolynomials<std::size_t(Order) + 1>();

/// [end][k]: the weight of the k-th derivative at one end, and the weight's slope.
template <int Order, class Real>
using HermiteWeights = std::array<std::array<CurvePoint<Real>, std::size_t(Order) + 1>, 2>;

/// On [0, 1].
template <int Order, class Real>
SPHERMITE_INLINE HermiteWeights<Order, Real> hermiteBasis(const Real& t) noexcept {
    constexpr auto count = std::size_t(Order) + 1;
    HermiteWeights<Order, Real> weights;
    SPHERMITE_UNROLL
    for (std::size_t which = 0; which < 2 * count; ++which) {
        std::array<Real, 2 * count> powers;
        SPHERMITE_UNROLL
        for (std::size_t power = 0; power < 2 * count; ++power) {
            powers[power] =
                detail::splat<Real>(hermitePolynomials<Order>[which / count][which % count][power]);
        }
        weights[which / count][which % count] =
            detail::nestedProduct(powers, [&](std::size_t) -> const Real& { return t; });
    }
    return weights;
}

/// On [low, high], with derivatives and slopes per unit of x.
template <int Order, class Real>
SPHERMITE_INLINE HermiteWeights<Order, Real> hermiteBasis(const Real& x, const Real& low,
                                                          const Real& high) noexcept {
    const Real width = high - low;
    HermiteWeights<Order, Real> weights = hermiteBasis<Order>((x - low) / width);
    Real slopeScale = detail::splat<Real>(1) / width;
    Real scale = detail::splat<Real>(1);
    SPHERMITE_UNROLL
    for (std::size_t k = 0; k <= std::size_t(Order); ++k) {
        for (auto& end : weights) {
            end[k] = {end[k].value * scale, end[k].slope * slopeScale};
        }
        slopeScale = scale;
        scale = scale * width;
    }
    return weights;
}

} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
