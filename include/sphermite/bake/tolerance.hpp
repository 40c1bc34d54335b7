// A resolution from the error that the user can accept.
#pragma once

#include <sphermite/bake/resample.hpp>
#include <sphermite/bake/spline_rows.hpp>
#include <sphermite/detail/compiled.hpp>
#include <sphermite/detail/failure.hpp>
#include <sphermite/detail/finite.hpp>

#include <map>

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

/// No resolution up to the limit meets the tolerance.
class ToleranceError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

namespace detail {

/// Compares on a cube lattice with `steps` intervals along a face's edge, weighted by area. With the count of
/// cells along that edge, it compares gradients too.
SPHERMITE_HEAVY MapError compareSources(const Source& truth, const Source& map, int steps, unsigned threads,
                                        int cellsForGradient = 0);

SPHERMITE_HEAVY MapError compareWithSpline(const Source& truth, const Source& map, const SplineRows& spline,
                                           unsigned threads, bool comparesGradients);

/// The lattice may just miss the worst direction.
inline constexpr double toleranceMargin = 1.05;

/// How a kind of map's error falls.
struct Convergence {
    /// With this power of the resolution, at best.
    int order;
    /// The relative precision of the stored numbers.
    double rounding;
    /// Whether they leave out the mean, which then does not count toward their rounding.
    bool lacksMean;
};

/// Grows the resolution until `errorAt` is small enough, and then shrinks it to within 4% of the least that
/// is.
SPHERMITE_HEAVY void searchResolution(const std::function<MapError(int)>& errorAt, double tolerance,
                                      const Convergence& convergence, int maxResolution);

} // namespace detail

/// Measures on a lattice through the cells' corners, middles and quarters. A fit uses none of these
/// directions, and its error peaks among them. For a `LatLon`, the lattice halves the cells, and its worst
/// places are searched more finely.
template <class Layout, class Filter, class Stored, class Function>
MapError measureError(const Map<Layout, Filter, Stored>& map, Function&& function,
                      const BakeOptions& options = {}) {
    const Source source = detail::sourceOf(function);
    const unsigned threads = detail::sourceThreads(source, options);
    if constexpr (std::is_same_v<Layout, LatLon>) {
        return detail::compareWithSpline(source, makeSource(map), detail::splineRowsOf(map), threads,
                                         options.gradientTolerance.has_value());
    } else {
        const int base =
            (Filter::components == 1 ? 8 : 4) * map.layout().template equivalentCubeResolution<Filter>();
        const double wanted = std::max(128.0, source.sampleSpacing > 0 ? 2 / source.sampleSpacing : 0);
        return detail::compareSources(source, makeSource(map), base * int(std::ceil(wanted / base)), threads,
                                      options.gradientTolerance ? base / (Filter::components == 1 ? 8 : 4)
                                                                : 0);
    }
}

template <class Baked>
struct ToleranceBake {
    Baked map;
    MapError error;
};

namespace detail {

/// `bakeToTolerance`, by the error that `measure(map)` finds.
template <class Layout, class Filter, class Stored, class Measure>
ToleranceBake<Map<Layout, Filter, Stored>> bakeUntil(const Source& source, const Measure& measure,
                                                     double tolerance, const BakeOptions& options,
                                                     int maxResolution) {
    if (isNan(tolerance) || tolerance <= 0 || options.gradientTolerance.value_or(1) <= 0 ||
        maxResolution < 1) {
        fail("the tolerance and the largest resolution must be above 0");
    }
    std::optional<ToleranceBake<Map<Layout, Filter, Stored>>> best;
    const double bound = std::min(tolerance, options.gradientTolerance.value_or(tolerance));
    // Several sizes of cube may stand for one resolution.
    std::map<int, MapError> tried;
    const auto errorAt = [&](int cells) {
        const int resolution = Layout::resolutionLikeCube(cells);
        if (!tried.contains(resolution)) {
            auto map = bake<Layout, Filter, Stored>(source, resolution, options);
            const MapError error = measure(map);
            // The search sees one error: whichever is the larger share of its tolerance, in units of the
            // smaller tolerance.
            MapError& joint = tried[resolution] = error;
            joint.largest =
                std::max(error.largest * (bound / tolerance),
                         error.largestGradient * (bound / options.gradientTolerance.value_or(bound)));
            if (joint.largest <= bound / toleranceMargin) {
                best.emplace(ToleranceBake<Map<Layout, Filter, Stored>>{std::move(map), error});
            }
        }
        return tried.at(resolution);
    };
    Convergence convergence{4,
                            std::is_same_v<Stored, Half>    ? 0x1p-11
                            : std::is_same_v<Stored, float> ? 0x1p-24
                                                            : 0x1p-45,
                            false};
    if constexpr (std::is_same_v<Layout, LatLon>) {
        convergence.order = Filter::degree + 1;
        convergence.lacksMean = options.range != Range::Plain && std::is_same_v<Stored, float>;
    }
    searchResolution(errorAt, bound, convergence, maxResolution);
    return std::move(best).value();
}

} // namespace detail

