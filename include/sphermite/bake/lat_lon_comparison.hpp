// `measureError` for the layout `LatLon`. A cube's lattice would need far more points than a spline has
// cells, and the quick way to SH of high degree is less accurate than a spline.
#pragma once

#include <sphermite/bake/comparison.hpp>
#include <sphermite/bake/lat_lon_tables.hpp>
#include <sphermite/sh/evaluator.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

/// A `LatLon` map of any degree and number type.
struct SplineRows {
    int rows, degree;
    std::span<const Encoding> encodings;
    /// Adds a weighted row of stored numbers.
    std::function<void(std::size_t channel, std::size_t row, double weight, std::span<double> sums)> addRow;
};

SPHERMITE_HEAVY MapError compareWithSpline(const Source& truth, const Source& map, const SplineRows& spline,
                                           unsigned threads, bool comparesGradients);

#if defined(SPHERMITE_DEFINE_HEAVY)
/// The spline's values on a ring of the lattice that halves its cells. Blending the rows first serves all of
/// them.
SPHERMITE_LAZY std::vector<double> splineOnRing(const SplineRows& spline,
                                                const SplinePolynomials& polynomials, std::size_t channel,
                                                std::size_t ring) {
    const auto rows = std::size_t(spline.rows), taps = std::size_t(spline.degree) + 1,
               cell = std::min(ring / 2, rows - 1);
    const std::array across{splineWeights(polynomials, 0), splineWeights(polynomials, 0.5)};
    const auto down = splineWeights(polynomials, double(ring) / 2 - double(cell));
    std::vector<double> blended(2 * rows + taps - 1), values(4 * rows);
    for (std::size_t tap = 0; tap < taps; ++tap) {
        spline.addRow(channel, cell + tap, down[tap] * spline.encodings[channel].scale, blended);
    }
    for (std::size_t i = 0; i < values.size(); ++i) {
        const double* first = &blended[i / 2];
        values[i] = spline.encodings[channel].offset +
                    std::inner_product(first, first + taps, across[i % 2].begin(), 0.0);
    }
    return values;
}

/// Ring by ring of that lattice. An interpolating spline errs most in the middle of its cells and of their
/// edges.
SPHERMITE_LAZY std::vector<ErrorTotals> compareOnRings(const Source& truth, const SplineRows& spline,
                                                       unsigned threads) {
    const auto rings = 2 * std::size_t(spline.rows), columns = 2 * rings;
    const SplinePolynomials polynomials = splinePolynomials(spline.degree);
    const RingDirections<> lattice(columns);
    std::vector<ErrorTotals> totals(rings + 1);
    const auto compare = [&](std::size_t ring, std::size_t channel, const double* expected,
                             std::size_t stride) {
        const std::vector<double> actual = splineOnRing(spline, polynomials, channel, ring);
        const double polar = std::numbers::pi * double(ring) / double(rings), area = std::sin(polar);
        ErrorTotals own;
        std::size_t worst = 0;
        for (std::size_t i = 0; i < columns; ++i) {
            const double value = expected[i * stride], error = std::abs(actual[i] - value);
            worst = error > own.largest ? i : worst;
            own = {std::max(own.largest, error), own.squares + area * error * error, area * double(columns),
                   std::min(own.low, value), std::max(own.high, value)};
        }
        const double azimuth = 2 * std::numbers::pi * double(worst) / double(columns);
        own.worst = {area * std::cos(azimuth), area * std::sin(azimuth), std::cos(polar)};
        totals[ring].add(own);
    };
    std::span<const sh::Expansion* const> expansions = expansionsOf(truth);
    if (std::any_of(expansions.begin(), expansions.end(),
                    [&](const sh::Expansion* one) { return one->band().degree() >= int(rings); })) {
        // Such a spline is so coarse that any way to the truth will do.
        expansions = {};
        prepareSource(truth, threads);
    }
    for (std::size_t channel = 0; channel < expansions.size(); ++channel) {
        const sh::Expansion& expansion = *expansions[channel];
        const std::vector<double> gains(std::size_t(expansion.band().degree()) + 1, 1);
        const double mean = expansion(0, 0) * sectoralFactor(0);
        std::vector<Spectrum> spectra(rings + 1, Spectrum(gains.size()));
        sumMeridians(expansion, {gains, int(columns), 0, 1, threads},
                     [&](std::size_t ring, std::size_t order, const std::complex<double>& term) {
                         spectra[ring][order] = term;
                     });
        sumRings(
            spectra.size(), gains.size(), columns, threads,
            [&](std::size_t ring, std::size_t order) { return spectra[ring][order]; },
            [&](std::size_t ring, std::span<double> expected) {
                for (double& value : expected) {
                    value += mean;
                }
                compare(ring, channel, expected.data(), 1);
            });
    }
    parallelFor(expansions.empty() ? totals.size() : 0, threads, [&](std::size_t ring) {
        const std::vector<double> expected = valuesAt(truth, lattice.at(ring, rings));
        for (std::size_t channel = 0; channel < truth.channels; ++channel) {
            compare(ring, channel, &expected[channel], truth.channels);
        }
    });
    return totals;
}

