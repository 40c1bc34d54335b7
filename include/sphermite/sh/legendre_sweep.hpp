// The slow half of SH synthesis and projection: for one order, every degree on every circle of latitude. The
// recurrence runs up the degrees with one ring in each SIMD lane.
#pragma once

#include <sphermite/detail/lanes.hpp>
#include <sphermite/detail/ring_transform.hpp>
#include <sphermite/detail/simd_level.hpp>
#include <sphermite/sh/legendre.hpp>

#include <cstring>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

/// A northern ring. Its southern twin shares the work: terms of even l - m are equal there, and the others
/// opposite.
struct RingPair {
    double z, sine;
};

/// One order's numbers: for each degree from m on, and for each ring the parts of even and of odd l - m.
struct OrderTerms {
    Spectrum degrees;
    std::array<Spectrum, 2> rings;
};

/// Synthesis reads `terms.degrees` and adds to `terms.rings`, and projection does the reverse.
template <bool Projects>
class LegendreSweep {
public:
    LegendreSweep(int m, std::span<const RingPair> rings, OrderTerms& terms)
        : m_(m), degree_(m + int(terms.degrees.size()) - 1), rings_(rings), terms_(&terms),
          sectoral_(sectoralFactor(m)) {
        // The loop takes two degrees at a time.
        terms.degrees.resize((terms.degrees.size() + 1) / 2 * 2);
        double below = 0;
        for (int l = m; steps_.size() < terms.degrees.size(); ++l) {
            const double above = legendreCoupling(l + 1, m);
            steps_.push_back({1 / above, std::exchange(below, above) / above});
        }
    }

    template <std::size_t Bytes>
    SPHERMITE_INLINE void run() const {
        SPHERMITE_VECTOR(double, Bytes);
        constexpr std::size_t width = Bytes == 64 ? 4 : 2, lanes = width * sizeof(Vector) / sizeof(double);
        // Each degree's real and imaginary sums, lane by lane.
        std::vector<double> sums(Projects ? 2 * steps_.size() * lanes / width : 0);
        for (std::size_t first = 0; first < rings_.size(); first += lanes) {
            Block<lanes> block;
            if (start(first, block)) {
                for (std::size_t degree = 0; degree < steps_.size();) {
                    // While a lane is too small for a double, it is checked before it can overflow.
                    const std::size_t end =
                        std::min(block.isDeep ? degree + 16 : steps_.size(), steps_.size());
                    climb<Bytes, width>(block, std::exchange(degree, end), end, sums.data());
                    surface(first, block);
                }
            }
        }
        for (std::size_t i = 0; i < sums.size(); ++i) {
            const std::size_t part = i / (lanes / width);
            terms_->degrees[part / 2] +=
                part % 2 == 0 ? std::complex<double>(sums[i], 0) : std::complex<double>(0, sums[i]);
        }
    }

private:
    template <std::size_t Lanes>
    struct Block {
        using Numbers = std::array<double, Lanes>;
        Numbers z{}, polar{}, lower{};
        /// The real and imaginary even parts, and the odd ones.
        std::array<Numbers, 4> parts{};
        std::array<int, Lanes> depth{};
        bool isDeep = false;
    };

    /// Returns false if the order is negligible on all of these rings. It dies away beyond the degree times
    /// the sine.
    template <std::size_t Lanes>
    bool start(std::size_t first, Block<Lanes>& block) const noexcept {
        bool matters = false;
        for (std::size_t lane = 0; lane < Lanes && first + lane < rings_.size(); ++lane) {
            const RingPair& ring = rings_[first + lane];
            if (m_ <= degree_ * (ring.sine + 0.01) + 100) {
                const TinyNumber tiny = TinyNumber::power(sectoral_, ring.sine, m_);
                block.z[lane] = ring.z;
                block.polar[lane] = tiny.value;
                block.depth[lane] = tiny.depth;
                matters = true;
            }
        }
        surface(first, block);
        return matters;
    }

