// Small helpers for directions and point sets on the unit sphere.
#pragma once

#include <sphermite/detail/compiled.hpp>
#include <sphermite/detail/lanes.hpp>
#include <sphermite/types.hpp>

#include <numbers>
#include <vector>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

/// Normalises without overflow or underflow in the squares.
template <class Real>
SPHERMITE_INLINE Vec3<Real> unitVector(const Vec3<Real>& v) noexcept {
    using L = Lanes<Real>;
    const Real shrink = splat<Real>(1) / L::max(L::abs(v.x), L::max(L::abs(v.y), L::abs(v.z)));
    const Real x = v.x * shrink;
    const Real y = v.y * shrink;
    const Real z = v.z * shrink;
    const Real inverseLength = splat<Real>(1) / L::sqrt(x * x + y * y + z * z);
    return {x * inverseLength, y * inverseLength, z * inverseLength};
}

template <class Real>
SPHERMITE_INLINE Real squaredDistance(const Vec3<Real>& a, const Vec3<Real>& b) noexcept {
    return (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y) + (a.z - b.z) * (a.z - b.z);
}

/// Keeps two numbers of the candidate that is nearest to a unit vector.
template <class Real>
struct Closest {
    Real first;
    Real second;
    Real least = splat<Real>(8);

    SPHERMITE_INLINE void consider(const Real& square, const Real& a, const Real& b) noexcept {
        const auto nearer = square < least;
        first = Lanes<Real>::select(nearer, a, first);
        second = Lanes<Real>::select(nearer, b, second);
        least = Lanes<Real>::select(nearer, square, least);
    }
};

/// Some unit vector at right angles to `v`.
template <class Real>
Vec3<Real> perpendicular(const Vec3<Real>& v) noexcept {
    return glm::normalize(std::abs(v.x) > std::abs(v.z) ? Vec3<Real>(-v.y, v.x, 0)
                                                        : Vec3<Real>(0, -v.z, v.y));
}

/// Evenly spread points on a golden-angle spiral; the first half covers z > 0.
SPHERMITE_LAZY std::vector<glm::dvec3> spiralDirections(std::size_t count) {
    std::vector<glm::dvec3> directions(count);
    for (std::size_t i = 0; i < count; ++i) {
        const double z = 1 - double(2 * i + 1) / double(count);
        const double azimuth = 2 * std::numbers::pi * std::fmod(double(i) * std::numbers::phi, 1.0);
        const double ring = std::sqrt(1 - z * z);
        directions[i] = {ring * std::cos(azimuth), ring * std::sin(azimuth), z};
    }
    return directions;
}

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
