// Spherical Fibonacci points and their constant-time inverse, after Keinert et al., "Spherical Fibonacci
// Mapping". Twin: shaders/sphermite/layout/fibonacci_points.glsl.
//
// Point i has z = 1 - (2i + 1) / n, and lies i / phi turns around. In (index, turns) the points are a
// lattice, of which (F(k), -(-phi)^-k) and the same for k + 1 are a basis; at each latitude one k makes it
// nearly square on the sphere. Phases are fixed-point numbers, and the lattice is solved from the nearest
// index instead of from the pole, so the rounding error does not grow with n. Indices are held in `Real`:
// float serves up to 2^24 points, and double up to 2^32.
// After B. Keinert, M. Innmann, M. Sänger and M. Stamminger, "Spherical Fibonacci Mapping", ACM Transactions
// on Graphics 34(6), 2015.
#pragma once

#include <sphermite/detail/directions.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

struct FibonacciSet {
    /// From 1 on.
    std::uint64_t count;
    /// The points cover z > 0: they are the first half of twice as many on the sphere. In float that limits
    /// the count to 2^23.
    bool hemisphere = false;

    double onSphere() const noexcept { return double(hemisphere ? 2 * count : count); }
};

namespace detail {

/// (cos, sin) of `turns` from -1/2 to 1/2. In float it is the shader's polynomial, since a GPU's own sine may
/// be off by half the points' spacing.
template <class Real>
SPHERMITE_INLINE glm::vec<2, Real> aroundCircle(const Real& turns) noexcept {
    using L = Lanes<Real>;
    const auto c = [](double number) { return splat<Real>(number); };
    const Real size = L::abs(turns);
    const auto sine = [&](const Real& quarter) {
        const Real x = quarter * c(2 * std::numbers::pi);
        Real sum = c(1);
        SPHERMITE_UNROLL
        for (int power = std::is_same_v<typename L::Scalar, float> ? 13 : 21; power > 1; power -= 2) {
            sum = c(1) - sum * (x * x * c(1.0 / (power * (power - 1))));
        }
        return x * sum;
    };
    return {sine(c(0.25) - size), L::copySign(sine(L::min(size, c(0.5) - size)), turns)};
}

/// atan2(y, x) in turns, and 0 at the origin.
template <class Real>
SPHERMITE_INLINE Real turnsOf(const Real& x, const Real& y) noexcept {
    using L = Lanes<Real>;
    const auto c = [](double number) { return splat<Real>(number); };
    const Real longer = L::max(L::max(L::abs(x), L::abs(y)), c(1e-30));
    const Real shorter = L::min(L::abs(x), L::abs(y));
    // Measured from 22.5 degrees, the tangent stays below 0.42, where the series converges fast.
    constexpr double middle = std::numbers::sqrt2 - 1;
    const Real t = (shorter - c(middle) * longer) / (longer + c(middle) * shorter);
    Real sum = c(0);
    SPHERMITE_UNROLL
    for (int power = std::is_same_v<typename L::Scalar, float> ? 15 : 23; power > 0; power -= 2) {
        sum = c(0.5 / std::numbers::pi / power) - sum * (t * t);
    }
    const Real octant = c(1.0 / 16) + t * sum;
    const Real quadrant = L::select(L::abs(y) > L::abs(x), c(0.25) - octant, octant);
    return L::copySign(L::select(x < c(0), c(0.5) - quadrant, quadrant), y);
}

template <class Real>
SPHERMITE_INLINE Vec3<Real> fibonacciPointAt(const FibonacciSet& set, const Real& index) noexcept {
    using L = Lanes<Real>;
    // From the nearer pole, where the ring's radius would otherwise lose its digits.
    const Real mirrored = splat<Real>(set.onSphere() - 1) - index;
    const Real drop = (L::min(index, mirrored) + splat<Real>(0.5)) * splat<Real>(2 / set.onSphere());
    const Real ring = L::sqrt(L::max(drop * (splat<Real>(2) - drop), splat<Real>(0)));
    const glm::vec<2, Real> around = aroundCircle(L::goldenTurns(index));
    return {ring * around.x, ring * around.y, L::copySign(splat<Real>(1) - drop, mirrored - index)};
}

/// Calls `visit(index, isValid, point)` for the `Window` x `Window` lattice points around a unit direction,
/// or near a pole, where the lattice is too bent, for that pole's first 16 points. An index that is not valid
/// is 0.
template <int Window, class Real, class Visit>
SPHERMITE_INLINE void forEachFibonacciNeighbour(const FibonacciSet& set, const Vec3<Real>& unit,
                                                Visit& visit) noexcept {
    using L = Lanes<Real>;
    const auto c = [](double number) { return splat<Real>(number); };
    constexpr double phi = std::numbers::phi;
    const double root5 = std::sqrt(5.0);
    const double total = set.onSphere();
    const Real ringSquare = unit.x * unit.x + unit.y * unit.y;
    // The zone k is the greatest with phi^2k <= sqrt(5) pi n (1 - z^2). Five halvings find it, and phi^k with
    // it.
    const Real limit = L::sqrt(ringSquare * c(root5 * std::numbers::pi * total));
    constexpr std::array powers{2206.999546896146, 46.97871376374779, 6.854101966249685, phi * phi, phi};
    Real power = c(1);
    Real parity = c(1);
    SPHERMITE_UNROLL
    for (const double factor : powers) {
        const auto fits = power * c(factor) <= limit;
        power = L::select(fits, power * c(factor), power);
        parity = L::select(fits, c(-1), c(1));
    }
    const Real lower = L::floor(power * c(1 / root5) + c(0.5));
    const Real upper = L::floor(power * c(phi / root5) + c(0.5));

    // The nearest index, and how far the direction lies from its point in index and in turns.
    const Real fromPole = L::min(ringSquare / (c(1) + L::abs(unit.z)), c(1)) * c(total / 2);
    const Real whole = L::floor(L::max(fromPole, c(0)));
    const auto south = unit.z < c(0);
    const Real base = L::select(south, c(total - 1) - whole, whole);
    const Real indexOffset = L::select(south, c(-1), c(1)) * (fromPole - whole - c(0.5));
    Real turnOffset = turnsOf(unit.x, unit.y) - L::goldenTurns(base);
    turnOffset = parity * (turnOffset - L::floor(turnOffset + c(0.5)));
    const Real shift = c(1 - 0.5 * Window);
    const Real first = L::floor(indexOffset / (power * c(phi)) - turnOffset * upper + shift);
    const Real second = L::floor(indexOffset / power + turnOffset * lower + shift);
    const Real corner = first * lower + second * upper;

    // Zones up to 4.
    const auto inCap = power < c(total <= 16 ? 1e9 : 9);
    const int count = L::any(inCap) ? 16 : Window * Window;
    for (int slot = 0; slot < count; ++slot) {
        const int row = slot / Window;
        const Real onLattice =
            slot < Window * Window ? base + (corner + c(slot % Window) * lower + c(row) * upper) : c(-1);
        const Real index = L::select(inCap, L::select(south, c(total - 1 - slot), c(slot)), onLattice);
        const auto isValid = L::min(index, c(double(set.count - 1)) - index) >= c(0);
        const Real safe = L::select(isValid, index, c(0));
        visit(safe, isValid, fibonacciPointAt(set, safe));
    }
}

template <class Real>
struct NearestPoint {
    Vec3<Real> unit;
    Closest<Real> closest{splat<Real>(0), splat<Real>(0)};

