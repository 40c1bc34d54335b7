// A resolution from the error that the user can accept.
#pragma once

#include <sphermite/bake/resample.hpp>
#include <sphermite/detail/compiled.hpp>
#include <sphermite/detail/failure.hpp>
#include <sphermite/detail/finite.hpp>

#include <map>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

/// No resolution up to the limit meets the tolerance.
class ToleranceError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

namespace detail {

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
/// is. If none is, it returns why.
SPHERMITE_HEAVY std::string searchResolution(const std::function<MapError(int)>& errorAt, double tolerance,
                                             const Convergence& convergence, int maxResolution);

} // namespace detail

/// Measures on a lattice through the cells' corners, middles and quarters. A fit uses none of these
/// directions, and its error peaks among them. For a `LatLon`, the lattice halves the cells. The worst places
/// are then searched more finely.
template <class Layout, class Filter, class Stored, class Function>
MapError measureError(const Map<Layout, Filter, Stored>& map, Function&& function,
                      const BakeOptions& options = {}) {
    const Source source = detail::sourceOf(function);
    return detail::Baker<Layout, Filter>::measure(map, makeSource(map), source,
                                                  detail::sourceThreads(source, options),
                                                  options.gradientTolerance.has_value());
}

template <class Baked>
struct ToleranceBake {
    Baked map;
    MapError error;
};

namespace detail {

/// `bakeToTolerance`, by the error that `measure(map)` finds. Where that would fail, this gives nothing, and
/// says why in `shortfall`.
template <class Layout, class Filter, class Stored, class Measure>
std::optional<ToleranceBake<Map<Layout, Filter, Stored>>>
bakeUntil(const Source& source, const Measure& measure, double tolerance, const BakeOptions& options,
          int maxResolution, std::string& shortfall) {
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
    constexpr Abilities abilities = abilitiesOf<Layout, Filter>;
    const Convergence convergence{abilities.order,
                                  std::is_same_v<Stored, Half>    ? 0x1p-11
                                  : std::is_same_v<Stored, float> ? 0x1p-24
                                                                  : 0x1p-45,
                                  abilities.keepsMeanApart && options.range != Range::Plain &&
                                      std::is_same_v<Stored, float>};
    shortfall = searchResolution(errorAt, bound, convergence, maxResolution);
    return best;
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
    std::string shortfall;
    auto found = detail::bakeUntil<Layout, Filter, Stored>(source, measure, tolerance, options, maxResolution,
                                                           shortfall);
    if (!found) {
        detail::fail<ToleranceError>(shortfall);
    }
    return std::move(*found);
}

} // namespace sphermite

#if defined(SPHERMITE_DEFINE_HEAVY)
namespace sphermite::detail {

SPHERMITE_HEAVY std::string searchResolution(const std::function<MapError(int)>& errorAt, double tolerance,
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
        const bool atRounding = error.largest < 4 * convergence.rounding * magnitude && resolution >= 16 &&
                                (error.largest > 0.8 * lastError || resolution >= maxResolution);
        if (passing == 0 && (atRounding || resolution >= maxResolution)) {
            return "the tolerance " + roundedText(tolerance) + " is out of reach: the error is still " +
                   roundedText(error.largest) + " at cube resolution " + std::to_string(resolution) +
                   (atRounding ? ", and comes from rounding the stored numbers. Use a wider format"
                               : ", the limit. Use a higher limit") +
                   " or a larger tolerance";
        }
        lastError = error.largest;
        const double predicted =
            std::ceil(resolution * std::pow(error.largest / goal, 1.0 / convergence.order));
        resolution = passing == 0
                         ? int(std::min(std::clamp(predicted, 1.25 * resolution + 1, 4.0 * resolution),
                                        double(maxResolution)))
                         : (failing + passing) / 2;
    }
    return {};
}

} // namespace sphermite::detail
#endif

#include <sphermite/detail/restore_macros.inc>
