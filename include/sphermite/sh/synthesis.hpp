// An expansion of high degree at millions of directions, in O(degree^3) once and constant time after.
//
// With meridians continued over the poles, the function is a Fourier series in both angles. It is sampled
// twice as finely as that needs, and read through a smooth kernel of 8 x 8 points whose blur was divided out
// of the series beforehand. After A. Barnett, J. Magland and L. af Klinteberg, "A Parallel Nonuniform Fast
// Fourier Transform Library Based on an 'Exponential of Semicircle' Kernel", SIAM Journal on Scientific
// Computing 41(5), 2019; and M. Reinecke, S. Belkner and J. Carron, "Improved cosmic microwave background
// (de-)lensing using general spherical harmonic transforms", Astronomy & Astrophysics 678, 2023.
//
// Only one octant is stored, with its eight mirror images side by side. They share their weights, and fill a
// SIMD register.
#pragma once

#include <sphermite/detail/quadrature.hpp>
#include <sphermite/sh/meridians.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

/// The kernel's weights, and the angles at which they are wanted, from tables.
SPHERMITE_LAZY_CLASS class SynthesisKernel {
public:
    static constexpr int taps = 8;
    using Weights = std::array<float, taps>;

    SynthesisKernel() : weights_(steps + 1) {
        for (std::size_t i = 0; i < weights_.size() * taps; ++i) {
            const std::size_t step = i / taps;
            weights_[step][i % taps] = float(shape(double(i % taps) - 3 - double(step) / steps));
        }
        for (std::size_t i = 0; i < angles_.size(); ++i) {
            angles_[i] = std::atan(double(i) / angleSteps);
        }
    }

    /// The factor by which the kernel scales each frequency up to `highest`, on a circle of `length` points.
    static std::vector<double> gains(int highest, int length) {
        std::vector<double> gains(std::size_t(highest) + 1);
        for (const auto& [position, weight] : gaussLegendre(40)) {
            const double offset = position * taps / 2, share = weight * taps / 2 * shape(offset);
            for (std::size_t k = 0; k < gains.size(); ++k) {
                gains[k] += share * std::cos(2 * std::numbers::pi * double(k) * offset / length);
            }
        }
        return gains;
    }

    /// For the points from floor(position) - 3 on. Returns that floor.
    SPHERMITE_INLINE std::size_t weigh(double position, Weights& weights) const noexcept {
        const auto fine = std::size_t(std::int64_t(position * steps));
        const auto share = float(position * steps - double(std::int64_t(fine)));
        const Weights below = weights_[fine % steps], above = weights_[fine % steps + 1];
        for (std::size_t tap = 0; tap < taps; ++tap) {
            weights[tap] = below[tap] + share * (above[tap] - below[tap]);
        }
        return fine / steps;
    }

    /// atan2 for two numbers that are not negative: the nearest angle of the table, and two terms for the
    /// rest.
    SPHERMITE_INLINE double angle(double y, double x) const noexcept {
        const double shorter = std::min(x, y), longer = std::max(std::max(x, y), 1e-300);
        const auto nearest =
            std::size_t(Lanes<double>::floorWithin(shorter / longer * angleSteps + 0.5, 0, angleSteps));
        const double known = double(std::int64_t(nearest)) / angleSteps,
                     rest = (shorter - known * longer) / (longer + known * shorter);
        const double acute =
            angles_[std::min<std::size_t>(nearest, angleSteps)] + rest - rest * rest * rest * (1.0 / 3);
        return y > x ? std::numbers::pi / 2 - acute : acute;
    }

private:
    static constexpr std::size_t steps = 2048;
    static constexpr int angleSteps = 256;

    static double shape(double offset) {
        return std::exp(2.3 * taps * (std::sqrt(std::max(1 - offset * offset * 4 / (taps * taps), 0.0)) - 1));
    }

    std::vector<Weights> weights_;
    std::array<double, angleSteps + 1> angles_{};
};

