// B-splines of odd degree, for the layout `LatLon`.
#pragma once

#include <sphermite/detail/wide.hpp>
#include <sphermite/filter/plane.hpp>

#include <array>
#include <bit>
#include <string_view>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

/// A lookup weighs (Degree + 1)^2 numbers. The error falls with the power Degree + 1 of the resolution.
template <int Degree>
struct Spline {
    static_assert(Degree >= 3 && Degree <= 15 && Degree % 2 == 1,
                  "Sphermite: a spline's degree is odd, from 3 to 15");

    static constexpr int degree = Degree;
    static constexpr int components = 1;
    static constexpr std::string_view
        name = std::array{"spline-3",  "spline-5",  "spline-7", "spline-9",
                          "spline-11", "spline-13", "spline-15"}[Degree / 2 - 1];
};

namespace detail {

inline constexpr std::size_t maxSplineTaps = 16;

/// [power][tap]: each tap's weight as a polynomial in the place t within the cell. The cell runs from the tap
/// degree / 2 to the next.
using SplinePolynomials = std::array<std::array<double, maxSplineTaps>, maxSplineTaps>;

/// By de Boor's recurrence, which raises the degree d by one:
///   w(tap) <- ((t + d - tap) w(tap - 1) + (tap + 1 - t) w(tap)) / d.
/// The divisions come last, so that all before them is exact.
constexpr SplinePolynomials splinePolynomials(int degree) noexcept {
    SplinePolynomials weights{};
    weights[0][0] = 1;
    double factorial = 1;
    for (std::size_t d = 1; d <= std::size_t(degree); ++d) {
        const SplinePolynomials lower = weights;
        for (std::size_t power = 0; power <= d; ++power) {
            for (std::size_t tap = 0; tap <= d; ++tap) {
                const auto before = [&](std::size_t of) { return tap > 0 ? lower[of][tap - 1] : 0; };
                weights[power][tap] = double(d - tap) * before(power) + double(tap + 1) * lower[power][tap] +
                                      (power > 0 ? before(power - 1) - lower[power - 1][tap] : 0);
            }
        }
        factorial *= double(d);
    }
    for (auto& ofPower : weights) {
        for (double& coefficient : ofPower) {
            coefficient /= factorial;
        }
    }
    return weights;
}

/// Any other weights for the same texels specialise this.
template <class Filter>
inline constexpr SplinePolynomials polynomialsOf = splinePolynomials(Filter::degree);

/// The plain form, for code that does not know the degree until it runs.
constexpr std::array<double, maxSplineTaps> splineWeights(const SplinePolynomials& polynomials,
                                                          double t) noexcept {
    std::array<double, maxSplineTaps> weights{};
    for (std::size_t power = maxSplineTaps; power-- > 0;) {
        for (std::size_t tap = 0; tap < maxSplineTaps; ++tap) {
            weights[tap] = weights[tap] * t + polynomials[power][tap];
        }
    }
    return weights;
}

/// One lookup, with neighbouring taps in the lanes of vectors of up to `MaxBytes`.
template <class Filter, class Real, std::size_t MaxBytes>
class SplineLanes {
public:
    static constexpr auto taps = std::size_t(Filter::degree) + 1;
    using Vector = Wide<Real, std::min(MaxBytes, std::bit_floor(taps) * sizeof(Real))>;
    static constexpr std::size_t lanes = Vector::size, chunks = (taps + lanes - 1) / lanes;
    /// A weight for each lane of each chunk.
    using Slots = std::array<Real, chunks * lanes>;

    /// `corner` is the block's first texel, and (s, t) the place in the cell. In a cell at a pole, `perX` is
    /// divided by t, since it vanishes there.
    template <bool HasSlopes, class Stored>
    SPHERMITE_INLINE static PlaneSample<Real> filter(const Stored* corner, std::ptrdiff_t rowStep, Real s,
                                                     Real t, bool isAtPole) noexcept {
        Weights across, down;
        weigh(0, s, across.value);
        weigh(0, t, down.value);
        if constexpr (HasSlopes) {
            weigh(1, s, across.slope);
            weigh(1, t, down.slope);
        }
        std::array<Vector, chunks> values{}, slopes{};
        SPHERMITE_UNROLL
        for (std::size_t row = 0; row < taps; ++row) {
            SPHERMITE_UNROLL
            for (std::size_t chunk = 0; chunk < chunks; ++chunk) {
                Vector texels = Vector::load(corner + std::ptrdiff_t(row) * rowStep + firstTap(chunk));
                values[chunk] += down.value[slotOf(row)] * texels;
                if constexpr (HasSlopes) {
                    slopes[chunk] += down.slope[slotOf(row)] * texels;
                }
            }
        }
        PlaneSample<Real> sample{dot(values, across.value), 0, 0};
        if constexpr (HasSlopes) {
            sample.perX = dot(values, across.slope);
            sample.perY = dot(slopes, across.value);
            if (isAtPole) [[unlikely]] {
                sample.perX = slopeOverDistance(corner, rowStep, across, t);
            }
        }
        return sample;
    }

