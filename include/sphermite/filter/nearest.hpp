// Twin: shaders/sphermite/filter/nearest.glsl.
#pragma once

#include <sphermite/filter/plane.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

/// A staircase has no analytic gradient, so the slopes are central differences of the neighbouring texels.
template <class Texels, class Real>
SPHERMITE_INLINE PlaneSample<Real> nearestFilter(const Texels& texels,
                                                 const PlanePoint<Real>& point) noexcept {
    const Real half = detail::splat<Real>(0.5);
    const Real x = detail::Lanes<Real>::floorWithin(point.x - half, 0, texels.side - 3);
    const Real y = detail::Lanes<Real>::floorWithin(point.y - half, 0, texels.side - 3);
    const auto rows = texels.template block<3, 3>(point.layer, x, y);
    return {rows[1][1], half * (rows[1][2] - rows[1][0]), half * (rows[2][1] - rows[0][1])};
}

struct Nearest {
    static constexpr std::string_view name = "nearest";
    static constexpr int components = 1;
    static constexpr int gutter = 1;

    template <class Texels, class Real>
    SPHERMITE_INLINE static PlaneSample<Real> filter(const Texels& texels,
                                                     const PlanePoint<Real>& point) noexcept {
        return nearestFilter(texels, point);
    }
};

} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