/// The same source, with SH summed directly; and how many patches of points that leaves time for.
SPHERMITE_LAZY std::pair<Source, std::size_t> exactly(Source source) {
    std::vector<sh::Evaluator<double>> evaluators;
    std::size_t terms = 1;
    for (const sh::Expansion* expansion : expansionsOf(source)) {
        evaluators.emplace_back(*expansion);
        terms += expansion->coefficients().size();
    }
    if (!evaluators.empty()) {
        source.values = [evaluators = std::move(evaluators)](std::span<const glm::dvec3> directions,
                                                             std::span<double> out) {
            for (std::size_t i = 0; i < out.size(); ++i) {
                out[i] = evaluators[i % evaluators.size()].value(directions[i / evaluators.size()]);
            }
        };
    }
    return {std::move(source), std::clamp<std::size_t>(200000 / terms, 1, 100)};
}

SPHERMITE_HEAVY MapError compareWithSpline(const Source& truth, const Source& map, const SplineRows& spline,
                                           unsigned threads, bool comparesGradients) {
    requireSameChannels(truth, map);
    std::vector<ErrorTotals> rings = compareOnRings(truth, spline, threads);
    MapError error = errorOver(rings);
    const auto [exact, patches] = exactly(truth);
    const double cell = std::numbers::pi / spline.rows;
    error.largest = largestNearWorst(exact, map, rings, cell / 2, patches, threads);
    if (comparesGradients) {
        // The rings are shortest at the poles, so rounding hurts the slopes most there.
        for (const double z : {1.0, -1.0}) {
            rings.push_back({.largest = std::numeric_limits<double>::max(), .worst = {0, 0, z}});
        }
        setGradientErrors(error, compareGradients(exact, map, std::move(rings), cell, threads, patches + 2));
    }
    // SH have no feature that is narrower than their shortest wave. Any other source may hide one between the
    // rings of a coarse spline.
    const bool seesAll = cell / 2 <= 2 / fewestSteps(truth) ||
                         (!expansionsOf(truth).empty() && cell / 2 <= 2 * truth.sampleSpacing);
    if (!seesAll) {
        const MapError fine = compareSources(truth, map, int(std::ceil(fewestSteps(truth))), threads,
                                             comparesGradients ? int(std::ceil(2 / cell)) : 0);
        error.largest = std::max(error.largest, fine.largest);
        error.rootMeanSquare = fine.rootMeanSquare;
        error.low = std::min(error.low, fine.low);
        error.high = std::max(error.high, fine.high);
        error.largestGradient = std::max(error.largestGradient, fine.largestGradient);
    }
    return error;
}
#endif

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
