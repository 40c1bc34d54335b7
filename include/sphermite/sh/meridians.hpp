// An expansion as a Fourier series on each of many evenly spaced rings.
//
// Continued over the poles, each order's meridian is a short Fourier series itself. So the slow Legendre sums
// are needed on only as many rings as the degree has, and a transform gives any number more. On the way, each
// frequency along both angles can be divided by the gain of the kernel that will read the grid.
#pragma once

#include <sphermite/detail/circle_batch.hpp>
#include <sphermite/detail/parallel.hpp>
#include <sphermite/sh/legendre_sweep.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

struct MeridianJob {
    /// For each frequency from 0 up to the highest degree that is summed.
    std::span<const double> gains;
    /// The points around a great circle: an even number, and at least twice that of the gains.
    int length;
    /// Rings to add beyond each pole.
    int margin;
    /// The function is divided by this.
    double scale;
    unsigned threads;
    std::function<void(double)> progress = nullptr;
};

/// Adds the sweep's next order, m, around a whole great circle whose points start half a step from the pole.
SPHERMITE_LAZY void addMeridian(const sh::Expansion& expansion, double scale, int m, LegendreSweep<>& sweep,
                                FourCircles& circles, std::size_t lane) {
    const double sign = m % 2 == 0 ? 1 : -1, shrink = 1 / scale;
    const auto add = [&](std::size_t point, const std::complex<double>& number) {
        circles[point].set(lane, circles[point].at(lane) + number);
    };
    sweep.synthesize(
        [&](int l) {
            return l > 0 && expansion.band().contains(l)
                       ? shrink * std::complex(expansion(l, m), m == 0 ? 0 : -expansion(l, -m))
                       : 0;
        },
        [&](std::size_t ring, const std::complex<double>& even, const std::complex<double>& odd) {
            add(ring, even + odd);
            add(circles.size() / 2 - 1 - ring, even - odd);
            add(circles.size() / 2 + ring, sign * (even - odd));
            add(circles.size() - 1 - ring, sign * (even + odd));
        });
}

/// Calls `store(ring, order, term)` for each ring from the first of the margin on, with what
/// `ringFromSpectrum` takes. The mean is left out. Calls for different orders come from different threads.
template <class Store>
void sumMeridians(const sh::Expansion& expansion, const MeridianJob& job, const Store& store) {
    const std::size_t orders = job.gains.size(), length = std::size_t(job.length),
                      margin = std::size_t(job.margin);
    const int coarse = fastRingLength(2 * int(orders));
    std::vector<RingPair> rings;
    for (int ring = 0; ring < coarse / 4; ++ring) {
        const double polar = (ring + 0.5) * 2 * std::numbers::pi / coarse;
        rings.push_back({std::cos(polar), std::sin(polar)});
    }
    // The coarse rings start half a step from the pole, and the fine ones on it.
    Spectrum sharpening;
    for (std::size_t k = 0; k < orders; ++k) {
        sharpening.push_back(std::polar(1 / (coarse * job.gains[k]), -std::numbers::pi * double(k) / coarse));
    }
    const CircleBatch<> analysis(std::size_t(coarse), false), synthesis(length, true);
    // Past a pole an even order's meridian is mirrored, and an odd one's also negated, so two share a lane.
    constexpr std::size_t perTask = 2 * FourPoints::lanes;
    parallelFor((orders + perTask - 1) / perTask, job.threads,
                [&](std::size_t task) {
                    const std::size_t first = task * perTask, count = std::min(perTask, orders - first);
                    FourCircles circles(static_cast<std::size_t>(coarse)), fine(length), spare;
                    LegendreSweep<> sweep(rings, int(orders) - 1, int(first));
                    std::array<double, perTask> weights{};
                    for (std::size_t i = 0; i < count; ++i) {
                        weights[i] = job.length / (first + i == 0 ? 2.0 : 4.0) / job.gains[first + i];
                        addMeridian(expansion, job.scale, int(first + i), sweep, circles, i / 2);
                    }
                    analysis.transform(circles, spare);
                    fine[0] = circles[0].times(sharpening[0]);
                    for (std::size_t k = 1; k < orders; ++k) {
                        fine[k] = circles[k].times(sharpening[k]);
                        fine[length - k] = circles[circles.size() - k].times(std::conj(sharpening[k]));
                    }
                    synthesis.transform(fine, spare);
                    for (std::size_t row = 0, here = margin * (length - 1) % length;
                         row <= length / 2 + 2 * margin; ++row) {
                        const FourPoints &own = fine[here], &beyond = fine[here == 0 ? 0 : length - here];
                        for (std::size_t i = 0; i < count; ++i) {
                            store(row, first + i,
                                  weights[i] *
                                      (own.at(i / 2) + (i % 2 == 0 ? 1.0 : -1.0) * beyond.at(i / 2)));
                        }
                        here = here + 1 == length ? 0 : here + 1;
                    }
                },
                job.progress);
}

