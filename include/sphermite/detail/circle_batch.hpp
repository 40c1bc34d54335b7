// Four Fourier transforms of one length at once, each in a SIMD lane of its own. Eigen's transform, which
// serves everything else, has no lanes and takes several times as long for the thousands of rings of a large
// table.
#pragma once

#include <sphermite/detail/ring_transform.hpp>
#include <sphermite/detail/simd_level.hpp>

#include <cstring>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

struct alignas(64) FourPoints {
    static constexpr std::size_t lanes = 4;
    std::array<double, lanes> real{}, imaginary{};

    std::complex<double> at(std::size_t lane) const noexcept { return {real[lane], imaginary[lane]}; }
    void set(std::size_t lane, const std::complex<double>& number) noexcept {
        real[lane] = number.real();
        imaginary[lane] = number.imag();
    }
};

using FourCircles = std::vector<FourPoints>;

/// Any number of threads may share one.
SPHERMITE_LAZY_CLASS class CircleBatch {
public:
    /// Unlike `transformCircle`, the inverse does not divide by the length.
    CircleBatch(std::size_t length, bool isInverse) : isInverse_(isInverse), roots_(length) {
        for (std::size_t k = 0; k < length; ++k) {
            roots_[k] = std::polar(1.0, (isInverse ? 2 : -2) * std::numbers::pi * double(k) / double(length));
        }
        for (const std::size_t radix : {4U, 2U, 3U, 5U}) {
            for (; length % radix == 0; length /= radix) {
                radices_.push_back(radix);
            }
        }
        isFast_ = length == 1;
    }

    /// `spare` is room that it may keep for the next call.
    void transform(FourCircles& circles, FourCircles& spare) const {
        if (!isFast_) {
            return transformEachLane(circles);
        }
        spare.resize(circles.size());
        std::size_t stride = 1;
        for (const std::size_t radix : radices_) {
            runWidest(Pass{roots_, radix, stride, circles.data(), spare.data()},
                      std::min(simdLevel(), SimdLevel::Avx2));
            std::swap(circles, spare);
            stride *= radix;
        }
    }

private:
    void transformEachLane(FourCircles& circles) const {
        Spectrum circle(circles.size());
        for (std::size_t lane = 0; lane < FourPoints::lanes; ++lane) {
            std::ranges::transform(circles, circle.begin(),
                                   [&](const FourPoints& points) { return points.at(lane); });
            transformCircle(circle, isInverse_);
            for (std::size_t k = 0; k < circle.size(); ++k) {
                circles[k].set(lane, circle[k] * double(isInverse_ ? circle.size() : 1));
            }
        }
    }

    /// One step of Stockham's form, which needs no reordering at its end. It splits each of `stride`
    /// interleaved transforms into `radix` shorter ones.
    struct Pass {
        std::span<const std::complex<double>> roots;
        std::size_t radix, stride;
        const FourPoints* from;
        FourPoints* to;

        template <std::size_t Bytes>
        SPHERMITE_INLINE void run() const noexcept {
            constexpr std::size_t bytes = std::min<std::size_t>(Bytes, 32);
            switch (radix) {
            case 2:
                return split<2, bytes>();
            case 3:
                return split<3, bytes>();
            case 4:
                return split<4, bytes>();
            default:
                return split<5, bytes>();
            }
        }

        template <std::size_t Radix, std::size_t Bytes>
        SPHERMITE_INLINE void split() const noexcept {
            constexpr std::size_t lanes = sizeof(typename VectorOf<double, Bytes>::Type) / sizeof(double);
            const std::size_t part = roots.size() / Radix;
            std::array<std::complex<double>, Radix> turns, twiddles;
            for (std::size_t j = 0; j < Radix; ++j) {
                turns[j] = roots[j * part];
            }
            for (std::size_t first = 0; first < part; first += stride) {
                SPHERMITE_UNROLL
                for (std::size_t j = 1; j < Radix; ++j) {
                    twiddles[j] = roots[j * first];
                }
                for (std::size_t i = 0; i < stride; ++i) {
                    for (std::size_t lane = 0; lane < FourPoints::lanes; lane += lanes) {
                        butterfly<Radix, Bytes>(from + first + i, part, to + Radix * first + i, lane, turns,
                                                twiddles);
                    }
                }
            }
        }

        /// The points j and Radix - j have conjugate factors, and so have the results, so both go in pairs.
        template <std::size_t Radix, std::size_t Bytes>
        SPHERMITE_INLINE void
        butterfly(const FourPoints* in, std::size_t part, FourPoints* out, std::size_t lane,
                  const std::array<std::complex<double>, Radix>& turns,
                  const std::array<std::complex<double>, Radix>& twiddles) const noexcept {
            SPHERMITE_VECTOR(double, Bytes);
            // NOLINTNEXTLINE(modernize-avoid-c-arrays): a template would drop the attribute.
            Vector real[Radix], imaginary[Radix];
            SPHERMITE_UNROLL
            for (std::size_t j = 0; j < Radix; ++j) {
                std::memcpy(&real[j], &in[j * part].real[lane], sizeof(Vector));
                std::memcpy(&imaginary[j], &in[j * part].imaginary[lane], sizeof(Vector));
            }
            const auto put = [&](std::size_t k, const Vector& x, const Vector& y) SPHERMITE_INLINE_LAMBDA {
                const Vector turnedX = k == 0 ? x : x * twiddles[k].real() - y * twiddles[k].imag();
                const Vector turnedY = k == 0 ? y : x * twiddles[k].imag() + y * twiddles[k].real();
                std::memcpy(&out[k * stride].real[lane], &turnedX, sizeof(Vector));
                std::memcpy(&out[k * stride].imaginary[lane], &turnedY, sizeof(Vector));
            };
            SPHERMITE_UNROLL
            for (std::size_t k = 0; k <= Radix / 2; ++k) {
                Vector evenX = real[0], evenY = imaginary[0], oddX{}, oddY{};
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
    };

    bool isInverse_;
    bool isFast_ = false;
    Spectrum roots_;
    std::vector<std::size_t> radices_;
};

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
