#pragma once

#include <sphermite/map/map.hpp>

#include <functional>
#include <optional>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

/// How the stored numbers are chosen. `Seamless` exists for Hermite `Cube` maps. `Fit` exists for those, for
/// a `NativeCube`, where it is automatic and every method is seamless, and for the default filters of
/// `Octahedral` and `Fibonacci`, where it is automatic up to 70,000 texels. A `LatLon` has it if it is asked
/// for.
enum class BakeMethod {
    Automatic,   ///< Where they exist, `Fit` for SH and images and `Seamless` for callables; else
                 ///< `Interpolate`.
    Interpolate, ///< The function's own value and derivatives at each texel.
    Seamless,    ///< `Interpolate`, then the smallest change that makes the gradient continuous across seams.
    Fit,         ///< Least squares over the whole sphere, on a cube with C1 seams: the most accurate.
};

struct BakeOptions {
    BakeMethod method = BakeMethod::Automatic;
    /// Default: `Even` for even SH, and `None` otherwise. `Even` is a promise that the baker does not check.
    std::optional<Symmetry> symmetry = std::nullopt;
    Range range = Range::Automatic;
    /// Samples along a cell's edge for `Fit`, 4 to 64. 0 takes 4, or enough to see every pixel of an image.
    int samplesPerCell = 0;
    /// The step of the fourth-order differences, in cells, where the source has no derivatives.
    double differenceStep = 0.25;
    /// 0 takes all cores for the library's own sources, and one for a callable, which may not be thread-safe.
    unsigned threads = 0;
    /// Gets the finished share, from 0 to 1, on the calling thread.
    std::function<void(double)> progress = nullptr;
    /// `bakeToTolerance` also keeps the gradient's error within this, per radian. With any value,
    /// `measureError` measures it.
    std::optional<double> gradientTolerance = std::nullopt;
};

} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
