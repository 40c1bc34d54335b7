#pragma once

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::vulkan {

/// How a surface is looked up. All of them share one marcher.
enum class Method {
    Hermite,
    Bicubic,     ///< Catmull-Rom from 16 fetches.
    FastBicubic, ///< B-spline from bilinear fetches.
    Bilinear,
    Nearest,
    Exact,         ///< SH with no table.
    BicubicGather, ///< Catmull-Rom from four gathers, with analytic normals.
    BSpline        ///< The prefiltered B-spline from four gathers, with exact weights and analytic normals.
};

/// Where `Bicubic`, `FastBicubic` and `Bilinear` get their shading normals. They march on analytic
/// slopes either way.
enum class Normals { Differences, Analytic };

enum class TableFormat { F16, F32 };

} // namespace sphermite::vulkan

#include <sphermite/detail/restore_macros.inc>
