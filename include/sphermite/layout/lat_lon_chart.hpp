// From a direction, or a latitude and a longitude, to a place on a grid of both. `Real` is double, or a
// vector of doubles: a float could not tell the places within a cell of a large grid apart.
#pragma once

#include <sphermite/detail/lanes.hpp>
#include <sphermite/types.hpp>

#include <numbers>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

namespace detail {

/// Nodes from pole to pole and all around.
struct LatLonGrid {
    /// Cells along a meridian, and along a ring. The columns are even in number, so that each meridian goes
    /// on past the poles as another.
    int rows, columns;
    double firstLongitude = 0;

    /// The table repeats half a spline's nodes on each side, so that a lookup never wraps around.
    std::size_t width(int degree) const noexcept { return std::size_t(columns) + std::size_t(degree); }
    std::size_t height(int degree) const noexcept { return std::size_t(rows) + std::size_t(degree); }
};

template <class Real>
struct LatLonPosition {
    /// In cells: from the nearer pole, and east of the first column by any number of turns.
    Real row, column;
    /// 1 in the north, and -1 in the south.
    Real hemisphere;
    /// From a slope per column to one per radian. In the cell at a pole that slope must be divided by `row`.
    Real columnsPerRadian;
};

/// The cosines and sines that turn slopes east and north into a gradient in space.
template <class Real>
struct LatLonAxes {
    Real cosLongitude, sinLongitude, cosLatitude, sinLatitude;
};

/// The sum of terms[k] x^k. The even and the odd terms go side by side, which halves the wait.
template <class Real, std::size_t Count>
SPHERMITE_INLINE constexpr Real powerSeries(const std::array<double, Count>& terms, const Real& x) noexcept {
    Real square = x * x, even(terms[Count - 2]), odd(terms[Count - 1]);
    SPHERMITE_UNROLL
    for (std::size_t done = 2; done < Count; done += 2) {
        even = even * square + Real(terms[Count - done - 2]);
        odd = odd * square + Real(terms[Count - done - 1]);
    }
    return even + x * odd;
}

/// Taylor's series for atan(x) / x and sin(x) / x, in the square of x. They are exact in double up to
/// tan(pi / 16) and pi / 2.
inline constexpr auto taylorTerms = [] {
    std::array<std::array<double, 12>, 2> terms{};
    double sineTerm = 1;
    for (std::size_t k = 0; k < terms[0].size(); ++k) {
        terms[0][k] = (k % 2 == 0 ? 1.0 : -1.0) / double(2 * k + 1);
        terms[1][k] = sineTerm;
        sineTerm /= -double((2 * k + 2) * (2 * k + 3));
    }
    return terms;
}();

template <class Real>
SPHERMITE_INLINE constexpr Real sineOverAngle(const Real& angle) noexcept {
    return powerSeries(taylorTerms[1], angle * angle);
}

/// atan2 for two numbers that are not negative. It turns them by the nearest multiple of pi / 8, and sums a
/// series for the rest.
template <class Real>
SPHERMITE_INLINE Real acuteAngle(const Real& y, const Real& x) noexcept {
    using L = Lanes<Real>;
    constexpr double eighth = std::numbers::pi / 8;
    Real shorter = L::select(y > x, x, y), longer = L::select(y > x, y, x);
    auto isMiddling = shorter > Real(0.199) * longer, isSteep = shorter > Real(0.668) * longer;
    Real tangent =
        L::select(isSteep, Real(1.0), L::select(isMiddling, Real(std::numbers::sqrt2 - 1), Real(0.0)));
    Real rest = (shorter - tangent * longer) / (longer + tangent * shorter);
    Real angle = L::select(isSteep, Real(2 * eighth), L::select(isMiddling, Real(eighth), Real(0.0))) +
                 rest * powerSeries(taylorTerms[0], rest * rest);
    return L::select(y > x, Real(4 * eighth) - angle, angle);
}

/// `row` counts cells from the nearer pole.
template <class Real>
SPHERMITE_INLINE LatLonPosition<Real> latLonPositionAt(const LatLonGrid& grid, const Real& row,
                                                       const Real& longitude,
                                                       const Real& hemisphere) noexcept {
    Real step(std::numbers::pi / grid.rows);
    Real ringRadius = sineOverAngle(row * step) * Lanes<Real>::max(row, Real(1.0)) * step;
    return {row, (longitude - Real(grid.firstLongitude)) * Real(grid.columns / 360.0), hemisphere,
            Real(grid.columns / (2 * std::numbers::pi)) / ringRadius};
}

template <class Real>
SPHERMITE_INLINE LatLonPosition<Real> latLonPosition(const LatLonGrid& grid, const Real& latitude,
                                                     const Real& longitude) noexcept {
    using L = Lanes<Real>;
    return latLonPositionAt(grid, L::abs(Real(90.0) - L::abs(latitude)) * Real(grid.rows / 180.0), longitude,
                            L::copySign(Real(1.0), latitude));
}

/// A pole is on the meridian 0.
template <class Real>
SPHERMITE_INLINE LatLonPosition<Real> latLonPosition(const LatLonGrid& grid, const Vec3<Real>& direction,
                                                     LatLonAxes<Real>& axes) noexcept {
    using L = Lanes<Real>;
    constexpr double pi = std::numbers::pi;
    // Dividing by the larger of x and y keeps their squares in range.
    Real larger = L::max(L::abs(direction.x), L::abs(direction.y));
    auto isOffAxis = larger > Real(1e-300);
    Real shrink = Real(1.0) / L::select(isOffAxis, larger, Real(1.0));
    Real x = L::select(isOffAxis, direction.x * shrink, Real(1.0)), y = direction.y * shrink,
         ring = L::sqrt(x * x + y * y);
    Real polar = acuteAngle(larger * ring, L::abs(direction.z)), height = Real(pi / 2) - polar;
    Real fromY = L::copySign(L::abs(Real(pi / 2) - acuteAngle(L::abs(y), L::abs(x))), x);
    Real hemisphere = L::copySign(Real(1.0), direction.z), perRing = Real(1.0) / ring;
    axes = {x * perRing, y * perRing, polar * sineOverAngle(polar),
            hemisphere * height * sineOverAngle(height)};
    return latLonPositionAt(grid, polar * Real(grid.rows / pi),
                            L::copySign(Real(1.0), y) * (Real(90.0) - fromY * Real(180 / pi)), hemisphere);
}

template <class Real>
SPHERMITE_INLINE Sample<Real> inSpace(const LatLonSample<double>& sample,
                                      const LatLonAxes<double>& axes) noexcept {
    const double outward = -sample.north * axes.sinLatitude;
    return {Real(sample.value),
            {Real(outward * axes.cosLongitude - sample.east * axes.sinLongitude),
             Real(outward * axes.sinLongitude + sample.east * axes.cosLongitude),
             Real(sample.north * axes.cosLatitude)}};
}

} // namespace detail
} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
