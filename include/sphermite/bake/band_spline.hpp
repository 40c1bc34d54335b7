// Other weights for the texels of a `Spline`, for a table that is made from SH, read, and never stored.
//
// A B-spline is best for the longest waves, and worst for the shortest. Where no wave is shorter than a known
// one, a Kaiser-Bessel window spreads its error evenly over that band, and needs about half as many nodes
// along each angle: `./run bench` has both, as splines/DEGREE/passing-table and /b-spline. After M. Reinecke,
// S. Belkner and J. Carron, "Improved cosmic microwave background (de-)lensing using general spherical
// harmonic transforms", Astronomy & Astrophysics 678, 2023.
#pragma once

#include <sphermite/filter/spline.hpp>
#include <sphermite/layout/lat_lon_chart.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

/// For cube fits: values within 5e-7 of a wave's height.
struct QuickBandSpline {
    static constexpr int degree = 7;
    /// The table's rows for each degree of the SH.
    static constexpr double oversampling = 2;
    static constexpr std::size_t boxes = 0;
};

/// Values and slopes within 2e-11 of a wave's.
struct ExactBandSpline {
    static constexpr int degree = 15;
    static constexpr double oversampling = 1.6;
    /// With two, constants and straight lines come back exactly. So the slope of a long wave, and that along
    /// a short ring, does not drown in the error of the value.
    static constexpr std::size_t boxes = 2;
};

/// I0(beta sqrt(1 - x^2)), by its power series.
constexpr double kaiserBessel(double beta, double x) noexcept {
    double term = 1, sum = 1;
    for (int k = 1; k < 64; ++k) {
        sum += term *= beta * beta * (1 - x * x) / (4 * k * k);
    }
    return sum;
}

/// The window over `taps` cells. Each tap's polynomial passes through it at Chebyshev's places.
constexpr SplinePolynomials windowPolynomials(std::size_t taps, double oversampling) noexcept {
    const double beta = 0.985 * std::numbers::pi * (1 - 0.5 / oversampling) * double(taps);
    std::array<double, maxSplineTaps> places{};
    SplinePolynomials weights{};
    for (std::size_t i = 0; i < taps; ++i) {
        const double angle = std::numbers::pi * (double(i) + 0.5) / double(2 * taps);
        places[i] = angle * sineOverAngle(angle) * angle * sineOverAngle(angle);
        for (std::size_t tap = 0; tap < taps; ++tap) {
            weights[i][tap] = kaiserBessel(beta, 2 * (double(tap + 1) - places[i]) / double(taps) - 1) /
                              kaiserBessel(beta, 0);
        }
    }
    // Newton's divided differences, and then their products multiplied out.
    for (std::size_t tap = 0; tap < taps; ++tap) {
        for (std::size_t order = 1; order < taps; ++order) {
            for (std::size_t i = taps - 1; i >= order; --i) {
                weights[i][tap] = (weights[i][tap] - weights[i - 1][tap]) / (places[i] - places[i - order]);
            }
        }
        for (std::size_t order = taps - 1; order-- > 0;) {
            for (std::size_t i = order; i + 1 < taps; ++i) {
                weights[i][tap] -= places[order] * weights[i + 1][tap];
            }
        }
    }
    return weights;
}

/// The mean over one cell's width, which adds a tap and a degree: each tap integrates its own weight from t
/// to 1, and that of the tap before it from 0 to t.
constexpr SplinePolynomials averagedOverBox(const SplinePolynomials& weights) noexcept {
    SplinePolynomials wider{};
    for (std::size_t power = 1; power < maxSplineTaps; ++power) {
        for (std::size_t tap = 0; tap + 1 < maxSplineTaps; ++tap) {
            const double integral = weights[power - 1][tap] / double(power);
            wider[0][tap] += integral;
            wider[power][tap] -= integral;
            wider[power][tap + 1] += integral;
        }
    }
    return wider;
}

template <class Filter>
    requires requires { Filter::boxes; }
inline constexpr SplinePolynomials polynomialsOf<Filter> = [] {
    SplinePolynomials weights = windowPolynomials(Filter::degree + 1 - Filter::boxes, Filter::oversampling);
    for (std::size_t box = Filter::boxes; box > 0; --box) {
        weights = averagedOverBox(weights);
    }
    return weights;
}();

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
