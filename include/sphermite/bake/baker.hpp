// How a kind of map is baked, filtered and measured.
#pragma once

#include <sphermite/bake/comparison.hpp>
#include <sphermite/detail/failure.hpp>
#include <sphermite/detail/finite.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

/// It serves any layout that has an overload of `bakeTables`.
template <class Layout, class Filter>
struct PlainBaker {
    template <class Stored>
    static Map<Layout, Filter, Stored> bake(const Layout& layout, const Source& source,
                                            const BakeOptions& options) {
        prepareSource(source, options.threads);
        const std::vector<double> tables = bakeTables(layout, Filter{}, source, options);
        if (!allWithin<double>(tables, double(std::numeric_limits<float>::max()))) {
            fail(notFiniteMessage);
        }
        return encodeMap<Filter, Stored>(layout, std::span(tables), options.range);
    }

    /// The method by which it takes this source without aliasing. With none, a fitted cube filters it first.
    static std::optional<BakeMethod> methodWithoutAliasing(const Layout& /*layout*/,
                                                           const Source& /*source*/) {
        return std::nullopt;
    }

    /// `source` is the map as one.
    template <class Stored>
    static void addFastPaths(const Map<Layout, Filter, Stored>& /*map*/, Source& /*source*/) {}

    /// `values` is the map as a source.
    template <class Stored>
    static MapError measure(const Map<Layout, Filter, Stored>& map, const Source& values, const Source& truth,
                            unsigned threads, bool comparesGradients) {
        const int cells = map.layout().template equivalentCubeResolution<Filter>(),
                  base = (Filter::components == 1 ? 8 : 4) * cells;
        return compareSources(truth, values, base * int(std::ceil(fewestSteps(truth) / base)), threads,
                              comparesGradients ? cells : 0);
    }
};

/// A layout with better ways specialises this, and inherits the rest. It may add `coarserTables` for its
/// mips.
template <class Layout, class Filter>
struct Baker : PlainBaker<Layout, Filter> {};

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
