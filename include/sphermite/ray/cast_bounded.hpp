// The first hit on a surface of any detail. Twin: shaders/sphermite/ray/cast_bounded.glsl.
//
// A ray is a straight line on each face, and leaves a block through a plane that holds the centre. It skips
// each block whose greatest radius it stays above, and searches the others in steps of half a cell, with the
// cubics of ray/cast.hpp. Here the variable is t: a thin shell of terrain spans too little angle for rays
// near the centre.
#pragma once

#include <sphermite/ray/cast.hpp>
#include <sphermite/ray/radius_pyramid.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {
namespace detail {

/// Where a ray is in the pyramid.
template <class Real>
struct Descent {
    Real t;
    int level = 0;
    /// Of the level's first block.
    int offset = 0;
    /// The end of the block to search, and the spread of its bounds.
    Real exit = 0;
    Real spread = 0;
};

inline int blocksInLevel(const PyramidShape& shape, int level) noexcept {
    const int side = ((shape.baseSide() - 1) >> level) + 1;
    return shape.faces * side * side;
}

/// One move: onward and up, or down. Returns true at a block of level 0 that the ray may hit.
template <class Real>
bool descend(const RadiusPyramid& pyramid, const Ray<Real>& ray, Descent<Real>& at) noexcept {
    const PyramidShape& shape = pyramid.shape();
    // Looking a little ahead settles which side of a border the ray is on.
    const Real nudge = Real(2e-6) * (glm::length(ray.origin) + std::abs(at.t));
    const CubePoint<Real> point = cubeChart(ray.origin + (at.t + nudge) * ray.direction);
    const int axis = int(point.axis);
    const int side = ((shape.baseSide() - 1) >> at.level) + 1;
    const Real width = Real(2 * (shape.blockCells << at.level)) / Real(shape.resolution);
    int index = axis + (point.sign < 0 ? shape.faces - 3 : 0);
    at.exit = ray.end;
    for (const int across : {2, 1}) {
        const Real block =
            Lanes<Real>::floorWithin(((across == 1 ? point.u : point.v) + 1) / width, 0, side - 1);
        index = index * side + int(block);
        const int other = (axis + across) % 3;
        const bool rises = ray.direction[other] * ray.origin[axis] > ray.origin[other] * ray.direction[axis];
        const Real border = std::min((rises ? block + 1 : block) * width - 1, Real(1));
        const Real outward =
            (rises ? point.sign : -point.sign) * (ray.direction[other] - border * ray.direction[axis]);
        if (outward > 0) {
            at.exit = std::min(at.exit, (rises ? point.sign : -point.sign) *
                                            (border * ray.origin[axis] - ray.origin[other]) / outward);
        }
    }
    at.exit = std::max(at.exit, at.t + nudge);

    const glm::vec2 bounds = pyramid.blocks()[std::size_t(at.offset) + std::size_t(index)];
    const Ray<Real> low = clipToSphere<Real>({ray.origin, ray.direction, at.t, at.exit},
                                             std::max(Real(bounds.y), Real(0)) + nudge);
    if (!(low.start < low.end)) {
        at.t = at.exit;
        if (side > 1) {
            at.offset += blocksInLevel(shape, at.level++);
        }
        return false;
    }
    at.t = low.start;
    at.spread = Real(bounds.y - bounds.x);
    if (at.level > 0) {
        at.offset -= blocksInLevel(shape, --at.level);
        return false;
    }
    return true;
}

/// (t, how far the surface lies beyond the ray's point, and the slope of that).
template <class Real, class Surface>
ArcPoint<Real> probeRay(const Surface& surface, const Ray<Real>& ray, Real t, RadialHit<Real>& hit) {
    const Vec3<Real> position = ray.origin + t * ray.direction;
    const Real length = std::max(glm::length(position), Real(1e-20));
    hit.direction = position / length;
    hit.radius = surface.sample(hit.direction);
    return {t, hit.radius.value - length,
            glm::dot(hit.radius.gradient / length - hit.direction, ray.direction)};
}

} // namespace detail

/// `pyramid` bounds `surface`, which has `sample(direction)`. Negative radii draw nothing. A ray that starts
/// inside hits at once.
template <class Real, class Surface>
RadialHit<Real> castBoundedRay(const Surface& surface, const RadiusPyramid& pyramid, const Ray<Real>& given) {
    const Real top = std::max(Real(pyramid.range().y), Real(0)) * Real(1.0001);
    const Real closest = -glm::dot(given.origin, given.direction);
    const Ray<Real> ray = clipToSphere<Real>({given.origin + closest * given.direction, given.direction,
                                              given.start - closest, given.end - closest},
                                             top);
    RadialHit<Real> hit{false, given.start, ray.direction, {0, Vec3<Real>(0)}};
    const Real cellAngle = Real(1) / Real(pyramid.shape().resolution);
    const Real distance = glm::length(ray.origin);
    // Crossings take their side from the sign of the level.
    const Real justAbove = Real(1e-20);

    detail::Descent<Real> at{ray.start};
    detail::ArcPoint<Real> outside{}, point{};
    bool searching = false;
    Real next = 0;
    for (int turn = 0; turn < 64 * pyramid.shape().resolution + 256 && !hit.found; ++turn) {
        if (!searching) {
            if (!(at.t < ray.end)) {
                return hit;
            }
            searching = detail::descend(pyramid, ray, at);
            outside = {next = at.t, 0, 0};
            continue;
        }
        point = detail::probeRay(surface, ray, next, hit);
        // The angle turns at distance / |p|^2, fastest at the step's point nearest to the centre.
        const Real nearest = next < 0 ? std::min(at.exit, Real(0)) : next;
        const Real step = std::max(Real(0.7) * cellAngle * (distance * distance + nearest * nearest) /
                                       std::max(distance, justAbove),
                                   Real(1e-5) * top);
        const Real width = next - outside.position;
        const Real share = std::min(width / step, Real(1));
        const Real peak =
            detail::findPeak(outside, point, Real(1), Real(0), at.spread * share * share * share * share);
        if (peak < 1 && width > Real(1e-5) * top) {
            next = outside.position + peak * width;
        } else if (point.height >= 0) {
            hit.found = true;
        } else {
            outside = point;
            searching = next < at.exit;
            at.t = next;
            next = std::min(next + step, at.exit);
        }
    }
    if (hit.found && point.position > outside.position) {
        const auto probe = [&](Real t) { return detail::probeRay(surface, ray, t, hit); };
        next = detail::refineCrossing(probe, outside, point, justAbove, Real(0.01) * cellAngle * top);
    }
    hit.t = closest + next;
    return hit;
}

} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
