// The parts of `measureError`: a map against its source, row by row, and then their gradients.
#pragma once

#include <sphermite/bake/sampling.hpp>

#include <limits>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

/// A map against its source, over all channels, in the source's units.
struct MapError {
    double largest = 0;
    double rootMeanSquare = 0;
    /// The source's smallest and largest value.
    double low = 0;
    double high = 0;
    /// The gradient's error, and the source's own root mean square slope, per radian. They are measured only
    /// with a `gradientTolerance`.
    double largestGradient = 0;
    double rootMeanSquareGradient = 0;
    double rootMeanSquareSlope = 0;

    /// In dB, with the range as the peak.
    double psnr() const noexcept { return 20 * std::log10((high - low) / rootMeanSquare); }
};

namespace detail {

/// NaN or infinity in either function ends up in `squares`.
struct ErrorTotals {
    double largest = 0, squares = 0, area = 0;
    double low = std::numeric_limits<double>::max(), high = std::numeric_limits<double>::lowest();
    /// Where the error is largest.
    glm::dvec3 worst{0, 0, 1};

    void add(const ErrorTotals& other) noexcept {
        *this = {std::max(largest, other.largest),
                 squares + other.squares,
                 area + other.area,
                 std::min(low, other.low),
                 std::max(high, other.high),
                 other.largest > largest ? other.worst : worst};
    }
};

/// The least `steps` for `compareSources`. However coarse a map is, its source may have narrow features.
inline double fewestSteps(const Source& truth) noexcept {
    return std::max(128.0, truth.sampleSpacing > 0 ? 2 / truth.sampleSpacing : 0);
}

/// Compares on a cube lattice with `steps` intervals along a face's edge, weighted by area. With the count of
/// cells along that edge, it compares gradients too.
SPHERMITE_HEAVY MapError compareSources(const Source& truth, const Source& map, int steps, unsigned threads,
                                        int cellsForGradient = 0);

} // namespace detail
} // namespace sphermite

#if defined(SPHERMITE_DEFINE_HEAVY)
#include <sphermite/bake/mirrored_rows.hpp>
#include <sphermite/detail/directions.hpp>
#include <sphermite/detail/finite.hpp>

