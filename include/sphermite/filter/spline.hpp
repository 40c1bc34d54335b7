// B-splines of odd degree, for the layout `LatLon`.
#pragma once

#include <sphermite/detail/lanes.hpp>
#include <sphermite/detail/simd_level.hpp>
#include <sphermite/filter/plane.hpp>

#include <array>
#include <bit>
#include <cstring>
#include <string_view>
#include <utility>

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
template <int Degree, class Real, std::size_t MaxBytes>
class SplineLanes {
public:
    /// `corner` is the block's first texel, and (s, t) the place in the cell. In a cell at a pole, `perX` is
    /// divided by t, since it vanishes there.
    template <class Stored>
    SPHERMITE_INLINE static PlaneSample<Real> filter(const Stored* corner, std::ptrdiff_t rowStep, Real s,
                                                     Real t, bool isAtPole) noexcept {
        const Weights across = weightsAt(s), down = weightsAt(t);
        // NOLINTNEXTLINE(modernize-avoid-c-arrays): a template would drop the attribute.
        Vector values[chunks]{}, slopes[chunks]{};
        SPHERMITE_UNROLL
        for (std::size_t row = 0; row < taps; ++row) {
            SPHERMITE_UNROLL
            for (std::size_t chunk = 0; chunk < chunks; ++chunk) {
                Vector texels;
                load(corner + std::ptrdiff_t(row) * rowStep + firstTap(chunk), texels);
                values[chunk] += down.value[slotOf(row)] * texels;
                slopes[chunk] += down.slope[slotOf(row)] * texels;
            }
        }
        PlaneSample<Real> sample{dot(values, across.value), dot(values, across.slope),
                                 dot(slopes, across.value)};
        if (isAtPole) [[unlikely]] {
            sample.perX = slopeOverDistance(corner, rowStep, across, t);
        }
        return sample;
    }

private:
    static constexpr auto taps = std::size_t(Degree) + 1;
    SPHERMITE_VECTOR(Real, std::min(MaxBytes, std::bit_floor(taps) * sizeof(Real)));
    static constexpr std::size_t lanes = sizeof(Vector) / sizeof(Real), chunks = (taps + lanes - 1) / lanes;
    /// A weight for each lane of each chunk.
    using Slots = std::array<Real, chunks * lanes>;

    /// The last chunk overlaps the one before it, so that no load passes the end of the table.
    static constexpr std::size_t firstTap(std::size_t chunk) noexcept {
        return std::min(chunk * lanes, taps - lanes);
    }
    static constexpr std::size_t slotOf(std::size_t tap) noexcept {
        return tap / lanes * lanes + tap - firstTap(tap / lanes);
    }

    static constexpr std::array<Slots, taps> polynomials = [] {
        const SplinePolynomials plain = splinePolynomials(Degree);
        std::array<Slots, taps> bySlot{};
        for (std::size_t power = 0; power < taps; ++power) {
            for (std::size_t tap = 0; tap < taps; ++tap) {
                bySlot[power][slotOf(tap)] = Real(plain[power][tap]);
            }
        }
        return bySlot;
    }();

    struct Weights {
        Slots value, slope;
    };

    template <class Stored>
    SPHERMITE_INLINE static void load(const Stored* numbers, Vector& out) noexcept {
        if constexpr (std::is_same_v<Stored, Real>) {
            std::memcpy(&out, numbers, sizeof out);
        } else {
            [&]<std::size_t... Lane>(std::index_sequence<Lane...>) SPHERMITE_INLINE_LAMBDA {
                out = Vector{Real(numbers[Lane])...};
            }(std::make_index_sequence<lanes>());
        }
    }

    SPHERMITE_INLINE static Weights weightsAt(Real t) noexcept {
        Weights weights;
        SPHERMITE_UNROLL
        for (std::size_t first = 0; first < chunks * lanes; first += lanes) {
            Vector value, slope{}, coefficient;
            load(&polynomials[taps - 1][first], value);
            SPHERMITE_UNROLL
            for (std::size_t done = 1; done < taps; ++done) {
                load(&polynomials[taps - 1 - done][first], coefficient);
                slope = done == 1 ? value : slope * t + value;
                value = value * t + coefficient;
            }
            std::memcpy(&weights.value[first], &value, sizeof value);
            std::memcpy(&weights.slope[first], &slope, sizeof slope);
        }
        return weights;
    }

    SPHERMITE_INLINE static Real dot(const Vector* columns, const Slots& weights) noexcept {
        Vector sum{}, loaded;
        SPHERMITE_UNROLL
        for (std::size_t chunk = 0; chunk < chunks; ++chunk) {
            load(&weights[chunk * lanes], loaded);
            sum += columns[chunk] * loaded;
        }
        std::array<Real, lanes> parts;
        std::memcpy(parts.data(), &sum, sizeof sum);
        SPHERMITE_UNROLL
        for (std::size_t i = lanes - 1; i > 0; --i) {
            parts[i - std::bit_floor(i)] += parts[i];
        }
        return parts[0];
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
                weight = weight * double(t) + double(polynomials[power][slotOf(row)]);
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
