// From a function to a map.
#pragma once

#include <sphermite/bake/cube_baker.hpp>
#include <sphermite/bake/fibonacci_baker.hpp>
#include <sphermite/bake/octahedral_baker.hpp>
#include <sphermite/bake/sh_source.hpp>
#include <sphermite/detail/failure.hpp>
#include <sphermite/detail/finite.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {
namespace detail {

template <class Filter, class Stored, class Layout>
Map<Layout, Filter, Stored> bakeOn(const Layout& layout, const Source& source, const BakeOptions& options) {
    const std::vector<double> tables = bakeTables(layout, Filter{}, source, options);
    if (!allWithin<double>(tables, double(std::numeric_limits<float>::max()))) {
        fail("the function to bake is NaN, infinite or beyond the range of float in some direction");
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
