// Chooses among the bakes of the two cube layouts.
#pragma once

#include <sphermite/bake/sampling.hpp>
#include <sphermite/detail/failure.hpp>
#include <sphermite/layout/cube.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

SPHERMITE_HEAVY Tables bakeCubeTables(const CubeGrid& grid, int components, std::span<const double> prefilter,
                                      const Source& source, const BakeOptions& options);

/// `bake` finds this by the layout's type; another layout brings its own overload.
template <class Derived, PlaneFilter Filter>
Tables bakeTables(const CubeLayout<Derived>& layout, Filter /*filter*/, const Source& source,
                  const BakeOptions& options) {
    const CubeGrid grid = layout.template grid<Filter>();
    if constexpr (requires { Filter::prefilter; }) {
        return bakeCubeTables(grid, Filter::components, Filter::prefilter, source, options);
    } else {
        return bakeCubeTables(grid, Filter::components, std::array{1.0}, source, options);
    }
}

} // namespace sphermite::detail

#if defined(SPHERMITE_DEFINE_HEAVY)
#include <sphermite/bake/cube_fit.hpp>
#include <sphermite/bake/cube_interpolate.hpp>
#include <sphermite/bake/cube_seams.hpp>

namespace sphermite::detail {

SPHERMITE_HEAVY Tables bakeCubeTables(const CubeGrid& grid, int components, std::span<const double> prefilter,
                                      const Source& source, const BakeOptions& options) {
    const bool canJoin = components == Hermite::components && grid.side == Cube::side(grid.resolution, 0);
    BakeMethod method = options.method;
    if (method == BakeMethod::Automatic) {
        method = !canJoin            ? BakeMethod::Interpolate
                 : source.prefersFit ? BakeMethod::Fit
                                     : BakeMethod::Seamless;
    }
    if (method != BakeMethod::Interpolate && !canJoin) {
        fail("seamless and fitted bakes need the cube layout and the Hermite filter");
    }
    if (components == 1) {
        return sampleCubeValues(grid, source, prefilter, options);
    }
    Tables tables = method == BakeMethod::Fit ? fitCubeFaces(grid, source, options)
                                              : sampleCubeHermite(grid, source, options);
    if (method != BakeMethod::Interpolate) {
        joinCubeSeams(grid, tables);
    }
    return tables;
}

} // namespace sphermite::detail
#endif

#include <sphermite/detail/restore_macros.inc>
