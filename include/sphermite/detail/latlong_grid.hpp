// Interpolation on a longitude-latitude grid, across the date line and over the poles.
#pragma once

#include <sphermite/filter/bicubic.hpp>
#include <sphermite/types.hpp>

#include <array>
#include <cmath>
#include <numbers>
#include <numeric>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

/// Row j lies at the polar angle (j + 1/2) pi / height, and column i at the azimuth 2 pi i / width +
/// firstAzimuth.
template <class Number>
struct LatLongGrid {
    const Number* values;
    int width;
    int height;
    double firstAzimuth;

    /// Through `Taps` x `Taps` samples: Catmull-Rom for 4, whose slope is continuous, and Lagrange for more.
    template <int Taps>
    double interpolate(const glm::dvec3& d) const noexcept {
        constexpr double pi = std::numbers::pi;
        const double x = (std::atan2(d.y, d.x) - firstAzimuth) * width / (2 * pi);
        const Stencil<Taps> rows(std::atan2(std::sqrt(d.x * d.x + d.y * d.y), d.z) * height / pi - 0.5);
        const Stencil<Taps> columns(x);
        if (rows.first >= 0 && rows.first + Taps <= height) {
            if (const int column = wrap(columns.first, width); column + Taps <= width) {
                return blendBlock(values + std::ptrdiff_t(rows.first) * width + column, rows, columns);
            }
        }
        double sum = 0;
        for (int tap = 0; tap < Taps; ++tap) {
            // A meridian goes on past the pole as the one half a turn away.
            const int row = wrap(rows.first + tap, 2 * height);
            sum += rows.weights[std::size_t(tap)] *
                   (row < height ? alongRow(row, columns)
                                 : alongRow(2 * height - 1 - row, Stencil<Taps>(x + width / 2.0)));
        }
        return sum;
    }

private:
    template <int Taps>
    struct Stencil {
        int first;
        std::array<double, std::size_t(Taps)> weights{};

        explicit Stencil(double position) noexcept : first(int(std::floor(position)) - (Taps / 2 - 1)) {
            const double offset = position - first;
            if constexpr (Taps == 4) {
                weights = catmullRomWeights(offset - 1).value;
                return;
            }
            // Products from the left and from the right skip each tap's own factor with no division.
            double left = 1;
            double right = 1;
            SPHERMITE_UNROLL
            for (int tap = 0; tap < Taps; ++tap) {
                weights[std::size_t(tap)] = left;
                left *= (offset - tap) * (1.0 / (tap + 1));
            }
            SPHERMITE_UNROLL
            for (int tap = Taps - 1; tap >= 0; --tap) {
                weights[std::size_t(tap)] *= right;
                right *= (tap - offset) * (1.0 / (Taps - tap));
            }
        }
    };

    static int wrap(int index, int period) noexcept {
        return index >= 0 && index < period ? index : (index % period + period) % period;
    }

    /// Away from the poles and the date line. A sum for each column keeps the additions from waiting on each
    /// other.
    template <int Taps>
    double blendBlock(const Number* block, const Stencil<Taps>& rows,
                      const Stencil<Taps>& columns) const noexcept {
        std::array<double, std::size_t(Taps)> sums{};
        for (std::size_t row = 0; row < sums.size(); ++row) {
            SPHERMITE_UNROLL
            for (std::size_t i = 0; i < sums.size(); ++i) {
                sums[i] += rows.weights[row] * double(block[row * std::size_t(width) + i]);
            }
        }
        return std::inner_product(sums.begin(), sums.end(), columns.weights.begin(), 0.0);
    }

    template <int Taps>
    double alongRow(int row, const Stencil<Taps>& columns) const noexcept {
        const Number* start = values + std::ptrdiff_t(row) * width;
        double sum = 0;
        int column = wrap(columns.first, width);
        for (const double weight : columns.weights) {
            sum += weight * double(start[column]);
            column = column + 1 == width ? 0 : column + 1;
        }
        return sum;
    }
};

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
