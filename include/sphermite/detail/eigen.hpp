// Eigen's core, which comes before its other modules, without GCC 12's false warnings about AVX-512.
// Name its types only through a template parameter: else every file that includes us instantiates them.
#pragma once

#include <sphermite/detail/quiet_intrinsics.hpp>

#include <sphermite/detail/hide_macros.inc>

SPHERMITE_BEGIN_INTRINSICS
#include <Eigen/Core>
SPHERMITE_END_INTRINSICS

static_assert(EIGEN_VERSION_AT_LEAST(3, 4, 0), "Sphermite needs Eigen 3.4 or later");

#include <sphermite/detail/restore_macros.inc>
