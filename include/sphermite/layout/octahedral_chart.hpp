// The octahedron unfolded onto the square [-1, 1]^2, and unit vectors quantised on it.
// Twin: shaders/sphermite/layout/octahedral_chart.glsl.
#pragma once

#include <sphermite/detail/directions.hpp>
#include <sphermite/detail/quiet_intrinsics.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

template <class Real>
using Vec2 = glm::vec<2, Real>;

namespace detail {

/// 1 for both zeros, so that -0 and 0 encode alike.
template <class Real>
SPHERMITE_INLINE Real signOf(const Real& x) noexcept {
    return Lanes<Real>::select(x < splat<Real>(0), splat<Real>(-1), splat<Real>(1));
}

template <class Real>
SPHERMITE_INLINE Vec3<Real> normalized(const Real& x, const Real& y, const Real& z) noexcept {
    const Real shrink = splat<Real>(1) / Lanes<Real>::sqrt(x * x + y * y + z * z);
    return {x * shrink, y * shrink, z * shrink};
}

} // namespace detail

/// The upper half is the diamond in the middle, and the lower half folds out to the corners. Any length will
/// do.
template <class Real>
SPHERMITE_INLINE Vec2<Real> octahedralEncode(const Vec3<Real>& direction) noexcept {
    using L = detail::Lanes<Real>;
    const Real one = detail::splat<Real>(1);
    const Real size = L::abs(direction.x) + L::abs(direction.y) + L::abs(direction.z);
    const Real u = direction.x / size;
    const Real v = direction.y / size;
    const auto below = direction.z < detail::splat<Real>(0);
    return {L::select(below, (one - L::abs(v)) * detail::signOf(u), u),
            L::select(below, (one - L::abs(u)) * detail::signOf(v), v)};
}

/// A unit vector.
template <class Real>
SPHERMITE_INLINE Vec3<Real> octahedralDecode(const Vec2<Real>& point) noexcept {
    using L = detail::Lanes<Real>;
    const Real z = detail::splat<Real>(1) - L::abs(point.x) - L::abs(point.y);
    const Real fold = L::max(-z, detail::splat<Real>(0));
    return detail::normalized(point.x - L::copySign(fold, point.x), point.y - L::copySign(fold, point.y), z);
}

/// The diamond turned to fill the square. The sign of z is dropped.
template <class Real>
SPHERMITE_INLINE Vec2<Real> hemiOctahedralEncode(const Vec3<Real>& direction) noexcept {
    using L = detail::Lanes<Real>;
    const Real size = L::abs(direction.x) + L::abs(direction.y) + L::abs(direction.z);
    return {(direction.x + direction.y) / size, (direction.x - direction.y) / size};
}

template <class Real>
SPHERMITE_INLINE Vec3<Real> hemiOctahedralDecode(const Vec2<Real>& point) noexcept {
    using L = detail::Lanes<Real>;
    const Real x = point.x + point.y;
    const Real y = point.x - point.y;
    return detail::normalized(x, y,
                              L::max(detail::splat<Real>(2) - L::abs(x) - L::abs(y), detail::splat<Real>(0)));
}

/// Codes of `bits` bits, an even number from 4 to 32: half for each coordinate, with v in the high half. Each
/// has an odd number of steps, so that the axes come back exactly.
struct OctahedralCode {
    int bits;
    bool hemisphere = false;
};

namespace detail {

constexpr int stepsToEdge(const OctahedralCode& code) noexcept {
    return (1 << (code.bits / 2 - 1)) - 1;
}

template <class Real>
SPHERMITE_INLINE Vec3<Real> decodeSteps(const OctahedralCode& code, const Real& x, const Real& y) noexcept {
    const Real middle = splat<Real>(stepsToEdge(code));
    const Vec2<Real> point{(x - middle) / middle, (y - middle) / middle};
    return code.hemisphere ? hemiOctahedralDecode(point) : octahedralDecode(point);
}

/// The steps at or below the direction's place, after adding `bias` of a step.
template <class Real>
SPHERMITE_INLINE Vec2<Real> encodeSteps(const OctahedralCode& code, const Vec3<Real>& direction, double bias,
                                        int last) noexcept {
    const Vec2<Real> point = code.hemisphere ? hemiOctahedralEncode(direction) : octahedralEncode(direction);
    const Real scale = splat<Real>(stepsToEdge(code));
    const Real shift = splat<Real>(stepsToEdge(code) + bias);
    return {Lanes<Real>::floorWithin(point.x * scale + shift, 0, last),
            Lanes<Real>::floorWithin(point.y * scale + shift, 0, last)};
}

} // namespace detail

SPHERMITE_BEGIN_INTRINSICS

/// Rounds on the square: the fast form.
template <class Real>
SPHERMITE_INLINE auto octahedralQuantize(const OctahedralCode& code, const Vec3<Real>& direction) noexcept {
    const Vec2<Real> steps = detail::encodeSteps(code, direction, 0.5, 2 * detail::stepsToEdge(code));
    return detail::Lanes<Real>::toBits(steps.y) << (code.bits / 2) | detail::Lanes<Real>::toBits(steps.x);
}

/// Tries the four codes around the direction, and takes the nearest on the sphere.
template <class Real>
SPHERMITE_INLINE auto octahedralQuantizePrecise(const OctahedralCode& code,
                                                const Vec3<Real>& direction) noexcept {
    using L = detail::Lanes<Real>;
    const Vec3<Real> unit = detail::unitVector(direction);
    const Vec2<Real> low = detail::encodeSteps(code, direction, 0, 2 * detail::stepsToEdge(code) - 1);
    detail::Closest<Real> closest{low.x, low.y};
    SPHERMITE_UNROLL
    for (int corner = 0; corner < 4; ++corner) {
        const Real x = low.x + detail::splat<Real>(corner & 1);
        const Real y = low.y + detail::splat<Real>(corner >> 1);
        closest.consider(detail::squaredDistance(detail::decodeSteps(code, x, y),
                                                 {unit.x, unit.y, code.hemisphere ? L::abs(unit.z) : unit.z}),
                         x, y);
    }
    return L::toBits(closest.second) << (code.bits / 2) | L::toBits(closest.first);
}

template <class Real = float>
SPHERMITE_INLINE Vec3<Real> octahedralDequantize(const OctahedralCode& code,
                                                 const typename detail::Lanes<Real>::Bits& packed) noexcept {
    using L = detail::Lanes<Real>;
    const typename L::Bits mask((1U << (code.bits / 2)) - 1);
    return detail::decodeSteps(code, L::fromBits(packed & mask),
                               L::fromBits(packed >> (code.bits / 2) & mask));
}

SPHERMITE_END_INTRINSICS

} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
