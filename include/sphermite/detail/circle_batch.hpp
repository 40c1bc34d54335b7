// The one Fourier transform: four circles of one length at once, each in a SIMD lane of its own.
#pragma once

#include <sphermite/detail/compiled.hpp>
#include <sphermite/detail/fast_length.hpp>
#include <sphermite/detail/wide.hpp>

#include <complex>
#include <numbers>
#include <vector>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

using Spectrum = std::vector<std::complex<double>>;

/// e^(2 pi i k / count) for each k below `count`, or with `sign` = -1 their conjugates.
SPHERMITE_LAZY Spectrum unitRoots(std::size_t count, int sign = 1) {
    // One product for each costs far less than a sine and a cosine.
    constexpr std::size_t group = 32;
    Spectrum roots(count);
    for (std::size_t k = 0; k < count; ++k) {
        roots[k] = k < group || k % group == 0
                       ? std::polar(1.0, sign * 2 * std::numbers::pi * double(k) / double(count))
                       : roots[k - k % group] * roots[k % group];
    }
    return roots;
}

struct alignas(64) FourPoints {
    static constexpr std::size_t lanes = 4;
    std::array<double, lanes> real{}, imaginary{};

    std::complex<double> at(std::size_t lane) const noexcept { return {real[lane], imaginary[lane]}; }
    void set(std::size_t lane, const std::complex<double>& number) noexcept {
        real[lane] = number.real();
        imaginary[lane] = number.imag();
    }

    /// The product with `factor`, of these points or with `sign` = -1 of their conjugates.
    FourPoints times(const std::complex<double>& factor, double sign = 1) const noexcept {
        FourPoints product;
        for (std::size_t lane = 0; lane < lanes; ++lane) {
            product.real[lane] = real[lane] * factor.real() - imaginary[lane] * (sign * factor.imag());
            product.imaginary[lane] = real[lane] * factor.imag() + imaginary[lane] * (sign * factor.real());
        }
        return product;
    }
};

using FourCircles = std::vector<FourPoints>;

