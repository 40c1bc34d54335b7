// The twins of shaders/sphermite/filter/gather.glsl. A CPU reads the same texels whichever way a GPU fetches
// them.
#pragma once

#include <sphermite/filter/bilinear.hpp>
#include <sphermite/filter/fast_bicubic.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

template <class Texels, class Real>
SPHERMITE_INLINE PlaneSample<Real> bicubicGatherFilter(const Texels& texels,
                                                       const PlanePoint<Real>& point) noexcept {
    return bicubicFilter(texels, point);
}

template <class Texels, class Real>
SPHERMITE_INLINE PlaneSample<Real> bSplineFilter(const Texels& texels,
                                                 const PlanePoint<Real>& point) noexcept {
    return fastBicubicFilter(texels, point);
}

template <class Texels, class Real>
SPHERMITE_INLINE PlaneSample<Real> bilinearGatherFilter(const Texels& texels,
                                                        const PlanePoint<Real>& point) noexcept {
    return bilinearFilter(texels, point);
}

} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
