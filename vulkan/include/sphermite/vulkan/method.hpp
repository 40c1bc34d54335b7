#pragma once

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::vulkan {

/// How a surface is looked up. All of them share one marcher.
enum class Method {
    Hermite,
    Bicubic,     ///< 16-tap Catmull-Rom.
    FastBicubic, ///< B-spline from bilinear fetches.
    Bilinear,
    Nearest,
    Exact ///< SH with no table.
};

/// Where the two bicubic methods and the bilinear one get their shading normals. They march on analytic
/// slopes either way.
enum class Normals { Differences, Analytic };

enum class TableFormat { F16, F32 };

} // namespace sphermite::vulkan

#include <sphermite/detail/restore_macros.inc>
