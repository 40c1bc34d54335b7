// The slow half of SH synthesis and projection: order by order, every degree on every circle of latitude,
// with one ring in each SIMD lane. Those of sh/evaluator.hpp sum one direction, and share nothing along a
// ring.
//
// Only the degrees of odd l - m are climbed, as R(l) = Q(l + 1) / z, which takes two operations for two
// degrees. The others follow from Q(l) = c(l + 1) R(l) + c(l) R(l - 2), where c is `legendreCoupling`. After
// K. Ishioka, "A New Recurrence Formula for Efficient Computation of Spherical Harmonic Transform", Journal
// of the Meteorological Society of Japan 96(2), 2018.
#pragma once

#include <sphermite/detail/circle_batch.hpp>
#include <sphermite/sh/legendre.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

/// A northern ring. Its southern twin shares the work: terms of even l - m are equal there, and the others
/// opposite.
struct RingPair {
    double z, sine;
};

/// `synthesize` and `project` each do one order, and move on to the next.
SPHERMITE_LAZY_CLASS class LegendreSweep {
public:
    /// `rings` run from the pole to the equator.
    LegendreSweep(std::span<const RingPair> rings, int degree, int firstOrder, SimdLevel level = simdLevel())
        : rings_(rings), degree_(degree), m_(firstOrder), level_(level),
          blocks_((rings.size() + blockSize - 1) / blockSize) {
        for (std::size_t i = 0; i < rings.size(); ++i) {
            Block& block = blocks_[i / blockSize];
            const TinyNumber power = TinyNumber::power(1, rings[i].sine, firstOrder);
            block.isPolar = rings[i - i % blockSize].sine < 0.6;
            block.square[i % blockSize] =
                block.isPolar ? -rings[i].sine * rings[i].sine : rings[i].z * rings[i].z;
            block.sine[i % blockSize] = rings[i].sine;
            block.power[i % blockSize] = power.value;
            block.depth[i % blockSize] = power.depth;
        }
    }

    /// From `term(l)` for each degree to `take(ring, even, odd)`, with the ring's sums of even and of odd l -
    /// m.
    template <class Term, class Take>
    void synthesize(const Term& term, const Take& take) {
        prepareSteps();
        const auto given = [&](int l) { return l <= degree_ ? term(l) : std::complex<double>(); };
        std::complex<double> here = given(m_);
        for (std::size_t k = 0; k < steps_.size(); ++k) {
            const std::complex<double> odd = given(m_ + 2 * int(k) + 1), next = given(m_ + 2 * int(k) + 2);
            const std::complex<double> even =
                couplings_[2 * k + 1] * std::exchange(here, next) + couplings_[2 * k + 2] * next;
            steps_[k].terms = {scales_[k] * even.real(), scales_[k] * even.imag(), scales_[k] * odd.real(),
                               scales_[k] * odd.imag()};
        }
        runWidest([&](auto bytes) SPHERMITE_INLINE_LAMBDA { sweep<Wide<double, bytes>, false>(); }, level_);
        for (std::size_t i = 0; i < rings_.size(); ++i) {
            const auto& parts = blocks_[i / blockSize].parts;
            const std::size_t lane = i % blockSize;
            take(i, std::complex(parts[0][lane], parts[1][lane]),
                 rings_[i].z * std::complex(parts[2][lane], parts[3][lane]));
        }
    }

    /// The reverse: from what each ring has for even and for odd l - m, to `take(l, term)`.
    template <class Take>
    void project(const Spectrum& even, const Spectrum& odd, const Take& take) {
        prepareSteps();
        for (std::size_t i = 0; i < rings_.size(); ++i) {
            const std::array parts{even[i].real(), even[i].imag(), rings_[i].z * odd[i].real(),
                                   rings_[i].z * odd[i].imag()};
            for (std::size_t part = 0; part < 4; ++part) {
                blocks_[i / blockSize].parts[part][i % blockSize] = parts[part];
            }
        }
        const int m = m_;
        runWidest([&](auto bytes) SPHERMITE_INLINE_LAMBDA { sweep<Wide<double, bytes>, true>(); }, level_);
        std::complex<double> below;
        for (std::size_t k = 0; m + 2 * int(k) <= degree_; ++k) {
            const std::array<double, 4>& sums = steps_[k].terms;
            const std::complex<double> here = scales_[k] * std::complex(sums[0], sums[1]);
            take(m + 2 * int(k),
                 couplings_[2 * k + 1] * here + couplings_[2 * k] * std::exchange(below, here));
            if (m + 2 * int(k) < degree_) {
                take(m + 2 * int(k) + 1, scales_[k] * std::complex(sums[2], sums[3]));
            }
        }
    }

private:
    static constexpr std::size_t blockSize = 32;
    using Numbers = std::array<double, blockSize>;

    struct Block {
        /// z^2, or nearer to a pole z^2 - 1, which has more digits there.
        Numbers square{};
        bool isPolar = false;
        /// With the sine's power m as a `TinyNumber`.
        Numbers sine{}, power{}, depth{};
        /// The real and the imaginary part for even l - m, and those for odd.
        std::array<Numbers, 4> parts{};
    };

    /// With R = scale J, a step is J(l + 2) = (slope square + intercept) J(l) - J(l - 2).
    struct Step {
        double slope;
        /// For each kind of square.
        std::array<double, 2> intercepts;
        /// As a block's parts.
        std::array<double, 4> terms;
    };

    void prepareSteps() {
        // The loop takes two steps at a time.
        steps_.resize(std::size_t((degree_ - m_) / 4 + 1) * 2);
        couplings_.resize(2 * steps_.size() + 2);
        for (std::size_t i = 0; i < couplings_.size(); ++i) {
            couplings_[i] = legendreCoupling(m_ + int(i), m_);
        }
        scales_.assign(steps_.size() + 1, sectoralFactor(m_) / couplings_[1]);
        for (std::size_t k = 0; k < steps_.size(); ++k) {
            const double* c = &couplings_[2 * k];
            const double rise = 1 / (c[2] * c[3]), middle = c[1] * c[1] + c[2] * c[2];
            scales_[k + 1] = k == 0 ? scales_[0] : scales_[k - 1] * (c[0] * c[1] * rise);
            const double slope = rise * scales_[k] / scales_[k + 1];
            steps_[k] = {slope, {-middle * slope, (1 - middle) * slope}, {}};
        }
    }

    template <class Vector, bool Projects>
    SPHERMITE_INLINE void sweep() {
        // As many vectors as fit the registers hide the wait for each step.
        constexpr std::size_t count = sizeof(Vector) == 64 ? 4 : 2;
        // Each step's four sums, lane by lane.
        std::vector<double> sums(Projects ? 4 * steps_.size() * Vector::size : 0);
        for (Block& block : blocks_) {
            for (std::size_t first = 0; first < blockSize; first += count * Vector::size) {
                climb<Vector, count, Projects>(block, first, sums.data());
            }
            for (std::size_t lane = 0; lane < blockSize; lane += Vector::size) {
                Vector power = Vector::load(&block.power[lane]) * Vector::load(&block.sine[lane]);
                auto sinks = (power < 1 / TinyNumber::limit) & (power > 0.0);
                Vector::select(sinks, power * (1 / TinyNumber::step), power).store(&block.power[lane]);
                (Vector::load(&block.depth[lane]) + Vector::select(sinks, 1.0, 0.0))
                    .store(&block.depth[lane]);
            }
        }
        for (std::size_t i = 0; i < sums.size() / Vector::size; ++i) {
            steps_[i / 4].terms[i % 4] = sumOfLanes(Vector::load(&sums[i * Vector::size]));
        }
        ++m_;
    }

    template <class Vector, std::size_t Count, bool Projects>
    SPHERMITE_INLINE void climb(Block& block, std::size_t first, double* sums) const noexcept {
        const auto own = [&](Numbers& numbers, std::size_t i)
                             SPHERMITE_INLINE_LAMBDA { return &numbers[first + i * Vector::size]; };
        const double* sines = own(block.sine, 0);
        const std::size_t steps =
            isNegligible(m_, degree_, *std::max_element(sines, sines + Count * Vector::size)) ? 0
                                                                                              : steps_.size();
        std::array<Vector, Count> square, depth;
        std::array<std::array<Vector, Count>, 2> polar;
        std::array<std::array<Vector, Count>, 4> parts;
        SPHERMITE_UNROLL
        for (std::size_t i = 0; i < Count; ++i) {
            square[i] = Vector::load(own(block.square, i));
            depth[i] = Vector::load(own(block.depth, i));
            polar[0][i] = Vector::load(own(block.power, i));
            polar[1][i] = parts[0][i] = parts[1][i] = parts[2][i] = parts[3][i] = 0.0;
        }
        const Step* step = steps_.data();
        const std::size_t kind = block.isPolar ? 1 : 0;
        for (std::size_t k = 0;;) {
            // Lanes that are too small for a double are lifted as they grow, and count only once they are
            // plain.
            Vector depths = 0.0;
            SPHERMITE_UNROLL
            for (std::size_t i = 0; i < Count; ++i) {
                auto rises = Vector::max(polar[0][i], -polar[0][i]) > TinyNumber::limit;
                Vector shrink = Vector::select(rises, TinyNumber::step, 1.0);
                polar[0][i] *= shrink;
                polar[1][i] *= shrink;
                auto wasPlain = depth[i] == 0.0;
                depths += depth[i] -= Vector::select(rises, 1.0, 0.0);
                SPHERMITE_UNROLL
                for (std::size_t part = 0; part < 4; ++part) {
                    parts[part][i] = Projects ? Vector::select(depth[i] == 0.0,
                                                               Vector::load(own(block.parts[part], i)), 0.0)
                                              : Vector::select(wasPlain, parts[part][i], 0.0);
                }
            }
            if (k == steps) {
                break;
            }
            // None can overflow within 16 steps.
            for (const std::size_t end = sumOfLanes(depths) > 0 ? std::min(k + 16, steps) : steps; k < end;
                 k += 2) {
                SPHERMITE_UNROLL
                for (std::size_t now = 0; now < 2; ++now, ++step) {
                    SPHERMITE_UNROLL
                    for (std::size_t part = 0; part < 4; ++part) {
                        addTerm<Projects>(polar[now], parts[part], step->terms[part],
                                          sums + (Projects ? (4 * (k + now) + part) * Vector::size : 0));
                    }
                    SPHERMITE_UNROLL
                    for (std::size_t i = 0; i < Count; ++i) {
                        polar[1 - now][i] =
                            (step->slope * square[i] + step->intercepts[kind]) * polar[now][i] -
                            polar[1 - now][i];
                    }
                }
            }
        }
        SPHERMITE_UNROLL
        for (std::size_t i = 0; i < (Projects ? 0 : 4 * Count); ++i) {
            parts[i / Count][i % Count].store(own(block.parts[i / Count], i % Count));
        }
    }

    /// Synthesis adds one degree's term to the rings, and projection adds the rings to that degree's `sum`.
    template <bool Projects, class Vector, std::size_t Count>
    SPHERMITE_INLINE static void addTerm(const std::array<Vector, Count>& polar,
                                         std::array<Vector, Count>& rings, double term,
                                         double* sum) noexcept {
        Vector total = Projects ? Vector::load(sum) : term;
        SPHERMITE_UNROLL
        for (std::size_t i = 0; i < Count; ++i) {
            Projects ? total += rings[i] * polar[i] : rings[i] += total * polar[i];
        }
        if constexpr (Projects) {
            total.store(sum);
        }
    }

    std::span<const RingPair> rings_;
    int degree_, m_;
    SimdLevel level_;
    std::vector<Block> blocks_;
    std::vector<Step> steps_;
    /// From the degree m on, and for each step.
    std::vector<double> couplings_, scales_;
};

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