/// A small map whose value is nowhere further than `tolerance` from the function's, in the function's units,
/// by `measureError`. Throws `ToleranceError`, with the error reached, if there is none up to
/// the size of a cube of `maxResolution`.
template <class Layout, class Filter = typename Layout::DefaultFilter, class Stored = float, class Function>
ToleranceBake<Map<Layout, Filter, Stored>> bakeToTolerance(Function&& function, double tolerance,
                                                           const BakeOptions& options = {},
                                                           int maxResolution = 1024) {
    const Source source = detail::sourceOf(function);
    const auto measure = [&](const Map<Layout, Filter, Stored>& map) {
        return measureError(map, source, options);
    };
    return detail::bakeUntil<Layout, Filter, Stored>(source, measure, tolerance, options, maxResolution);
}

} // namespace sphermite

#if defined(SPHERMITE_DEFINE_HEAVY)
#include <sphermite/bake/lat_lon_comparison.hpp>

#include <sstream>

namespace sphermite::detail {

SPHERMITE_LAZY void requireSameChannels(const Source& truth, const Source& map) {
    if (truth.channels != map.channels) {
        fail("the map has ", map.channels, " channels, and its source ", truth.channels);
    }
}

SPHERMITE_LAZY MapError errorOver(std::span<const ErrorTotals> rows) {
    ErrorTotals all;
    std::ranges::for_each(rows, [&](const ErrorTotals& row) { all.add(row); });
    if (!isFinite(all.squares)) {
        fail("the map or its function is NaN or infinite in some direction");
    }
    return {all.largest, std::sqrt(all.squares / all.area), all.low, all.high};
}

inline void setGradientErrors(MapError& error, const glm::dvec3& found) noexcept {
    error.largestGradient = found.x;
    error.rootMeanSquareGradient = found.y;
    error.rootMeanSquareSlope = found.z;
}

SPHERMITE_HEAVY MapError compareWithSpline(const Source& truth, const Source& map, const SplineRows& spline,
                                           unsigned threads, bool comparesGradients) {
    requireSameChannels(truth, map);
    std::vector<ErrorTotals> rings = compareOnRings(truth, spline, threads);
    MapError error = errorOver(rings);
    const auto [exact, patches] = exactly(truth, threads);
    const double cell = std::numbers::pi / spline.rows;
    error.largest = largestNearWorst(exact, map, rings, cell, patches, threads);
    if (comparesGradients) {
        // The rings are shortest at the poles, so rounding hurts the slopes most there.
        for (const double z : {1.0, -1.0}) {
            rings.push_back({.largest = std::numeric_limits<double>::max(), .worst = {0, 0, z}});
        }
        setGradientErrors(error, compareGradients(exact, map, std::move(rings), cell, threads, patches + 2));
    }
    return error;
}

SPHERMITE_HEAVY MapError compareSources(const Source& truth, const Source& map, int steps, unsigned threads,
                                        int cellsForGradient) {
    requireSameChannels(truth, map);
    const bool isMirrored = hasMirroredRows(truth, threads);
    const CubeGrid lattice{steps, steps + 1, truth.symmetry == Symmetry::Even ? 3 : 6};
    std::vector<ErrorTotals> rows(isMirrored ? std::size_t(steps / 2 + 1)
                                             : std::size_t(lattice.faces) * std::size_t(lattice.side));
    const bool hasOwnRows = isMirrored && hasMirroredRows(map, threads);
    parallelFor(rows.size(), threads, [&](std::size_t row) {
        rows[row] = isMirrored ? compareMirroredRow(truth, map, hasOwnRows, steps, int(row))
                               : compareRow(truth, map, lattice, int(row));
    });
    MapError error = errorOver(rows);
    if (cellsForGradient > 0) {
        setGradientErrors(error,
                          compareGradients(truth, map, std::move(rows), 2.0 / cellsForGradient, threads));
    }
    return error;
}

SPHERMITE_HEAVY void searchResolution(const std::function<MapError(int)>& errorAt, double tolerance,
                                      const Convergence& convergence, int maxResolution) {
    const double goal = tolerance / toleranceMargin;
    int failing = 0;
    int passing = 0;
    double lastError = std::numeric_limits<double>::max();
    for (int resolution = std::min(4, maxResolution);
         passing == 0 || passing - failing > std::max(1, passing / 25);) {
        const MapError error = errorAt(resolution);
        (error.largest <= goal ? passing : failing) = resolution;
        const double magnitude =
            convergence.lacksMean ? error.high - error.low : std::max(-error.low, error.high);
        const bool atRounding = error.largest < 4 * convergence.rounding * magnitude &&
                                error.largest > 0.8 * lastError && resolution >= 16;
        if (passing == 0 && (atRounding || resolution >= maxResolution)) {
            std::ostringstream message;
            message << "the tolerance " << tolerance << " is out of reach: the error is still "
                    << error.largest << " at cube resolution " << resolution
                    << (atRounding ? ", and comes from rounding the stored numbers. Use a wider format"
                                   : ", the limit. Raise the limit")
                    << " or a larger tolerance";
            fail<ToleranceError>(message.str());
        }
        lastError = error.largest;
        const double predicted =
            std::ceil(resolution * std::pow(error.largest / goal, 1.0 / convergence.order));
        resolution = passing == 0
                         ? int(std::min(std::clamp(predicted, 1.25 * resolution + 1, 4.0 * resolution),
                                        double(maxResolution)))
                         : (failing + passing) / 2;
    }
}

} // namespace sphermite::detail
#endif

#include <sphermite/detail/restore_macros.inc>
