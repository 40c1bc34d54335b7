// From a function to a map.
#pragma once

#include <sphermite/bake/cube_baker.hpp>
#include <sphermite/bake/fibonacci_baker.hpp>
#include <sphermite/bake/lat_lon_baker.hpp>
#include <sphermite/bake/mirrored_rows.hpp>
#include <sphermite/bake/octahedral_baker.hpp>
#include <sphermite/bake/sh_source.hpp>
#include <sphermite/detail/failure.hpp>
#include <sphermite/detail/finite.hpp>
#include <sphermite/detail/huge_pages.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {
namespace detail {

/// A map of floats or doubles takes the tables' own memory.
template <class Stored, class Number>
Map<Cube, Hermite, Stored> encodeShifted(const Cube& layout, ShiftedTables<Number> tables, Range range) {
    constexpr bool isInPlace = std::is_same_v<Stored, Number>;
    constexpr auto largest = double(std::numeric_limits<float>::max());
    if (!allWithin<Number>(tables.numbers, Number(largest / 2)) ||
        !allWithin<double>(tables.shifts, largest / 2)) {
        fail(notFiniteMessage);
    }
    const std::size_t count = tables.numbers.size() / tables.shifts.size();
    const std::span<const Number> plain(tables.numbers);
    std::vector<Stored> numbers(isInPlace ? 0 : plain.size());
    if constexpr (isInPlace) {
        numbers = std::move(tables.numbers);
    }
    std::vector<Encoding> encodings;
    for (std::size_t channel = 0; channel < tables.shifts.size(); ++channel) {
        const auto table = plain.subspan(channel * count, count);
        encodings.push_back(chooseEncoding<Stored>(table, 4, range, tables.shifts[channel]));
        encodeTable(table, 4, {encodings.back().scale, encodings.back().offset - tables.shifts[channel]},
                    &numbers[channel * count]);
    }
    return {layout, std::move(numbers), std::move(encodings)};
}

template <class Filter, class Stored>
Map<LatLon, Filter, Stored> bakeOn(const LatLon& layout, const Source& source, const BakeOptions& options) {
    static_assert(std::is_floating_point_v<Stored>, "Sphermite: a LatLon map holds float or double");
    std::vector<Stored> numbers = largeVector<Stored>(layout.shape<Filter>().numberCount() * source.channels);
    const std::vector<double> means =
        bakeLatLonTables(layout.resolution(), Filter::degree, source, options, numbers.data());
    std::vector<Encoding> encodings(means.size());
    std::ranges::transform(means, encodings.begin(), [](double mean) { return Encoding{1, mean}; });
    Map<LatLon, Filter, Stored> map(layout, std::move(numbers), std::move(encodings));
    if (options.range != Range::Automatic) {
        return convert<Stored>(map, options.range);
    }
    return map;
}

template <class Filter, class Stored, class Layout>
Map<Layout, Filter, Stored> bakeOn(const Layout& layout, const Source& source, const BakeOptions& options) {
    if (source.mirrored && source.mirrored->prepare) {
        source.mirrored->prepare(options.threads);
    }
    if constexpr (std::is_same_v<Layout, Cube> && std::is_same_v<Filter, Hermite>) {
        const bool fits = options.method == BakeMethod::Fit ||
                          (options.method == BakeMethod::Automatic && source.prefersFit);
        if (fits && hasMirroredRows(source, options.threads)) {
            const CubeGrid grid = layout.template grid<Hermite>();
            if constexpr (std::is_same_v<Stored, double>) {
                return encodeShifted<Stored>(layout, source.mirrored->fitDoubles(grid, source, options),
                                             options.range);
            } else {
                return encodeShifted<Stored>(layout, source.mirrored->fitFloats(grid, source, options),
                                             options.range);
            }
        }
    }
    const std::vector<double> tables = bakeTables(layout, Filter{}, source, options);
    if (!allWithin<double>(tables, double(std::numeric_limits<float>::max()))) {
        fail(notFiniteMessage);
    }
    return encodeMap<Filter, Stored>(layout, std::span(tables), options.range);
}

} // namespace detail

/// Bakes a callable, an `sh::Expansion`, a span of them, an image or a `Source`.
/// Throws std::invalid_argument for a resolution or option that the layout does not allow, and if the source
/// gives NaN or infinity.
template <class Layout, class Filter = typename Layout::DefaultFilter, class Stored = float, class Function>
Map<Layout, Filter, Stored> bake(Function&& function, int resolution, const BakeOptions& options = {}) {
    const Source source = detail::sourceOf(function);
    return detail::bakeOn<Filter, Stored>(Layout(resolution, options.symmetry.value_or(source.symmetry)),
                                          source, options);
}

} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
