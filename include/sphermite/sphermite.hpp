// The whole library. A file that only samples compiles faster with map/view.hpp, a layout and a filter.
#pragma once

// Around all of it, because the standard library's own headers do not survive macros named min and max.
#include <sphermite/detail/hide_macros.inc>

#include <sphermite/bake/bake.hpp>
#include <sphermite/bake/equirect.hpp>
#include <sphermite/bake/mips.hpp>
#include <sphermite/bake/ring_spline.hpp>
#include <sphermite/bake/sh_baker.hpp>
#include <sphermite/bake/terrain.hpp>
#include <sphermite/bake/texel_bakes.hpp>
#include <sphermite/bake/tolerance.hpp>
#include <sphermite/filter/bicubic.hpp>
#include <sphermite/filter/bilinear.hpp>
#include <sphermite/filter/differences.hpp>
#include <sphermite/filter/fast_bicubic.hpp>
#include <sphermite/filter/hermite.hpp>
#include <sphermite/filter/nearest.hpp>
#include <sphermite/grid/cast.hpp>
#include <sphermite/grid/fit.hpp>
#include <sphermite/io/grid_ktx2.hpp>
#include <sphermite/io/ktx2.hpp>
#include <sphermite/layout/cube.hpp>
#include <sphermite/layout/fibonacci.hpp>
#include <sphermite/layout/lat_lon.hpp>
#include <sphermite/layout/native_cube.hpp>
#include <sphermite/layout/octahedral.hpp>
#include <sphermite/layout/padded_cube.hpp>
#include <sphermite/map/batch.hpp>
#include <sphermite/map/cube_samplers.hpp>
#include <sphermite/map/half_conversion.hpp>
#include <sphermite/map/map.hpp>
#include <sphermite/map/quantize.hpp>
#include <sphermite/probe/baselines.hpp>
#include <sphermite/probe/fit.hpp>
#include <sphermite/probe/tools.hpp>
#include <sphermite/ray/bounds.hpp>
#include <sphermite/ray/cast.hpp>
#include <sphermite/ray/cast_bounded.hpp>
#include <sphermite/sh/basis.hpp>
#include <sphermite/sh/convention.hpp>
#include <sphermite/sh/direct.hpp>
#include <sphermite/sh/evaluator.hpp>
#include <sphermite/sh/projection.hpp>
#include <sphermite/sh/rotation.hpp>

#include <sphermite/detail/restore_macros.inc>
