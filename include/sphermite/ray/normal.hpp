// Twin: shaders/sphermite/ray/normal.glsl.
#pragma once

#include <sphermite/types.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

/// The outward unit normal of the surface |r(d)| d, from the sample of r at unit `direction`. r may be
/// negative.
template <class Real>
Vec3<Real> radialNormal(const Vec3<Real>& direction, const Sample<Real>& radius) noexcept {
    const Vec3<Real> normal = radius.value * direction - radius.gradient;
    const Real length = glm::length(normal);
    return length == 0 ? direction : normal / (radius.value < 0 ? -length : length);
}

} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
