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

/// Adds one order, around a whole great circle whose points start half a step from the pole.
SPHERMITE_LAZY void addMeridian(const sh::Expansion& expansion, const MeridianJob& job, int m,
                                std::span<const RingPair> rings, FourCircles& circles, std::size_t lane) {
    OrderTerms terms{{}, {Spectrum(rings.size()), Spectrum(rings.size())}};
    for (int l = m; l < int(job.gains.size()); ++l) {
        terms.degrees.push_back(l > 0 && expansion.band().contains(l)
                                    ? std::complex(expansion(l, m), m == 0 ? 0 : -expansion(l, -m)) /
                                          job.scale
                                    : 0);
    }
    runWidest(LegendreSweep<false>(m, rings, terms));
    const double sign = m % 2 == 0 ? 1 : -1;
    const auto add = [&](std::size_t point, const std::complex<double>& number) {
        circles[point].set(lane, circles[point].at(lane) + number);
    };
    for (std::size_t ring = 0; ring < rings.size(); ++ring) {
        const auto north = terms.rings[0][ring] + terms.rings[1][ring],
                   south = terms.rings[0][ring] - terms.rings[1][ring];
        add(ring, north);
        add(circles.size() / 2 - 1 - ring, south);
        add(circles.size() / 2 + ring, sign * south);
        add(circles.size() - 1 - ring, sign * north);
    }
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
    parallelFor(
        (orders + perTask - 1) / perTask, job.threads,
        [&](std::size_t task) {
            const std::size_t first = task * perTask, count = std::min(perTask, orders - first);
            FourCircles circles(static_cast<std::size_t>(coarse)), fine(length), spare;
            std::array<double, perTask> weights{};
            for (std::size_t i = 0; i < count; ++i) {
                weights[i] = job.length / (first + i == 0 ? 2.0 : 4.0) / job.gains[first + i];
                addMeridian(expansion, job, int(first + i), rings, circles, i / 2);
            }
            analysis.transform(circles, spare);
            for (std::size_t lane = 0; lane < FourPoints::lanes; ++lane) {
                fine[0].set(lane, circles[0].at(lane) * sharpening[0]);
                for (std::size_t k = 1; k < orders; ++k) {
                    fine[k].set(lane, circles[k].at(lane) * sharpening[k]);
                    fine[length - k].set(lane,
                                         circles[circles.size() - k].at(lane) * std::conj(sharpening[k]));
                }
            }
            synthesis.transform(fine, spare);
            for (std::size_t row = 0, here = margin * (length - 1) % length; row <= length / 2 + 2 * margin;
                 ++row) {
                const FourPoints &own = fine[here], &beyond = fine[here == 0 ? 0 : length - here];
                for (std::size_t i = 0; i < count; ++i) {
                    store(row, first + i,
                          weights[i] * (own.at(i / 2) + (i % 2 == 0 ? 1.0 : -1.0) * beyond.at(i / 2)));
                }
                here = here + 1 == length ? 0 : here + 1;
            }
        },
        job.progress);
}

/// From `term(ring, order)`, as `sumMeridians` stored it, to `take(ring, values)`. A ring's terms are all
/// read before it is taken.
template <class Term, class Take>
void sumRings(std::size_t rings, std::size_t orders, std::size_t length, unsigned threads, const Term& term,
              const Take& take, const std::function<void(double)>& progress = nullptr) {
    const CircleBatch<> synthesis(length, true);
    // Rings are real, so two share a lane: one as its real part, and one as its imaginary part.
    constexpr std::size_t perBatch = 2 * FourPoints::lanes, perTask = 8 * perBatch;
    parallelFor(
        (rings + perTask - 1) / perTask, threads,
        [&](std::size_t task) {
            FourCircles circles, spare;
            std::vector<double> values(perBatch * length);
            for (std::size_t first = task * perTask; first < std::min(rings, (task + 1) * perTask);
                 first += perBatch) {
                circles.assign(length, {});
                for (std::size_t order = 0; order < orders; ++order) {
                    for (std::size_t lane = 0; lane < FourPoints::lanes; ++lane) {
                        const std::complex<double> a = term(std::min(first + 2 * lane, rings - 1), order),
                                                   b = term(std::min(first + 2 * lane + 1, rings - 1), order);
                        if (order == 0) {
                            circles[0].set(lane, {a.real(), b.real()});
                        } else {
                            circles[order].set(lane, {a.real() - b.imag(), a.imag() + b.real()});
                            circles[length - order].set(lane, {a.real() + b.imag(), b.real() - a.imag()});
                        }
                    }
                }
                synthesis.transform(circles, spare);
                const double share = 1 / double(length);
                for (std::size_t x = 0; x < length; ++x) {
                    for (std::size_t lane = 0; lane < FourPoints::lanes; ++lane) {
                        values[2 * lane * length + x] = share * circles[x].real[lane];
                        values[(2 * lane + 1) * length + x] = share * circles[x].imaginary[lane];
                    }
                }
                for (std::size_t i = 0; i < std::min(perBatch, rings - first); ++i) {
                    take(first + i, std::span(values).subspan(i * length, length));
                }
            }
        },
        progress);
}

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
