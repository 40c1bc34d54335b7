// One whole lookup in a bare table for each filter, under the names that shaders use.
// Twin: shaders/sphermite/map/cube_samplers.glsl and gather_samplers.glsl.
#pragma once

#include <sphermite/filter/bilinear.hpp>
#include <sphermite/filter/differences.hpp>
#include <sphermite/filter/fast_bicubic.hpp>
#include <sphermite/filter/gather.hpp>
#include <sphermite/filter/hermite.hpp>
#include <sphermite/filter/nearest.hpp>
#include <sphermite/layout/cube_grid.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

#define SPHERMITE_CUBE_SAMPLER(name, Filter)                                                                 \
    template <class Stored, class Real>                                                                      \
    Sample<Real> name(const Stored* texels, const CubeGrid& grid, const Vec3<Real>& direction) noexcept {    \
        return sampleCube<Filter>(texels, grid, direction);                                                  \
    }

SPHERMITE_CUBE_SAMPLER(sampleHermite, Hermite)
SPHERMITE_CUBE_SAMPLER(sampleBicubic, Bicubic)
SPHERMITE_CUBE_SAMPLER(sampleFastBicubic, FastBicubic)
SPHERMITE_CUBE_SAMPLER(sampleBilinear, Bilinear)
SPHERMITE_CUBE_SAMPLER(sampleNearest, Nearest)
SPHERMITE_CUBE_SAMPLER(sampleBicubicDifferences, Differences<Bicubic>)
SPHERMITE_CUBE_SAMPLER(sampleFastBicubicDifferences, Differences<FastBicubic>)
SPHERMITE_CUBE_SAMPLER(sampleBilinearDifferences, Differences<Bilinear>)
SPHERMITE_CUBE_SAMPLER(sampleBicubicGather, Bicubic)
SPHERMITE_CUBE_SAMPLER(sampleBSpline, FastBicubic)
SPHERMITE_CUBE_SAMPLER(sampleBilinearGather, Bilinear)

#undef SPHERMITE_CUBE_SAMPLER

} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
