// Interpolation on a triangle. Twin: shaders/sphermite/filter/cubic_triangle.glsl.
// After "Efficient Representation and Interpolation of Spherical Functions using Octahedral Mapping", an
// unsigned technical note.
#pragma once

#include <sphermite/filter/plane.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

/// A corner's value, and its slopes along the triangle's two edges from corner 0: toward corner 1 and
/// corner 2.
template <class Real>
using TriangleCorners = std::array<PlaneSample<Real>, 3>;

/// The cubic Bezier triangle with nine parameters, at the point (s, t) of the triangle (0, 0), (1, 0), (0,
/// 1). Its middle control value is the one that makes quadratics exact. Along an edge it depends on that
/// edge's ends alone.
template <class Real>
SPHERMITE_INLINE PlaneSample<Real> cubicTriangle(const TriangleCorners<Real>& corners, const Real& s,
                                                 const Real& t) noexcept {
    const auto& [a, b, c] = corners;
    const Real r = detail::splat<Real>(1) - s - t;
    const Real half = detail::splat<Real>(0.5);
    const Real toB = b.value - a.value;
    const Real toC = c.value - a.value;
    // The plane through the corners, plus for each corner and edge how far its slope departs from the
    // plane's.
    const Real ab = a.perX - toB, ac = a.perY - toC, ba = toB - b.perX, ca = toC - c.perY;
    const Real bc = (b.perY - toC) + ba, cb = (c.perX - toB) + ca;
    const Real middle = half * ((ab + ac) + (ba + bc) + (ca + cb));
    const Real fromA = ab * s + ac * t, fromB = ba * r + bc * t, fromC = ca * r + cb * s;
    const Real perR = (r + r) * fromA + s * (s * ba + t * middle) + t * t * ca;
    const Real perS = (s + s) * fromB + r * (r * ab + t * middle) + t * t * cb;
    const Real perT = (t + t) * fromC + r * (r * ac + s * middle) + s * s * bc;
    // A homogeneous cubic is a third of the sum of its variables times its derivatives.
    return {a.value + toB * s + toC * t + (r * perR + s * perS + t * perT) * detail::splat<Real>(1.0 / 3),
            toB + perS - perR, toC + perT - perR};
}

/// Three RGBA fetches. A texel is the value, and the 3D gradient per step of the octahedron's lattice.
struct CubicTriangle {
    static constexpr std::string_view name = "cubic";
    static constexpr int components = 4;
};

/// Three fetches of values alone.
struct Barycentric {
    static constexpr std::string_view name = "barycentric";
    static constexpr int components = 1;
};

} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
