// Finite-difference gradients: the usual way to get normals from a value-only table.
#pragma once

#include <sphermite/filter/plane.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

/// `Filter` on the same texels, with slopes from four more lookups half a texel to each side. The value-only
/// filters' gutters cover that reach, so all five lookups share one face. A filter may bring a faster
/// `differences`.
template <PlaneFilter Filter>
struct Differences : Filter {
    template <class Texels, class Real>
    SPHERMITE_INLINE static PlaneSample<Real> filter(const Texels& texels,
                                                     const PlanePoint<Real>& point) noexcept {
        if constexpr (requires { Filter::differences(texels, point); }) {
            return Filter::differences(texels, point);
        }
        const Real half = detail::splat<Real>(0.5);
        return {valueAt(texels, point.layer, point.x, point.y),
                valueAt(texels, point.layer, point.x + half, point.y) -
                    valueAt(texels, point.layer, point.x - half, point.y),
                valueAt(texels, point.layer, point.x, point.y + half) -
                    valueAt(texels, point.layer, point.x, point.y - half)};
    }

private:
    template <class Texels, class Real>
    SPHERMITE_INLINE static Real valueAt(const Texels& texels, const Real& layer, const Real& x,
                                         const Real& y) noexcept {
        return Filter::filter(texels, PlanePoint<Real>{layer, x, y}).value;
    }
};

} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
