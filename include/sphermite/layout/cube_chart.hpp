// The six gnomonic charts of a cube. Twin: shaders/sphermite/layout/cube_chart.glsl.
//
// Faces 0 to 5 are +x, +y, +z, -x, -y, -z. On a face of axis a, u and v are the next two components, in
// cyclic order, divided by the signed component a. So d and -d share (u, v), and an even function needs no
// faces 3 to 5.
#pragma once

#include <sphermite/detail/lanes.hpp>
#include <sphermite/types.hpp>

#include <cassert>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

template <class Real>
struct CubePoint {
    Real axis; ///< 0, 1 or 2
    Real sign; ///< 1 or -1
    Real u;    ///< -1 to 1
    Real v;    ///< -1 to 1
};

/// `direction` need not be unit length. Zero, NaN and infinity give a valid face, and u or v may be NaN.
template <class Real>
SPHERMITE_INLINE CubePoint<Real> cubeChart(const Vec3<Real>& direction) noexcept {
    using L = detail::Lanes<Real>;
    const auto c = [](int number) { return detail::splat<Real>(number); };
    const auto isY = L::abs(direction.y) > L::abs(direction.x);
    const auto isZ = L::abs(direction.z) > L::max(L::abs(direction.x), L::abs(direction.y));
    const Real major = L::select(isZ, direction.z, L::select(isY, direction.y, direction.x));
    return {L::select(isZ, c(2), L::select(isY, c(1), c(0))), L::copySign(c(1), major),
            L::select(isZ, direction.x, L::select(isY, direction.z, direction.y)) / major,
            L::select(isZ, direction.y, L::select(isY, direction.x, direction.z)) / major};
}

/// The inverse of `cubeChart`: a point on the cube's surface, not of unit length. u and v may pass the edge.
template <class Real>
Vec3<Real> cubeDirection(int face, Real u, Real v) noexcept {
    assert(face >= 0 && face < 6);
    const Vec3<Real> point = face % 3 == 0   ? Vec3<Real>(1, u, v)
                             : face % 3 == 1 ? Vec3<Real>(v, 1, u)
                                             : Vec3<Real>(u, v, 1);
    return face < 3 ? point : -point;
}

/// The tangent gradient on the unit sphere, from slopes in u and v. It is the chain rule through u = b / a
/// and v = c / a, where 1 / a = sign * sqrt(1 + u^2 + v^2) for a unit vector.
template <class Real>
SPHERMITE_INLINE Vec3<Real> cubeGradient(const CubePoint<Real>& point, const Real& perU,
                                         const Real& perV) noexcept {
    using L = detail::Lanes<Real>;
    const Real one = detail::splat<Real>(1);
    const Real stretch = point.sign * L::sqrt(point.u * point.u + (point.v * point.v + one));
    const Real b = perU * stretch;
    const Real c = perV * stretch;
    const Real a = -(point.u * b + point.v * c);
    const auto isY = point.axis == one;
    const auto isZ = point.axis > one;
    return {L::select(isZ, b, L::select(isY, c, a)), L::select(isZ, c, L::select(isY, a, b)),
            L::select(isZ, a, L::select(isY, b, c))};
}

} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
