// Rays, and their clipping to bounds around the origin. Twin: shaders/sphermite/ray/ray.glsl.
#pragma once

#include <sphermite/types.hpp>

#include <algorithm>
#include <cmath>
#include <limits>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

/// The points origin + t * direction for t from `start` to `end`: none, if start > end.
template <class Real>
struct Ray {
    Vec3<Real> origin;
    Vec3<Real> direction; ///< Unit length.
    Real start = 0;
    Real end = std::numeric_limits<Real>::max();
};

template <class Real>
Ray<Real> clipToSphere(Ray<Real> ray, Real radius) noexcept {
    const Real closest = -glm::dot(ray.origin, ray.direction);
    const Vec3<Real> offset = ray.origin + closest * ray.direction;
    const Real square = radius * radius - glm::dot(offset, offset);
    if (!(square >= 0)) {
        return {ray.origin, ray.direction, 1, 0};
    }
    ray.start = std::max(ray.start, closest - std::sqrt(square));
    ray.end = std::min(ray.end, closest + std::sqrt(square));
    return ray;
}

/// Keeps the points p with |dot(p, slab)| <= 1. Three slabs make a box.
template <class Real>
Ray<Real> clipToSlab(Ray<Real> ray, const Vec3<Real>& slab) noexcept {
    const Real rate = glm::dot(ray.direction, slab);
    const Real inverse = 1 / (std::abs(rate) > Real(1e-20) ? rate : Real(1e-20));
    const Real middle = -glm::dot(ray.origin, slab);
    const Real first = (middle - 1) * inverse;
    const Real second = (middle + 1) * inverse;
    ray.start = std::max(ray.start, std::min(first, second));
    ray.end = std::min(ray.end, std::max(first, second));
    return ray;
}

/// Keeps the points from `low` to `high` along every axis.
template <class Real>
Ray<Real> clipToBox(Ray<Real> ray, const Vec3<Real>& low, const Vec3<Real>& high) noexcept {
    Ray<Real> centered{ray.origin - (low + high) / Real(2), ray.direction, ray.start, ray.end};
    const glm::mat<3, 3, Real> axes(2);
    for (int axis = 0; axis < 3; ++axis) {
        centered = clipToSlab(centered, axes[axis] / (high[axis] - low[axis]));
    }
    return {ray.origin, ray.direction, centered.start, centered.end};
}

} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