    /// The weights at t, or with `derivative` = 1 their slopes. A tap's weight at u from the cell's middle is
    /// its opposite's at -u. So where whole chunks are opposite, they share the sums of the even and of the
    /// odd powers.
    SPHERMITE_INLINE static void weigh(std::size_t derivative, Real t, Slots& out) noexcept {
        const auto& terms = polynomials[derivative];
        const Real u = t - Real(0.5);
        constexpr bool shares = taps % (2 * lanes) == 0;
        SPHERMITE_UNROLL
        for (std::size_t first = 0; first < (shares ? taps / 2 : chunks * lanes); first += lanes) {
            Vector even = Vector::load(&terms[taps - 2][first]), odd = Vector::load(&terms[taps - 1][first]);
            SPHERMITE_UNROLL
            for (std::size_t done = 4; done <= taps; done += 2) {
                even = even * (u * u) + Vector::load(&terms[taps - done][first]);
                odd = odd * (u * u) + Vector::load(&terms[taps - done + 1][first]);
            }
            (even + odd * u).store(&out[first]);
            if constexpr (shares) {
                reversed(derivative == 0 ? even - odd * u : odd * u - even).store(&out[taps - lanes - first]);
            }
        }
    }

private:
    struct Weights {
        Slots value, slope;
    };

    using Polynomials = std::array<Slots, taps>;

    /// The last chunk overlaps the one before it, so that no load passes the end of the table.
    static constexpr std::size_t firstTap(std::size_t chunk) noexcept {
        return std::min(chunk * lanes, taps - lanes);
    }
    static constexpr std::size_t slotOf(std::size_t tap) noexcept {
        return tap / lanes * lanes + tap - firstTap(tap / lanes);
    }

    /// The weights and their slopes, in powers of t - 1/2.
    alignas(64) static constexpr std::array<Polynomials, 2> polynomials = [] {
        SplinePolynomials shifted = polynomialsOf<Filter>;
        std::array<Polynomials, 2> both{};
        for (std::size_t power = 0; power < taps; ++power) {
            for (std::size_t tap = 0; tap < taps; ++tap) {
                for (std::size_t k = taps - 1; k > power; --k) {
                    shifted[k - 1][tap] += shifted[k][tap] / 2;
                }
                both[0][power][slotOf(tap)] = Real(shifted[power][tap]);
                both[1][(power + taps - 1) % taps][slotOf(tap)] = Real(double(power) * shifted[power][tap]);
            }
        }
        return both;
    }();

    SPHERMITE_INLINE static Real dot(const std::array<Vector, chunks>& columns,
                                     const Slots& weights) noexcept {
        Vector sum = columns[0] * Vector::load(weights.data());
        SPHERMITE_UNROLL
        for (std::size_t chunk = 1; chunk < chunks; ++chunk) {
            sum += columns[chunk] * Vector::load(&weights[chunk * lanes]);
        }
        return sumOfLanes(sum);
    }

    /// A pole has one value, so the weights' constant terms add nothing to the slope along a row but
    /// rounding. Leaving them out divides the rest by t exactly, however small t is.
    template <class Stored>
    static Real slopeOverDistance(const Stored* corner, std::ptrdiff_t rowStep, const Weights& across,
                                  Real t) noexcept {
        double sum = 0;
        for (std::size_t row = 0; row < taps; ++row) {
            const Stored* texels = corner + std::ptrdiff_t(row) * rowStep;
            double weight = 0, slope = 0;
            for (std::size_t power = taps - 1; power > 0; --power) {
                weight = weight * double(t) + polynomialsOf<Filter>[power][row];
            }
            for (std::size_t tap = 0; tap < taps; ++tap) {
                slope += double(across.slope[slotOf(tap)]) * (double(texels[tap]) - double(texels[0]));
            }
            sum += weight * slope;
        }
        return Real(sum);
    }
};

} // namespace detail
} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
