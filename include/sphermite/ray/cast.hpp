// The first point of a ray inside the solid 0 <= |p| <= r(p / |p|). Twin: shaders/sphermite/ray/cast.glsl.
//
// The ray and the centre span a plane. With d the ray's distance from the centre and a the angle from its
// closest point, the ray is inside where the height r(a) cos(a) reaches d. A ray through a lobe starts and
// ends outside, so there is no bracket to bisect. We step in angle, join the heights and their slopes by
// cubics, and probe each peak between two steps that might reach d. The variable is tan(a / 2), which needs
// no trigonometry.
#pragma once

#include <sphermite/detail/directions.hpp>
#include <sphermite/filter/hermite.hpp>
#include <sphermite/ray/normal.hpp>
#include <sphermite/ray/ray.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

/// What a negative radius draws.
enum class Negative {
    Hide, ///< Nothing.
    Abs   ///< Its magnitude.
};

template <class Real>
struct March {
    Real step;      ///< The longest step, in radians.
    Real slack;     ///< The cubic may fall short by slack * (x (step - x))^2 at the angle x into a step.
    Real tolerance; ///< Refinement stops within this angle of the hit.
    int maxSteps;   ///< Bounds the loop.
    Negative negative;
};

/// Settings for a function with SH up to `degree` and magnitude up to `radius`.
template <class Real>
March<Real> marchSettings(int degree, Real radius, Negative negative = Negative::Hide) noexcept {
    // The height has frequencies up to degree + 1. Bernstein's inequality caps the cubic's error at
    // radius frequency^4 / 24 in the units of `slack`; only the top frequency alone comes near that.
    const auto frequency = Real(degree + 1);
    const Real square = frequency * frequency;
    return {std::min(Real(2.4) / frequency, Real(0.6)), radius * square * square / 96, Real(5e-4),
            24 + 4 * degree, negative};
}

template <class Real>
struct RadialHit {
    bool found;
    Real t;
    Vec3<Real> direction; ///< Unit length, from the centre.
    Sample<Real> radius;  ///< The function there.
};

namespace detail {

template <class Real>
struct Arc {
    Vec3<Real> closest; ///< Unit, toward the ray's closest point.
    Vec3<Real> forward;
    Real distance;
    Real closestT;

    Arc(const Ray<Real>& ray, Real nearest) noexcept
        : forward(ray.direction), closestT(-glm::dot(ray.origin, ray.direction)) {
        // The second projection removes what rounding left of a distant origin.
        Vec3<Real> offset = ray.origin + closestT * forward;
        offset -= glm::dot(offset, forward) * forward;
        const Real length = glm::length(offset);
        distance = std::max(length, nearest);
        closest = length > Real(1e-3) * nearest ? offset / length : perpendicular(forward);
    }