    /// Hands over the parts of the lanes that hold plain numbers, and lifts the others as they grow.
    template <std::size_t Lanes>
    void surface(std::size_t first, Block<Lanes>& block) const noexcept {
        block.isDeep = false;
        for (std::size_t lane = 0; lane < Lanes && first + lane < rings_.size(); ++lane) {
            const bool wasPlain = block.depth[lane] == 0;
            if (!wasPlain && std::abs(block.polar[lane]) > TinyNumber::limit) {
                block.polar[lane] *= TinyNumber::step;
                block.lower[lane] *= TinyNumber::step;
                --block.depth[lane];
            }
            block.isDeep = block.isDeep || block.depth[lane] > 0;
            for (std::size_t parity = 0; parity < 2; ++parity) {
                std::complex<double>& ring = terms_->rings[parity][first + lane];
                double &real = block.parts[2 * parity][lane], &imaginary = block.parts[2 * parity + 1][lane];
                if (!Projects && wasPlain) {
                    ring += std::complex(real, imaginary);
                }
                real = Projects && block.depth[lane] == 0 ? ring.real() : 0;
                imaginary = Projects && block.depth[lane] == 0 ? ring.imag() : 0;
            }
        }
    }

    template <std::size_t Bytes, std::size_t Width, class Lanes>
    SPHERMITE_INLINE void climb(Lanes& block, std::size_t from, std::size_t to, double* sums) const noexcept {
        SPHERMITE_VECTOR(double, Bytes);
        constexpr std::size_t perVector = sizeof(Vector) / sizeof(double);
        // NOLINTNEXTLINE(modernize-avoid-c-arrays): a template would drop the attribute.
        Vector z[Width], polar[2][Width], parts[4][Width];
        std::memcpy(z, block.z.data(), sizeof z);
        std::memcpy(polar[0], block.polar.data(), sizeof z);
        std::memcpy(polar[1], block.lower.data(), sizeof z);
        std::memcpy(parts, block.parts.data(), sizeof parts);
        for (std::size_t pair = from; pair < to; pair += 2) {
            SPHERMITE_UNROLL
            for (std::size_t odd = 0; odd < 2; ++odd) {
                const auto [rise, fall] = steps_[pair + odd];
                const std::complex<double> term = terms_->degrees[pair + odd];
                SPHERMITE_UNROLL
                for (std::size_t part = 0; part < 2; ++part) {
                    Vector sum{};
                    if constexpr (Projects) {
                        std::memcpy(&sum, sums + (2 * (pair + odd) + part) * perVector, sizeof sum);
                    }
                    SPHERMITE_UNROLL
                    for (std::size_t i = 0; i < Width; ++i) {
                        if constexpr (Projects) {
                            sum += parts[2 * odd + part][i] * polar[odd][i];
                        } else {
                            parts[2 * odd + part][i] +=
                                (part == 0 ? term.real() : term.imag()) * polar[odd][i];
                        }
                    }
                    if constexpr (Projects) {
                        std::memcpy(sums + (2 * (pair + odd) + part) * perVector, &sum, sizeof sum);
                    }
                }
                SPHERMITE_UNROLL
                for (std::size_t i = 0; i < Width; ++i) {
                    polar[1 - odd][i] = rise * z[i] * polar[odd][i] - fall * polar[1 - odd][i];
                }
            }
        }
        std::memcpy(block.polar.data(), polar[0], sizeof z);
        std::memcpy(block.lower.data(), polar[1], sizeof z);
        std::memcpy(block.parts.data(), parts, sizeof parts);
    }

    int m_, degree_;
    std::span<const RingPair> rings_;
    OrderTerms* terms_;
    double sectoral_;
    /// Q(l + 1) = rise z Q(l) - fall Q(l - 1).
    std::vector<std::array<double, 2>> steps_;
};

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
