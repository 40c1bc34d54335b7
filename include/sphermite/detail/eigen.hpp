// Eigen's core, which comes before its other modules, without GCC 12's false warnings about AVX-512.
#pragma once

#include <sphermite/detail/quiet_intrinsics.hpp>

#include <sphermite/detail/hide_macros.inc>

SPHERMITE_BEGIN_INTRINSICS
#include <Eigen/Core>
SPHERMITE_END_INTRINSICS

#include <sphermite/detail/restore_macros.inc>