    template <class Mask>
    SPHERMITE_INLINE void operator()(const Real& index, const Mask& isValid,
                                     const Vec3<Real>& point) noexcept {
        closest.consider(Lanes<Real>::select(isValid, squaredDistance(point, unit), splat<Real>(9)), index,
                         index);
    }
};

} // namespace detail

/// A unit vector. This is also how a quantised direction is decoded.
template <class Real = float>
SPHERMITE_INLINE Vec3<Real> fibonacciPoint(const FibonacciSet& set,
                                           const typename detail::Lanes<Real>::Bits& index) noexcept {
    return detail::fibonacciPointAt(set, detail::Lanes<Real>::fromBits(index));
}

/// The index of the nearest point, which quantises the direction. On a hemisphere the sign of z is dropped.
/// Any length will do, and zero, NaN and infinity give some valid index.
template <class Real>
SPHERMITE_INLINE auto fibonacciNearest(const FibonacciSet& set, const Vec3<Real>& direction) noexcept {
    using L = detail::Lanes<Real>;
    detail::NearestPoint<Real> nearest{detail::unitVector(direction)};
    if (set.hemisphere) {
        // Along the rim the nearest point may lie a cell further in, since those beyond it are missing.
        nearest.unit.z = L::abs(nearest.unit.z);
        detail::forEachFibonacciNeighbour<4>(set, nearest.unit, nearest);
    } else {
        detail::forEachFibonacciNeighbour<2>(set, nearest.unit, nearest);
    }
    return L::toBits(nearest.closest.first);
}

/// In radians, for the whole sphere and at least 8 points.
struct FibonacciBounds {
    /// The paper's Delta min: a cap of this radius around any point is nearer to it than to any other.
    double inner;
    /// The paper's Delta max: no direction is further than this from its nearest point.
    double outer;
};

/// Both extremes lie next to a pole.
inline FibonacciBounds fibonacciBounds(std::uint64_t count) noexcept {
    const auto point = [&](std::uint32_t index) { return fibonacciPoint<double>({count}, index); };
    const auto angle = [](const glm::dvec3& a, const glm::dvec3& b) {
        return std::atan2(glm::length(glm::cross(a, b)), std::abs(glm::dot(a, b)));
    };
    return {angle(point(0), point(3)) / 2,
            angle(glm::cross(point(2) - point(1), point(4) - point(1)), point(1))};
}

/// The integral of `function` over the sphere or the hemisphere, with equal weights. It returns a number or a
/// GLM vector.
template <class Function>
auto fibonacciIntegrate(const FibonacciSet& set, Function&& function) {
    auto sum = function(fibonacciPoint<double>(set, 0));
    for (std::uint64_t index = 1; index < set.count; ++index) {
        sum += function(fibonacciPoint<double>(set, std::uint32_t(index)));
    }
    return sum * decltype(sum)(4 * std::numbers::pi / set.onSphere());
}

} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
