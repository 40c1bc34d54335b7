// The slopes of a node in 16 bits. A code is 256 a + b, for the point (b, a) / 127 of the square [-1, 1]^2.
// Twin: shaders/sphermite/grid/packing.glsl.
#pragma once

#include <sphermite/detail/finite.hpp>
#include <sphermite/layout/octahedral_chart.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {
namespace detail {

/// The largest stored integer, which stands for 1 as it does in an SNORM texture.
inline constexpr double packedOne = 32767;

template <class Real>
SPHERMITE_INLINE Vec2<Real> packedPoint(const Real& code) noexcept {
    const Real high = Lanes<Real>::floor(code * splat<Real>(1.0 / 256) + splat<Real>(0.5));
    return {(code - high * splat<Real>(256)) * splat<Real>(1.0 / 127), high * splat<Real>(1.0 / 127)};
}

} // namespace detail

/// Stores x and y of the unit normal, as a normal map does. Slopes up to about 2 keep their precision.
inline std::int16_t packSlopes(const glm::dvec2& slopes) noexcept {
    const glm::dvec2 steps = glm::round(-127.0 * slopes / std::sqrt(1 + glm::dot(slopes, slopes)));
    return detail::isFinite(steps.x + steps.y) ? std::int16_t(256 * steps.y + steps.x) : std::int16_t(0);
}

template <class Real>
SPHERMITE_INLINE Vec2<Real> unpackSlopes(const Real& code) noexcept {
    using L = detail::Lanes<Real>;
    const Vec2<Real> normal = detail::packedPoint(code);
    const Real square = detail::splat<Real>(1) - normal.x * normal.x - normal.y * normal.y;
    const Real scale = detail::splat<Real>(-1) / L::sqrt(L::max(square, detail::splat<Real>(1e-3)));
    return {normal.x * scale, normal.y * scale};
}

/// Stores the direction alone, on the octahedron.
inline std::int16_t packGradient(const glm::dvec3& gradient) noexcept {
    const glm::dvec3 direction = glm::dot(gradient, gradient) > 0 ? gradient : glm::dvec3(0, 0, 1);
    return std::int16_t(int(octahedralQuantizePrecise({16}, direction)) - 257 * 127);
}

/// A unit vector.
template <class Real>
SPHERMITE_INLINE Vec3<Real> unpackGradient(const Real& code) noexcept {
    return octahedralDecode(detail::packedPoint(code));
}

} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
