// Twin: shaders/sphermite/filter/bilinear.glsl.
#pragma once

#include <sphermite/filter/plane.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

template <class Texels, class Real>
SPHERMITE_INLINE PlaneSample<Real> bilinearFilter(const Texels& texels,
                                                  const PlanePoint<Real>& point) noexcept {
    const Real x = detail::Lanes<Real>::floorWithin(point.x, 0, texels.side - 2);
    const Real y = detail::Lanes<Real>::floorWithin(point.y, 0, texels.side - 2);
    const auto [low, high] = texels.template block<2, 2>(point.layer, x, y);
    const Real lowSlope = low[1] - low[0];
    const Real twist = high[1] - high[0] - lowSlope;
    const Real perY = twist * (point.x - x) + (high[0] - low[0]);
    return {perY * (point.y - y) + (lowSlope * (point.x - x) + low[0]), twist * (point.y - y) + lowSlope,
            perY};
}

struct Bilinear {
    static constexpr std::string_view name = "bilinear";
    static constexpr int components = 1;
    static constexpr int gutter = 1;

    template <class Texels, class Real>
    SPHERMITE_INLINE static PlaneSample<Real> filter(const Texels& texels,
                                                     const PlanePoint<Real>& point) noexcept {
        return bilinearFilter(texels, point);
    }
};

} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
