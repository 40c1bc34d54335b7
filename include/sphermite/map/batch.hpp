// Many directions at once, in the widest SIMD registers that the compiler's flags allow. With
// sphermite::compiled the common samplers take the widest that the processor has.
#pragma once

#include <sphermite/detail/directions.hpp>
#include <sphermite/detail/passes.hpp>
#include <sphermite/detail/quiet_intrinsics.hpp>
#include <sphermite/detail/simd.hpp>
#include <sphermite/map/cube_passes.hpp>
#include <sphermite/map/lat_lon_batch.hpp>
#include <sphermite/map/widest_batch.hpp>

#include <iterator>
#include <span>

#include <sphermite/detail/hide_macros.inc>

SPHERMITE_BEGIN_INTRINSICS

namespace sphermite {
namespace detail {

template <class Batch, class Input, class Result, class Evaluate>
SPHERMITE_FLATTEN void forEachBatch(const Input* inputs, Result* out, std::size_t count,
                                    const Evaluate evaluate) noexcept {
    using Loaded = decltype(Lanes<Batch>::load(inputs));
    runPasses<Batch, Loaded, 1>(
        inputs, out, count, [](const Loaded& lanes, Loaded& kept) SPHERMITE_INLINE_LAMBDA { kept = lanes; },
        evaluate);
}

template <class Sampler>
inline constexpr bool isCubeView = false;

template <class Layout, class Filter, class Stored>
inline constexpr bool isCubeView<MapView<Layout, Filter, Stored>> =
    std::is_base_of_v<CubeLayout<Layout>, Layout>;

template <class Batch, class Input, class Result, class Passes>
SPHERMITE_FLATTEN void forEachCubeBatch(const Input* inputs, Result* out, std::size_t count,
                                        const Passes passes) noexcept {
    runCubePasses<Batch>(inputs, out, count, passes);
}

template <class Batch, class Input, class Result, class Sampler>
SPHERMITE_FLATTEN void forEachUnitBatch(const Input* inputs, Result* out, std::size_t count,
                                        const Sampler& sampler) noexcept {
    runUnitPasses<Batch>(inputs, out, count, sampler);
}

/// Small samplers are copied, so that the compiler knows that no result overwrites them.
template <class Sampler>
using Held = std::conditional_t<std::is_trivially_copyable_v<Sampler>, Sampler, const Sampler&>;

template <class Sampler>
struct SampleOf {
    Held<Sampler> sampler;

    template <class Point>
    SPHERMITE_INLINE auto operator()(const Point& point) const noexcept {
        return sampler.sample(point);
    }
};

template <class Sampler>
struct ValueOf {
    Held<Sampler> sampler;

    template <class Point>
    SPHERMITE_INLINE auto operator()(const Point& point) const noexcept {
        return sampler.value(point);
    }
};

/// The samplers whose code is generic over the batch's type.
template <class Arch, class Sampler, class Point, class Result>
void sampleInLanes(const Sampler& sampler, const Point* points, Result* out, std::size_t count) noexcept {
    using Batch = xsimd::batch<typename Point::value_type, Arch>;
    if constexpr (requires { highDegreeTermsOf(sampler).sample(points, out, count); }) {
        if (!highDegreeTermsOf(sampler).empty()) {
            return highDegreeTermsOf(sampler).sample(points, out, count);
        }
    }
#if defined(SPHERMITE_WIDEST_BATCHES)
    // Whoever names another architecture gets it.
    if constexpr (std::is_same_v<Arch, xsimd::default_arch> &&
                  requires { detail::sampleWidest(sampler, points, out, count, {}); }) {
        if (const SimdLevel level = simdLevel(); registerBytes(level) > sizeof(Batch)) {
            return sampleWidest(sampler, points, out, count, level);
        }
    }
#endif
    if constexpr (isCubeView<Sampler>) {
        forEachCubeBatch<Batch>(points, out, count, CubePasses(sampler));
    } else if constexpr (std::is_floating_point_v<Result>) {
        forEachBatch<Batch>(points, out, count, ValueOf<Sampler>{sampler});
    } else if constexpr (requires { sampler.sampleUnit(*points); }) {
        forEachUnitBatch<Batch>(points, out, count, sampler);
    } else {
        forEachBatch<Batch>(points, out, count, SampleOf<Sampler>{sampler});
    }
}

} // namespace detail

/// Fills `out`, a range of `Sample<Real>` or of plain `Real` values, from `directions`, a range of
/// `Vec3<Real>`. `sampler` is a `Map`, a `MapView`, a `RingSpline` or an `sh::Evaluator<Real>`. Returns the
/// number of results, which is the shorter range's size. A `Grid` or `GridView` takes points, and gives
/// `GridSample`s. A spline also takes `LatLonPoint`s, and gives `LatLonSample`s for them.
template <class Arch = xsimd::default_arch, class Sampler, std::ranges::contiguous_range Directions,
          std::ranges::contiguous_range Results>
std::size_t sampleBatch(const Sampler& sampler, const Directions& directions, Results&& out) noexcept {
    const auto count = std::min<std::size_t>(std::ranges::size(directions), std::ranges::size(out));
    if constexpr (requires { sampler.view(); }) {
        sampleBatch<Arch>(sampler.view(), directions, out);
    } else if constexpr (requires { detail::latLonTableOf(sampler); }) {
        detail::sampleLatLonBatch(detail::latLonTableOf(sampler), std::ranges::data(directions),
                                  std::ranges::data(out), count);
    } else {
        detail::sampleInLanes<Arch>(sampler, std::ranges::data(directions), std::ranges::data(out), count);
    }
    return count;
}

} // namespace sphermite

SPHERMITE_END_INTRINSICS

#include <sphermite/detail/restore_macros.inc>