/// Any number of threads may share one.
SPHERMITE_LAZY_CLASS class CircleBatch {
public:
    /// Neither direction divides by the length.
    CircleBatch(std::size_t length, bool isInverse) {
        const int sign = isInverse ? 1 : -1;
        if (hasOnlySmallFactors(length)) {
            roots_ = unitRoots(length, sign);
            return;
        }
        // Bluestein's way: since 2 j k = j^2 + k^2 - (k - j)^2, a transform is a convolution with a chirp,
        // and that can be padded to a fast length.
        roots_ = unitRoots(std::size_t(fastRingLength(int(2 * length))), sign);
        const Spectrum halfSteps = unitRoots(2 * length, sign);
        FourCircles kernel(roots_.size()), spare;
        for (std::size_t k = 0; k < length; ++k) {
            chirp_.push_back(halfSteps[k * k % (2 * length)]);
            kernel[k].set(0, std::conj(chirp_[k]));
            kernel[k == 0 ? 0 : kernel.size() - k] = kernel[k];
        }
        runPasses(kernel, spare);
        for (const FourPoints& term : kernel) {
            chirpSpectrum_.push_back(std::conj(term.at(0)) / double(kernel.size()));
        }
    }

    /// `spare` is room that it may keep for the next call.
    void transform(FourCircles& circles, FourCircles& spare) const {
        if (chirp_.empty()) {
            return runPasses(circles, spare);
        }
        const auto multiply = [&](const Spectrum& factors, double sign) {
            circles.resize(factors.size());
            for (std::size_t k = 0; k < factors.size(); ++k) {
                circles[k] = circles[k].times(factors[k], sign);
            }
        };
        multiply(chirp_, 1);
        circles.resize(roots_.size());
        runPasses(circles, spare);
        // Between two conjugations, the same passes are the inverse transform.
        multiply(chirpSpectrum_, -1);
        runPasses(circles, spare);
        multiply(chirp_, -1);
    }

private:
    /// Stockham's form, which needs no reordering at its end. Each pass splits each of `stride` interleaved
    /// transforms into shorter ones.
    void runPasses(FourCircles& circles, FourCircles& spare) const {
        spare.resize(circles.size());
        for (std::size_t stride = 1; stride < circles.size(); std::swap(circles, spare)) {
            runWidest<32>([&](auto bytes) SPHERMITE_INLINE_LAMBDA {
                using Vector = Wide<double, bytes>;
                const std::size_t rest = circles.size() / stride;
                stride *= rest % 4 == 0   ? split<4, Vector>(circles.data(), spare.data(), stride)
                          : rest % 2 == 0 ? split<2, Vector>(circles.data(), spare.data(), stride)
                          : rest % 3 == 0 ? split<3, Vector>(circles.data(), spare.data(), stride)
                                          : split<5, Vector>(circles.data(), spare.data(), stride);
            });
        }
    }

    /// Returns `Radix`.
    template <std::size_t Radix, class Vector>
    SPHERMITE_INLINE std::size_t split(const FourPoints* from, FourPoints* to,
                                       std::size_t stride) const noexcept {
        const std::size_t part = roots_.size() / Radix;
        std::array<std::complex<double>, Radix> turns, twiddles;
        for (std::size_t j = 0; j < Radix; ++j) {
            turns[j] = roots_[j * part];
        }
        for (std::size_t first = 0; first < part; first += stride) {
            SPHERMITE_UNROLL
            for (std::size_t j = 1; j < Radix; ++j) {
                twiddles[j] = roots_[j * first];
            }
            for (std::size_t i = 0; i < stride; ++i) {
                for (std::size_t lane = 0; lane < FourPoints::lanes; lane += Vector::size) {
                    butterfly<Radix, Vector>(from + first + i, part, to + Radix * first + i, stride, lane,
                                             turns, twiddles);
                }
            }
        }
        return Radix;
    }

    /// The points j and Radix - j have conjugate factors, and so have the results, so both go in pairs.
    template <std::size_t Radix, class Vector>
    SPHERMITE_INLINE static void butterfly(const FourPoints* in, std::size_t part, FourPoints* out,
                                           std::size_t stride, std::size_t lane,
                                           const std::array<std::complex<double>, Radix>& turns,
                                           const std::array<std::complex<double>, Radix>& twiddles) noexcept {
        std::array<Vector, Radix> real, imaginary;
        SPHERMITE_UNROLL
        for (std::size_t j = 0; j < Radix; ++j) {
            real[j] = Vector::load(&in[j * part].real[lane]);
            imaginary[j] = Vector::load(&in[j * part].imaginary[lane]);
        }
        const auto put = [&](std::size_t k, const Vector& x, const Vector& y) SPHERMITE_INLINE_LAMBDA {
            (k == 0 ? x : x * twiddles[k].real() - y * twiddles[k].imag()).store(&out[k * stride].real[lane]);
            (k == 0 ? y : x * twiddles[k].imag() + y * twiddles[k].real())
                .store(&out[k * stride].imaginary[lane]);
        };
        SPHERMITE_UNROLL
        for (std::size_t k = 0; k <= Radix / 2; ++k) {
            Vector evenX = real[0], evenY = imaginary[0], oddX = 0.0, oddY = 0.0;
            if constexpr (Radix % 2 == 0) {
                evenX += k % 2 == 0 ? real[Radix / 2] : -real[Radix / 2];
                evenY += k % 2 == 0 ? imaginary[Radix / 2] : -imaginary[Radix / 2];
            }
            SPHERMITE_UNROLL
            for (std::size_t j = 1; j <= (Radix - 1) / 2; ++j) {
                const std::complex<double>& turn = turns[j * k % Radix];
                evenX += turn.real() * (real[j] + real[Radix - j]);
                evenY += turn.real() * (imaginary[j] + imaginary[Radix - j]);
                oddX -= turn.imag() * (imaginary[j] - imaginary[Radix - j]);
                oddY += turn.imag() * (real[j] - real[Radix - j]);
            }
            if (k == 0 || 2 * k == Radix) {
                put(k, evenX, evenY);
            } else {
                put(k, evenX + oddX, evenY + oddY);
                put(Radix - k, evenX - oddX, evenY - oddY);
            }
        }
    }

    Spectrum roots_;
    /// Empty for a fast length.
    Spectrum chirp_, chirpSpectrum_;
};

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
