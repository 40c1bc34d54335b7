// 16-tap Catmull-Rom interpolation. Twin: shaders/sphermite/filter/bicubic.glsl.
#pragma once

#include <sphermite/filter/plane.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

/// The weights of four neighbouring texels, and the weights' derivatives.
template <class Real>
struct CubicWeights {
    std::array<Real, 4> value;
    std::array<Real, 4> slope;
};

/// `t` runs from 0 at the second texel to 1 at the third.
template <class Real>
SPHERMITE_INLINE CubicWeights<Real> catmullRomWeights(const Real& t) noexcept {
    const auto c = [](double number) { return detail::splat<Real>(number); };
    const Real s = c(1) - t;
    const Real dip = c(-0.5) * t * s;
    const Real square = t * t;
    return {
        {dip * s, (c(1.5) * t - c(2.5)) * square + c(1), (c(2) - c(1.5) * t) * square + c(0.5) * t, dip * t},
        {(c(1.5) * t - c(0.5)) * s, (c(4.5) * t - c(5)) * t, (c(4.5) * t + c(0.5)) * s,
         (c(1.5) * t - c(1)) * t}};
}

namespace detail {

template <class Real>
SPHERMITE_INLINE Real dot4(const std::array<Real, 4>& a, const std::array<Real, 4>& b) noexcept {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3];
}

/// A separable 4x4 filter whose one-dimensional weights come from `Weights(t)`.
template <auto Weights, class Texels, class Real>
SPHERMITE_INLINE PlaneSample<Real> convolve4x4(const Texels& texels, const PlanePoint<Real>& point) noexcept {
    const Real x = Lanes<Real>::floorWithin(point.x, 1, texels.side - 3);
    const Real y = Lanes<Real>::floorWithin(point.y, 1, texels.side - 3);
    const auto rows = texels.template block<4, 4>(point.layer, x - splat<Real>(1), y - splat<Real>(1));
    const CubicWeights<Real> alongX = Weights(point.x - x);
    std::array<Real, 4> values;
    std::array<Real, 4> slopes;
    SPHERMITE_UNROLL
    for (std::size_t row = 0; row < 4; ++row) {
        values[row] = dot4(rows[row], alongX.value);
        slopes[row] = dot4(rows[row], alongX.slope);
    }
    const CubicWeights<Real> alongY = Weights(point.y - y);
    return {dot4(values, alongY.value), dot4(slopes, alongY.value), dot4(values, alongY.slope)};
}

/// Over five texels from `first` on: the weights at `position`, and those half a texel up less half a texel
/// down.
template <auto Weights, class Real>
SPHERMITE_INLINE std::array<std::array<Real, 5>, 2> differenceWeights(const Real& position,
                                                                      const Real& first) noexcept {
    const Real zero = splat<Real>(0);
    const Real t = position - first - splat<Real>(1.5);
    const auto late = t >= splat<Real>(0.5);
    const auto at = Weights(t + Lanes<Real>::select(late, splat<Real>(-0.5), splat<Real>(0.5))).value;
    const auto beside = Weights(t).value;
    std::array<std::array<Real, 5>, 2> weights;
    SPHERMITE_UNROLL
    for (std::size_t i = 0; i < 5; ++i) {
        weights[0][i] = Lanes<Real>::select(late, i > 0 ? at[i - 1] : zero, i < 4 ? at[i] : zero);
        weights[1][i] = (i > 0 ? beside[i - 1] : zero) - (i < 4 ? beside[i] : zero);
    }
    return weights;
}

/// The five lookups of `Differences` all lie within 5x5 texels, which this reads once.
template <auto Weights, class Texels, class Real>
SPHERMITE_INLINE PlaneSample<Real> differences5x5(const Texels& texels,
                                                  const PlanePoint<Real>& point) noexcept {
    const Real x = Lanes<Real>::floorWithin(point.x - splat<Real>(1.5), 0, texels.side - 5);
    const Real y = Lanes<Real>::floorWithin(point.y - splat<Real>(1.5), 0, texels.side - 5);
    const auto rows = texels.template block<5, 5>(point.layer, x, y);
    const auto alongX = differenceWeights<Weights>(point.x, x);
    const auto alongY = differenceWeights<Weights>(point.y, y);
    const auto dot5 = [](const std::array<Real, 5>& a, const std::array<Real, 5>& b) {
        return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3] + a[4] * b[4];
    };
    std::array<Real, 5> values;
    std::array<Real, 5> slopes;
    SPHERMITE_UNROLL
    for (std::size_t row = 0; row < 5; ++row) {
        values[row] = dot5(rows[row], alongX[0]);
        slopes[row] = dot5(rows[row], alongX[1]);
    }
    return {dot5(values, alongY[0]), dot5(slopes, alongY[0]), dot5(values, alongY[1])};
}

} // namespace detail

template <class Texels, class Real>
SPHERMITE_INLINE PlaneSample<Real> bicubicFilter(const Texels& texels,
                                                 const PlanePoint<Real>& point) noexcept {
    return detail::convolve4x4<catmullRomWeights<Real>>(texels, point);
}

struct Bicubic {
    static constexpr std::string_view name = "bicubic";
    static constexpr int components = 1;
    static constexpr int gutter = 2;

    template <class Texels, class Real>
    SPHERMITE_INLINE static PlaneSample<Real> filter(const Texels& texels,
                                                     const PlanePoint<Real>& point) noexcept {
        return bicubicFilter(texels, point);
    }

    template <class Texels, class Real>
    SPHERMITE_INLINE static PlaneSample<Real> differences(const Texels& texels,
                                                          const PlanePoint<Real>& point) noexcept {
        return detail::differences5x5<catmullRomWeights<Real>>(texels, point);
    }
};

} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
