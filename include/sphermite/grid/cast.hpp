// Rays against height fields and distance fields. Plain sphere tracing steps by the value, and so overshoots
// wherever the interpolant is steeper than 1. These take only steps that the bounds prove to be empty.
// Twin: shaders/sphermite/grid/cast.glsl.
#pragma once

#include <sphermite/grid/bounds.hpp>
#include <sphermite/ray/ray.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

template <class Real>
struct GridHit {
    bool found = false;
    /// The ray was in the solid from its start, or from where it entered the box.
    bool atWall = false;
    Real t = 0;
};

/// How far a function surely stays positive, given its value `gap`, its slope, and a bound on the size of its
/// second derivative: the root of the parabola below it. Near a surface these steps converge as Newton's do.
template <class Real>
Real safeStep(Real gap, Real slope, Real curvature) noexcept {
    const Real root = std::sqrt(slope * slope + 2 * curvature * gap);
    return slope < 0 ? 2 * gap / (root - slope) : curvature > 0 ? (root + slope) / curvature : Real(1e30);
}

namespace detail {

inline constexpr int maxGridSteps = 16384;

/// A ray from where it enters a box, both in space and in cells.
template <class Real>
struct GridWalk {
    Real entry, length, tolerance;
    Vec3<Real> low, spacing, origin, direction, firstPlace, rate, nudge;
    glm::ivec3 lastCell;

    GridWalk(Ray<Real> ray, const GridAxes<3>& axes) noexcept : direction(ray.direction) {
        Vec3<Real> high;
        for (int axis = 0; axis < 3; ++axis) {
            low[axis] = Real(axes[std::size_t(axis)].low());
            high[axis] = Real(axes[std::size_t(axis)].high());
            lastCell[axis] = axes[std::size_t(axis)].cells() - 1;
        }
        const Vec3<Real> cells(lastCell + 1);
        spacing = (high - low) / cells;
        const Ray<Real> inside = clipToBox(ray, low, high);
        entry = inside.start;
        length = inside.end - inside.start;
        tolerance =
            std::max(Real(1e-3) * std::min({spacing.x, spacing.y, spacing.z}), length * Real(0x1p-20));
        origin = ray.origin + entry * direction;
        firstPlace = (origin - low) / spacing;
        rate = direction / spacing;
        // On a cell's wall, the ray counts as in the cell ahead.
        nudge = glm::sign(rate) * cells * Real(0x1p-21);
    }

    glm::ivec3 cellAt(Real t) const noexcept {
        const Vec3<Real> place = firstPlace + t * rate + nudge;
        return {Lanes<Real>::floorWithin(place.x, 0, lastCell.x),
                Lanes<Real>::floorWithin(place.y, 0, lastCell.y),
                Lanes<Real>::floorWithin(place.z, 0, lastCell.z)};
    }

    /// The ray's point, held clear of the cell's walls: at order 0, the slope behind a wall is another.
    Vec3<Real> pointIn(const glm::ivec3& cell, Real t) const noexcept {
        const Vec3<Real> margin = Vec3<Real>(lastCell + 1) * Real(0x1p-20);
        return low + spacing * glm::clamp(firstPlace + t * rate, Vec3<Real>(cell) + margin,
                                          Vec3<Real>(cell + 1) - margin);
    }

    /// Where the ray leaves the cells from `first` up to `end`, which is always after `t`.
    Real exit(const glm::ivec3& first, const glm::ivec3& end, Real t) const noexcept {
        Real leaves = std::numeric_limits<Real>::max();
        for (int axis = 0; axis < 3; ++axis) {
            if (rate[axis] != 0) {
                leaves = std::min(
                    leaves, (Real(rate[axis] > 0 ? end[axis] : first[axis]) - firstPlace[axis]) / rate[axis]);
            }
        }
        return std::max(leaves, t + length * Real(0x1p-22));
    }

    /// Moves `t` toward the surface, and no further than `leaves`. Returns whether it has arrived.
    bool approach(Real gap, Real slope, Real curvature, Real leaves, Real& t) const noexcept {
        const Real step = gap > 0 ? safeStep(gap, slope, curvature) : 0;
        const bool arrived = gap <= 0 || (slope < 0 && step < tolerance);
        t = arrived ? t + step : std::min(t + std::max(step, tolerance), leaves);
        return arrived;
    }
};

} // namespace detail

/// The first hit on the block under a `Grid` or `GridView` in 2D, with z as the height.
template <class AnyGrid, class Real>
GridHit<Real> castHeightRay(const AnyGrid& grid, const HeightBounds& bounds, const Ray<Real>& ray) {
    const detail::GridWalk<Real> walk(ray,
                                      {grid.axes()[0], grid.axes()[1], {bounds.bottom(), bounds.top(), 1}});
    const int topLevel = int(bounds.levels().size()) - 1;
    int level = topLevel;
    Real t = 0;
    for (int steps = 0; steps < detail::maxGridSteps && t < walk.length; ++steps) {
        const glm::ivec3 block = walk.cellAt(t) >> level;
        const Vec2<Real> bound(bounds.at(glm::ivec2(block), level));
        const Real leaves = walk.exit(block << level, (block + 1) << level, t);
        if (walk.origin.z + t * walk.direction.z > bound.x) {
            const Real lands = walk.direction.z < 0 ? (bound.x - walk.origin.z) / walk.direction.z : leaves;
            t = std::min(std::max(lands, t), leaves);
            if (lands >= leaves) {
                level = std::min(level + 1, topLevel);
                continue;
            }
        }
        if (level > 0) {
            --level;
            continue;
        }
        const auto ground = grid.sample(Vec2<Real>(walk.pointIn(block, t)));
        const Vec2<Real> rate(walk.rate);
        if (walk.approach(walk.origin.z + t * walk.direction.z - ground.value,
                          walk.direction.z - glm::dot(ground.gradient, Vec2<Real>(walk.direction)),
                          bound.y * glm::dot(rate, rate), leaves, t)) {
            return {true, t == 0, walk.entry + t};
        }
    }
    return {};
}

/// The first hit on the solid where a `Grid` or `GridView` in 3D is negative.
template <class AnyGrid, class Real>
GridHit<Real> castDistanceRay(const AnyGrid& grid, const DistanceBounds& bounds, const Ray<Real>& ray) {
    const detail::GridWalk<Real> walk(ray, grid.axes());
    Real t = 0;
    for (int steps = 0; steps < detail::maxGridSteps && t < walk.length; ++steps) {
        const glm::ivec3 cell = walk.cellAt(t);
        const float bound = bounds.at(cell);
        const int clear = int(std::max(bound, 1.0F));
        const Real leaves = walk.exit(cell - (clear - 1), cell + clear, t);
        if (bound > 0) {
            t = leaves;
            continue;
        }
        const auto field = grid.sample(walk.pointIn(cell, t));
        if (walk.approach(field.value, glm::dot(field.gradient, walk.direction),
                          Real(-bound) * glm::dot(walk.rate, walk.rate), leaves, t)) {
            return {true, t == 0, walk.entry + t};
        }
    }
    return {};
}

} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
