// From a function to a map.
#pragma once

#include <sphermite/bake/cube_baker.hpp>
#include <sphermite/bake/fibonacci_baker.hpp>
#include <sphermite/bake/lat_lon_baker.hpp>
#include <sphermite/bake/native_cube_baker.hpp>
#include <sphermite/bake/octahedral_baker.hpp>
#include <sphermite/bake/sh_source.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

/// Bakes a callable, an `sh::Expansion`, a span of them, an image or a `Source`.
/// Throws std::invalid_argument for a resolution or option that the layout does not allow, and if the source
/// gives NaN or infinity.
template <class Layout, class Filter = typename Layout::DefaultFilter, class Stored = float, class Function>
Map<Layout, Filter, Stored> bake(Function&& function, int resolution, const BakeOptions& options = {}) {
    const Source source = detail::sourceOf(function);
    return detail::Baker<Layout, Filter>::template bake<Stored>(
        Layout(resolution, options.symmetry.value_or(source.symmetry)), source, options);
}

} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
