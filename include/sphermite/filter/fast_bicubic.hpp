// The cubic B-spline. Its weights are positive, so a GPU gets the value from four bilinear fetches; a CPU has
// no such instruction and reads the 16 texels. Twin: shaders/sphermite/filter/fast_bicubic.glsl.
#pragma once

#include <sphermite/filter/bicubic.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

template <class Real>
SPHERMITE_INLINE CubicWeights<Real> bSplineWeights(const Real& t) noexcept {
    const auto c = [](double number) { return detail::splat<Real>(number); };
    const Real s = c(1) - t;
    return {{c(1.0 / 6) * s * s * s, (c(0.5) * t - c(1)) * t * t + c(2.0 / 3),
             (c(0.5) * s - c(1)) * s * s + c(2.0 / 3), c(1.0 / 6) * t * t * t},
            {c(-0.5) * s * s, (c(1.5) * t - c(2)) * t, (c(2) - c(1.5) * s) * s, c(0.5) * t * t}};
}

template <class Texels, class Real>
SPHERMITE_INLINE PlaneSample<Real> fastBicubicFilter(const Texels& texels,
                                                     const PlanePoint<Real>& point) noexcept {
    return detail::convolve4x4<bSplineWeights<Real>>(texels, point);
}

struct FastBicubic {
    static constexpr std::string_view name = "fast-bicubic";
    static constexpr int components = 1;
    static constexpr int gutter = 2;

    /// The spline scales a wave of frequency w by sinc(w / 2)^4. The baker undoes that along each axis, which
    /// for a smooth function gives nearly the least-squares spline. With D the second difference, the inverse
    /// is the series 1 - D/6 + 7 D^2/240 - 41 D^3/7560.
    static constexpr std::array<double, 7> prefilter{-82.0 / 15120,   933.0 / 15120,   -5514.0 / 15120,
                                                     24446.0 / 15120, -5514.0 / 15120, 933.0 / 15120,
                                                     -82.0 / 15120};

    template <class Texels, class Real>
    SPHERMITE_INLINE static PlaneSample<Real> filter(const Texels& texels,
                                                     const PlanePoint<Real>& point) noexcept {
        return fastBicubicFilter(texels, point);
    }
};

} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