/// Its error is about 2e-7 of the function's range.
SPHERMITE_LAZY_CLASS class SynthesisGrid {
public:
    SynthesisGrid(const sh::Expansion& expansion, unsigned threads)
        : degree_(expansion.band().degree()), length_(2 * fastRingLength(2 * degree_ + 2)),
          side_(std::size_t(length_ / 4 + Kernel::taps + 1)), mean_(expansion(0, 0) * sectoralFactor(0)) {
        // Floats hold the grid, so the mean stays out of it, and the rest is brought near 1.
        for (const double coefficient : expansion.coefficients().subspan(1)) {
            scale_ = std::max(scale_, std::abs(coefficient));
        }
        const std::vector<double> gains = Kernel::gains(degree_, length_);
        const std::size_t orders = gains.size();
        std::vector<std::complex<float>> spectra(std::size_t(length_ / 2 + 2 * margin + 1) * orders);
        sumMeridians(expansion, {gains, length_, margin, scale_, threads},
                     [&](std::size_t row, std::size_t order, const std::complex<double>& term) {
                         spectra[row * orders + order] = std::complex<float>(term);
                     });
        images_.resize(side_ * side_);
        parallelFor(side_, threads, [&](std::size_t row) {
            std::vector<double> ring(static_cast<std::size_t>(length_));
            for (const std::size_t south : {0U, 1U}) {
                const std::complex<float>* spectrum =
                    &spectra[(south == 1 ? std::size_t(length_ / 2 + 2 * margin) - row : row) * orders];
                ringFromSpectrum(Spectrum(spectrum, spectrum + orders), ring);
                const auto at = [&](int i) {
                    return float(ring[std::size_t(i < 0 ? i + length_ : i >= length_ ? i - length_ : i)]);
                };
                for (std::size_t column = 0; column < side_; ++column) {
                    const int i = int(column) - margin;
                    std::ranges::copy(std::array{at(i), at(length_ / 2 - i), at(-i), at(length_ / 2 + i)},
                                      &images_[row * side_ + column].values[4 * south]);
                }
            }
        });
    }

    double value(const glm::dvec3& direction) const noexcept {
        const Stencil stencil =
            stencilAt(std::abs(direction.x), std::abs(direction.y), std::abs(direction.z));
        const std::size_t image =
            (direction.x < 0 ? 1U : 0U) + (direction.y < 0 ? 2U : 0U) + (direction.z < 0 ? 4U : 0U);
        std::array<float, Kernel::taps> columns{};
        for (std::size_t row = 0; row < Kernel::taps; ++row) {
            SPHERMITE_UNROLL
            for (std::size_t i = 0; i < Kernel::taps; ++i) {
                columns[i] += stencil.down[row] * stencil.corner[row * side_ + i].values[image];
            }
        }
        double sum = 0;
        for (std::size_t i = 0; i < Kernel::taps; ++i) {
            sum += double(stencil.across[i] * columns[i]);
        }
        return mean_ + scale_ * sum;
    }

    /// As `MirroredRows::read`.
    void readMirrored(std::span<const double> us, double v, double* out,
                      SimdLevel level = simdLevel()) const {
        runWidest(MirroredRead{this, us, v, out}, level);
    }

private:
    using Kernel = SynthesisKernel<>;
    static constexpr int margin = Kernel::taps / 2 - 1;

    /// Bits 0, 1 and 2 of the index negate x, y and z.
    struct alignas(32) Images {
        std::array<float, 8> values;
    };

    struct Stencil {
        const Images* corner;
        Kernel::Weights down, across;
    };

    SPHERMITE_INLINE Stencil stencilAt(double x, double y, double z) const noexcept {
        const double perRadian = length_ / (2 * std::numbers::pi);
        Stencil stencil;
        const std::size_t row = kernel_.weigh(perRadian * kernel_.angle(std::sqrt(x * x + y * y), z),
                                              stencil.down),
                          column = kernel_.weigh(perRadian * kernel_.angle(y, x), stencil.across);
        stencil.corner =
            &images_[std::min(row, side_ - Kernel::taps) * side_ + std::min(column, side_ - Kernel::taps)];
        return stencil;
    }

    struct MirroredRead {
        const SynthesisGrid* grid;
        std::span<const double> us;
        double v;
        double* out;

        template <std::size_t Bytes>
        SPHERMITE_INLINE void run() const noexcept {
            // All stencils of a batch first, so that their divisions and roots overlap.
            constexpr std::size_t batch = 32;
            std::array<Stencil, batch> stencils;
            for (std::size_t axis = 0; axis < 3; ++axis) {
                for (std::size_t first = 0; first < us.size(); first += batch) {
                    const std::size_t count = std::min(batch, us.size() - first);
                    for (std::size_t i = 0; i < count; ++i) {
                        const double u = us[first + i];
                        stencils[i] = axis == 0   ? grid->stencilAt(1, u, v)
                                      : axis == 1 ? grid->stencilAt(v, 1, u)
                                                  : grid->stencilAt(u, v, 1);
                    }
                    for (std::size_t i = 0; i < count; ++i) {
                        const std::array<float, 8> images =
                            blend<std::min<std::size_t>(Bytes, 32)>(stencils[i]);
                        double* own = out + 24 * (first + i) + 4 * axis;
                        SPHERMITE_UNROLL
                        for (std::size_t signs = 0; signs < 4; ++signs) {
                            // u and v follow the face's axis in turn, and the opposite face negates
                            // everything.
                            const std::size_t image = (signs * 9 << (axis + 1)) >> 3 & 7;
                            own[signs] = grid->mean_ + grid->scale_ * double(images[image]);
                            own[12 + signs] = grid->mean_ + grid->scale_ * double(images[7 - image]);
                        }
                    }
                }
            }
        }

        template <std::size_t Bytes>
        SPHERMITE_INLINE std::array<float, 8> blend(const Stencil& stencil) const noexcept {
            SPHERMITE_VECTOR(float, Bytes);
            std::array<float, 8> images;
            for (std::size_t lane = 0; lane < 8; lane += sizeof(Vector) / sizeof(float)) {
                Vector total{};
                SPHERMITE_UNROLL
                for (std::size_t row = 0; row < Kernel::taps; ++row) {
                    Vector sum{};
                    SPHERMITE_UNROLL
                    for (std::size_t i = 0; i < Kernel::taps; ++i) {
                        Vector values;
                        std::memcpy(&values, &stencil.corner[row * grid->side_ + i].values[lane],
                                    sizeof values);
                        sum += stencil.across[i] * values;
                    }
                    total += stencil.down[row] * sum;
                }
                std::memcpy(&images[lane], &total, sizeof total);
            }
            return images;
        }
    };

    int degree_;
    /// The points around a great circle: twice as many as the degree needs.
    int length_;
    std::size_t side_;
    double mean_;
    double scale_ = 1e-300;
    Kernel kernel_;
    std::vector<Images> images_;
};

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