namespace sphermite::detail {

/// `row` counts from the face's edge to its middle.
SPHERMITE_LAZY ErrorTotals compareRow(const Source& truth, const Source& map, int steps, int row) {
    const double v = 1 - 2.0 * row / steps;
    // A source that only says that it is even may be wrong, which a measure should show.
    const bool isEven = truth.symmetry == Symmetry::Even && !expansionsOf(truth).empty();
    const int batch = 64;
    ErrorTotals totals;
    std::vector<double> us, ofTruth, ofMap;
    for (int first = (steps + 1) / 2; first <= steps; first += batch) {
        us.clear();
        for (int i = first; i <= std::min(first + batch - 1, steps); ++i) {
            us.push_back(2.0 * i / steps - 1);
        }
        readMirrored(truth, isEven ? 3 : 6, us, v, ofTruth);
        readMirrored(map, map.symmetry == Symmetry::Even ? 3 : 6, us, v, ofMap);
        for (std::size_t channel = 0; channel < truth.channels; ++channel) {
            const double *expected = &ofTruth[24 * channel * us.size()],
                         *actual = &ofMap[24 * channel * us.size()];
            // Image by image, so that no sum waits for another.
            std::array<double, 24> largest{}, squares{}, low{}, high{};
            low.fill(totals.low);
            high.fill(totals.high);
            for (std::size_t i = 0; i < us.size(); ++i) {
                const double square = 1 + us[i] * us[i] + v * v, area = 1 / (square * std::sqrt(square));
                totals.area += 24 * area;
                for (std::size_t image = 0; image < 24; ++image) {
                    const double value = expected[24 * i + image],
                                 error = std::abs(actual[24 * i + image] - value);
                    squares[image] += area * error * error;
                    largest[image] = error > largest[image] ? error : largest[image];
                    low[image] = value < low[image] ? value : low[image];
                    high[image] = value > high[image] ? value : high[image];
                }
            }
            for (std::size_t image = 0; image < 24; ++image) {
                std::size_t at = 0;
                while (largest[image] > totals.largest && at + 1 < us.size() &&
                       std::abs(actual[24 * at + image] - expected[24 * at + image]) < largest[image]) {
                    ++at;
                }
                totals.add({largest[image], squares[image], 0, low[image], high[image],
                            largest[image] > totals.largest
                                ? glm::normalize(mirroredPoint(us[at], v, int(image)))
                                : totals.worst});
            }
        }
    }
    return totals;
}

SPHERMITE_LAZY void keepWorst(std::vector<ErrorTotals>& rows, std::size_t count) {
    std::sort(rows.begin(), rows.end(),
              [](const ErrorTotals& a, const ErrorTotals& b) { return a.largest > b.largest; });
    rows.resize(std::min(rows.size(), count));
}

inline constexpr std::size_t patchSide = 9;

/// A square of directions, `width` radians across.
SPHERMITE_LAZY std::vector<glm::dvec3> patchAround(const glm::dvec3& center, double width) {
    const glm::dvec3 side = perpendicular(center);
    std::vector<glm::dvec3> directions;
    for (std::size_t i = 0; i < patchSide * patchSide; ++i) {
        const glm::dvec2 offset =
            (glm::dvec2(i % patchSide, i / patchSide) / (patchSide - 1.0) - 0.5) * width;
        directions.push_back(glm::normalize(center + offset.x * side + offset.y * glm::cross(center, side)));
    }
    return directions;
}

/// The largest and the root mean square error of the gradient, and the truth's root mean square slope. The
/// means come from evenly spread directions. The gradient errs most within a cell of where the value does, so
/// those places are searched too.
SPHERMITE_LAZY glm::dvec3 compareGradients(const Source& truth, const Source& map,
                                           std::vector<ErrorTotals> rows, double cell, unsigned threads,
                                           std::size_t patches = 100) {
    constexpr std::size_t perTask = patchSide * patchSide;
    const std::size_t spreadTasks = patches;
    std::vector<glm::dvec3> directions = spiralDirections(spreadTasks * perTask);
    keepWorst(rows, patches);
    for (const ErrorTotals& row : rows) {
        const glm::dvec3 size = glm::abs(row.worst);
        const std::vector<glm::dvec3> patch =
            patchAround(row.worst, 1.7 * cell * std::max({size.x, size.y, size.z}));
        directions.insert(directions.end(), patch.begin(), patch.end());
    }
    const double step = std::min(0.02 * cell, truth.sampleSpacing > 0 ? 0.1 * truth.sampleSpacing : 1.0);
    std::vector<glm::dvec3> found(directions.size() / perTask, glm::dvec3(0));
    parallelFor(found.size(), threads, [&](std::size_t task) {
        std::vector<glm::dvec3> around;
        for (const glm::dvec3& d : std::span(directions).subspan(task * perTask, perTask)) {
            const glm::dvec3 first = step * perpendicular(d), second = glm::cross(d, first);
            for (const glm::dvec3& offset : {first, -first, second, -second}) {
                around.push_back(glm::normalize(d + offset));
            }
        }
        const auto expected = valuesAt(truth, around), actual = valuesAt(map, around);
        const std::size_t channels = map.channels;
        // A map that stores its gradient apart from its values is judged by that.
        std::vector<Jet<double>> jets(map.derivativeOrder > 0 ? perTask * channels : 0);
        if (!jets.empty()) {
            map.jets(std::span(directions).subspan(task * perTask, perTask), jets);
        }
        for (std::size_t i = 0; i < perTask * channels; ++i) {
            const std::size_t at = i / channels * 4 * channels + i % channels;
            const auto slopes = [&](const std::vector<double>& f) {
                return glm::dvec2(f[at] - f[at + channels], f[at + 2 * channels] - f[at + 3 * channels]) /
                       (2 * step);
            };
            const glm::dvec3* ends = &around[i / channels * 4];
            const glm::dvec2 own = jets.empty() ? slopes(actual)
                                                : glm::dvec2(glm::dot(jets[i].gradient, ends[0] - ends[1]),
                                                             glm::dot(jets[i].gradient, ends[2] - ends[3])) /
                                                      (2 * step);
            const double error = glm::distance(own, slopes(expected));
            found[task] = {std::max(found[task].x, error), found[task].y + error * error,
                           found[task].z + glm::dot(slopes(expected), slopes(expected))};
        }
    });
    glm::dvec3 all(0);
    for (std::size_t task = 0; task < found.size(); ++task) {
        const double share = task < spreadTasks ? 1 / double(spreadTasks * perTask * map.channels) : 0;
        all = {std::max(all.x, found[task].x), all.y + share * found[task].y, all.z + share * found[task].z};
    }
    return {all.x, std::sqrt(all.y), std::sqrt(all.z)};
}

SPHERMITE_LAZY void requireSameChannels(const Source& truth, const Source& map) {
    if (truth.channels != map.channels) {
        fail("the map has ", map.channels, " channels, and its source ", truth.channels);
    }
}

SPHERMITE_LAZY MapError errorOver(const std::vector<ErrorTotals>& rows) {
    ErrorTotals all;
    for (const ErrorTotals& row : rows) {
        all.add(row);
    }
    if (!isFinite(all.squares)) {
        fail("the map or its function is NaN or infinite in some direction");
    }
    return {all.largest, std::sqrt(all.squares / all.area), all.low, all.high};
}

/// The largest error on patches around the worst places of the lattice, which may just miss the peak.
SPHERMITE_LAZY double largestNearWorst(const Source& truth, const Source& map, std::vector<ErrorTotals> rows,
                                       double width, std::size_t patches, unsigned threads) {
    keepWorst(rows, patches);
    parallelFor(rows.size(), threads, [&](std::size_t row) {
        const std::vector<glm::dvec3> directions = patchAround(rows[row].worst, width);
        const std::vector<double> expected = valuesAt(truth, directions), actual = valuesAt(map, directions);
        for (std::size_t i = 0; i < expected.size(); ++i) {
            rows[row].largest = std::max(rows[row].largest, std::abs(actual[i] - expected[i]));
        }
    });
    return errorOver(rows).largest;
}

/// The same for a cube's lattice. Where a fit cannot follow its function, its error has lobes that are
/// narrower than the lattice, up to a cell from the worst place on it. So the very worst places get patches
/// all around.
SPHERMITE_LAZY double largestOffLattice(const Source& truth, const Source& map, std::vector<ErrorTotals> rows,
                                        int steps, unsigned threads) {
    const double width = 4.0 / steps;
    keepWorst(rows, 24);
    for (std::size_t row = 0, count = std::min<std::size_t>(rows.size(), 4); row < count; ++row) {
        const std::vector<glm::dvec3> around = patchAround(rows[row].worst, 4 * width);
        for (std::size_t i = 0; i < around.size(); i += 2) {
            if (i / patchSide % 2 == 0) {
                rows.push_back({.worst = around[i]});
            }
        }
    }
    return largestNearWorst(truth, map, rows, width, rows.size(), threads);
}

inline void setGradientErrors(MapError& error, const glm::dvec3& found) noexcept {
    error.largestGradient = found.x;
    error.rootMeanSquareGradient = found.y;
    error.rootMeanSquareSlope = found.z;
}

SPHERMITE_HEAVY MapError compareSources(const Source& truth, const Source& map, int steps, unsigned threads,
                                        int cellsForGradient) {
    requireSameChannels(truth, map);
    prepareSource(truth, threads);
    std::vector<ErrorTotals> rows(std::size_t(steps / 2 + 1));
    parallelFor(rows.size(), threads,
                [&](std::size_t row) { rows[row] = compareRow(truth, map, steps, int(row)); });
    MapError error = errorOver(rows);
    error.largest = largestOffLattice(truth, map, rows, steps, threads);
    if (cellsForGradient > 0) {
        setGradientErrors(error,
                          compareGradients(truth, map, std::move(rows), 2.0 / cellsForGradient, threads));
    }
    return error;
}

} // namespace sphermite::detail
#endif

#include <sphermite/detail/restore_macros.inc>