    Real halfTangent(Real t) const noexcept {
        const Real along = t - closestT;
        return along / (distance + std::sqrt(distance * distance + along * along));
    }
};

template <class Real>
struct ArcPoint {
    Real position; ///< Along the arc, the tangent of half the angle.
    Real height;
    Real slope; ///< Per unit of `position`.
};

template <class Real, class Surface>
ArcPoint<Real> probeArc(const Surface& surface, const Arc<Real>& arc, Real halfTangent,
                        RadialHit<Real>& hit) {
    const Real rate = 2 / (1 + halfTangent * halfTangent);
    const Real cosine = rate - 1;
    const Real sine = rate * halfTangent;
    hit.direction = cosine * arc.closest + sine * arc.forward;
    hit.radius = surface.sample(hit.direction);
    const Real turn = glm::dot(hit.radius.gradient, cosine * arc.forward - sine * arc.closest);
    return {halfTangent, hit.radius.value * cosine, (turn * cosine - hit.radius.value * sine) * rate};
}

/// The share of the way from `a` to `b` at which sign * height has a peak that may reach `level`, or else 1.
template <class Real>
Real findPeak(const ArcPoint<Real>& a, const ArcPoint<Real>& b, Real sign, Real level, Real slack) noexcept {
    const Real width = sign * (b.position - a.position);
    const Real rise = sign * (b.height - a.height);
    const Real linear = a.slope * width;
    const Real cubic = linear + b.slope * width - 2 * rise;
    const Real square = rise - linear - cubic;
    const Real discriminant = square * square - 3 * cubic * linear;
    const Real root = std::sqrt(std::max(discriminant, Real(0)));
    const Real numerator = square > 0 ? square + root : linear;
    const Real denominator = square > 0 ? -3 * cubic : root - square;
    if (!(discriminant > 0 && numerator > Real(0.01) * denominator && numerator < Real(0.98) * denominator)) {
        return 1;
    }
    const Real x = numerator / denominator;
    const Real doubt = x * (1 - x);
    return sign * a.height + x * (linear + x * (square + x * cubic)) + slack * doubt * doubt >= level ? x : 1;
}

/// Where the cubic from `outside` to `inside` crosses `level`, which has the sign of the inside height.
template <class Real>
Real findCrossing(const ArcPoint<Real>& outside, const ArcPoint<Real>& inside, Real level) noexcept {
    const Real width = inside.position - outside.position;
    glm::vec<2, Real> low(0, outside.height - level);
    glm::vec<2, Real> high(1, inside.height - level);
    const Real first = low.y;
    const Real last = high.y;
    for (int halving = 0; halving < 4; ++halving) {
        const Real x = (low.x + high.x) / 2;
        const Real excess = hermiteCurve(first, outside.slope * width, last, inside.slope * width, x).value;
        (excess * level < 0 ? low : high) = {x, excess};
    }
    return outside.position + width * (low.x + (high.x - low.x) * low.y / (low.y - high.y));
}

/// Newton's method, held to the bracket. `probe(position)` gives a point.
template <class Real, class Probe>
Real refineCrossing(const Probe& probe, ArcPoint<Real> outside, ArcPoint<Real> inside, Real level,
                    Real tolerance) {
    Real position = findCrossing(outside, inside, level);
    for (int round = 0; round < 12; ++round) {
        const ArcPoint<Real> point = probe(position);
        const Real excess = point.height - level;
        ((excess < 0) == (level > 0) ? outside : inside) = point;
        const Real newton = position - excess / point.slope;
        position = newton >= outside.position && newton <= inside.position
                       ? newton
                       : (outside.position + inside.position) / 2;
        if (std::abs(position - point.position) <= tolerance) {
            break;
        }
    }
    return position;
}

template <class Real, class Surface>
void refineHit(const Surface& surface, const Arc<Real>& arc, const ArcPoint<Real>& outside,
               const ArcPoint<Real>& inside, Real tolerance, RadialHit<Real>& hit) {
    const auto probe = [&](Real position) { return probeArc(surface, arc, position, hit); };
    const Real halfTangent = refineCrossing(probe, outside, inside,
                                            inside.height < 0 ? -arc.distance : arc.distance, tolerance / 2);
    // Near the centre tan(a) loses precision, and the radius does not.
    const Real rate = 2 / (1 + halfTangent * halfTangent);
    const Real radius = rate > Real(1.02) ? arc.distance / (rate - 1) : std::abs(hit.radius.value);
    hit.t = arc.closestT + radius * rate * halfTangent;
}

} // namespace detail

/// `surface` has `sample(direction)`, as maps and `sh::Evaluator` do, and its centre is the origin. Clip
/// `ray` to the surface's bounds first: the tighter they are, the fewer the lookups. A ray that starts inside
/// hits at once.
template <class Real, class Surface>
RadialHit<Real> castRadialRay(const Surface& surface, const Ray<Real>& ray, const March<Real>& march) {
    RadialHit<Real> hit{false, ray.start, ray.direction, {0, Vec3<Real>(0)}};
    if (!(ray.start < ray.end)) {
        return hit;
    }
    const detail::Arc<Real> arc(ray, Real(1e-5) * (ray.end - ray.start));
    const Real last = arc.halfTangent(ray.end);
    Real next = arc.halfTangent(ray.start);
    detail::ArcPoint<Real> outside{next, 0, 0};
    for (int step = 0; step < march.maxSteps; ++step) {
        const detail::ArcPoint<Real> point = detail::probeArc(surface, arc, next, hit);
        const Real width = next - outside.position;
        const Real angle = 2 * width / (1 + next * outside.position);
        const Real slack = march.slack * angle * angle * angle * angle;
        Real peak = detail::findPeak(outside, point, Real(1), arc.distance, slack);
        if (march.negative == Negative::Abs) {
            peak = std::min(peak, detail::findPeak(outside, point, Real(-1), arc.distance, slack));
        }
        if (peak < 1 && angle > march.tolerance) {
            next = outside.position + peak * width;
            continue;
        }
        if ((march.negative == Negative::Abs ? std::abs(point.height) : point.height) >= arc.distance) {
            hit.found = true;
            if (step > 0) {
                detail::refineHit(surface, arc, outside, point, march.tolerance, hit);
            }
            break;
        }
        if (next >= last) {
            break;
        }
        outside = point;
        // Equal steps to the end, so that the last one is no sliver.
        const Real steps = std::ceil(2 * (last - next) / (march.step * (1 + next * next)));
        next = steps > 1 ? next + (last - next) / steps : last;
    }
    return hit;
}

} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