/// Rings are real, so two share a lane: the first four are the real parts, and the next four the imaginary
/// ones.
inline constexpr std::size_t ringsInBatch = 2 * FourPoints::lanes;

/// `term(i, order)` is of the batch's ring i. `circles` has the rings' length.
template <class Term>
void packRings(std::size_t orders, const Term& term, FourCircles& circles) {
    constexpr std::size_t lanes = FourPoints::lanes;
    std::fill(circles.data() + orders, circles.data() + circles.size() + 1 - orders, FourPoints());
    for (std::size_t order = 0; order < orders; ++order) {
        FourPoints ahead, behind;
        SPHERMITE_UNROLL
        for (std::size_t lane = 0; lane < lanes; ++lane) {
            const std::complex<double> a = term(lane, order), b = term(lanes + lane, order);
            ahead.set(lane, order == 0 ? std::complex(a.real(), b.real())
                                       : std::complex(a.real() - b.imag(), a.imag() + b.real()));
            behind.set(lane, {a.real() + b.imag(), b.real() - a.imag()});
        }
        circles[order == 0 ? 0 : circles.size() - order] = behind;
        circles[order] = ahead;
    }
}

/// Ring by ring, divided by their length, which is even.
SPHERMITE_LAZY void unpackRings(const FourCircles& circles, double* values) noexcept {
    using Pair = Wide<double, 16>;
    const std::size_t length = circles.size();
    const double share = 1 / double(length);
    for (std::size_t x = 0; x < length; x += 2) {
        SPHERMITE_UNROLL
        for (std::size_t ring = 0; ring < ringsInBatch; ring += 2) {
            const auto pairAt = [&](const FourPoints& points) SPHERMITE_INLINE_LAMBDA {
                return Pair::load(
                           &(ring < points.lanes ? points.real : points.imaginary)[ring % points.lanes]) *
                       share;
            };
            auto both = transposeBlocks(std::array{pairAt(circles[x]), pairAt(circles[x + 1])});
            both[0].store(values + ring * length + x);
            both[1].store(values + (ring + 1) * length + x);
        }
    }
}

/// From `term(ring, order)`, as `sumMeridians` stored it, to `take(ring, values)`. A ring's terms are all
/// read before it is taken.
template <class Term, class Take>
void sumRings(std::size_t rings, std::size_t orders, std::size_t length, unsigned threads, const Term& term,
              const Take& take, const std::function<void(double)>& progress = nullptr) {
    const CircleBatch<> synthesis(length, true);
    constexpr std::size_t perTask = 8 * ringsInBatch;
    parallelFor((rings + perTask - 1) / perTask, threads,
                [&](std::size_t task) {
                    FourCircles circles(length), spare;
                    std::vector<double> values(ringsInBatch * length);
                    for (std::size_t first = task * perTask; first < std::min(rings, (task + 1) * perTask);
                         first += ringsInBatch) {
                        packRings(
                            orders,
                            [&](std::size_t i, std::size_t order) {
                                return term(std::min(first + i, rings - 1), order);
                            },
                            circles);
                        synthesis.transform(circles, spare);
                        unpackRings(circles, values.data());
                        for (std::size_t i = 0; i < std::min(ringsInBatch, rings - first); ++i) {
                            take(first + i, std::span(values).subspan(i * length, length));
                        }
                    }
                },
                progress);
}

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
