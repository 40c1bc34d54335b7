// Bicubic Hermite interpolation from four texels, after Abouagour and Garyfallidis, "Spherical Hermite Maps".
// Twin: shaders/sphermite/filter/hermite.glsl.
// After M. Abouagour and E. Garyfallidis, "Spherical Hermite Maps", Indiana University.
#pragma once

#include <sphermite/filter/hermite_basis.hpp>
#include <sphermite/filter/plane.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

/// A texel is (f, df/dx, df/dy, d2f/dxdy), with x and y in texels.
template <class Texels, class Real>
SPHERMITE_INLINE PlaneSample<Real> hermiteFilter(const Texels& texels,
                                                 const PlanePoint<Real>& point) noexcept {
    const Real x = detail::Lanes<Real>::floorWithin(point.x, 0, texels.side - 2);
    const Real y = detail::Lanes<Real>::floorWithin(point.y, 0, texels.side - 2);
    const auto [low, high] = texels.template block<2, 2>(point.layer, x, y);
    const Real s = point.x - x;
    const Real t = point.y - y;
    const auto lowValue = hermiteCurve(low[0], low[1], low[4], low[5], s);
    const auto lowPerY = hermiteCurve(low[2], low[3], low[6], low[7], s);
    const auto highValue = hermiteCurve(high[0], high[1], high[4], high[5], s);
    const auto highPerY = hermiteCurve(high[2], high[3], high[6], high[7], s);
    const auto value = hermiteCurve(lowValue.value, lowPerY.value, highValue.value, highPerY.value, t);
    const auto perX = hermiteCurve(lowValue.slope, lowPerY.slope, highValue.slope, highPerY.slope, t);
    return {value.value, perX.value, value.slope};
}

struct Hermite {
    static constexpr std::string_view name = "hermite";
    static constexpr int components = 4;
    static constexpr int gutter = 0;

    template <class Texels, class Real>
    SPHERMITE_INLINE static PlaneSample<Real> filter(const Texels& texels,
                                                     const PlanePoint<Real>& point) noexcept {
        return hermiteFilter(texels, point);
    }
};

} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
