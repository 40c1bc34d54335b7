// Many directions at once, in the widest SIMD registers that the compiler's flags allow. With
// sphermite::compiled the common samplers take the widest that the processor has.
#pragma once

#include <sphermite/detail/directions.hpp>
#include <sphermite/detail/passes.hpp>
#include <sphermite/detail/quiet_intrinsics.hpp>
#include <sphermite/detail/xsimd_adapter.hpp>
#include <sphermite/layout/cube.hpp>
#include <sphermite/map/cube_passes.hpp>
#include <sphermite/map/lat_lon_batch.hpp>
#include <sphermite/sh/evaluator.hpp>

#include <iterator>
#include <span>

#include <sphermite/detail/hide_macros.inc>

SPHERMITE_BEGIN_INTRINSICS

namespace sphermite {
namespace detail {

template <class Layout, class Filter, class Stored>
inline constexpr bool takesWide<MapView<Layout, Filter, Stored>> = takesWide<Layout> && takesWide<Filter>;

template <class Scalar>
inline constexpr bool takesWide<sh::Evaluator<Scalar>> = true;

template <class Sampler>
inline constexpr bool isCubeView = false;

template <class Layout, class Filter, class Stored>
inline constexpr bool isCubeView<MapView<Layout, Filter, Stored>> =
    std::is_base_of_v<CubeLayout<Layout>, Layout>;

/// The compiler drops the work for a gradient that is not kept.
template <class Result, class Found>
SPHERMITE_INLINE auto wantedOf(const Found& found) noexcept {
    if constexpr (std::is_floating_point_v<Result>) {
        return found.value;
    } else {
        return found;
    }
}

template <class Batch, class Sampler, class Point, class Result>
SPHERMITE_INLINE void sampleAs(const Sampler& given, const Point* points, Result* out,
                               std::size_t count) noexcept {
    // Small samplers are copied, so that the compiler knows that no result overwrites them.
    const std::conditional_t<std::is_trivially_copyable_v<Sampler>, Sampler, const Sampler&> sampler = given;
    if constexpr (isCubeView<Sampler>) {
        CubePasses passes(sampler);
        using Plan = typename decltype(passes)::template Plan<Batch>;
        runPasses<Batch, Plan, 8>(
            points, out, count,
            [&](const Vec3<Batch>& lanes, Plan& plan) SPHERMITE_INLINE_LAMBDA { passes.start(lanes, plan); },
            [&](const Plan& plan) SPHERMITE_INLINE_LAMBDA { return wantedOf<Result>(passes.finish(plan)); });
    } else if constexpr (requires { sampler.sampleUnit(*points); } && isWide<Batch>) {
        // The wait for the square root has a pass of its own.
        runPasses<Batch, Vec3<Batch>, 8>(
            points, out, count,
            [](const Vec3<Batch>& lanes, Vec3<Batch>& unit)
                SPHERMITE_INLINE_LAMBDA { unit = unitVector(lanes); },
            [&](const Vec3<Batch>& unit)
                SPHERMITE_INLINE_LAMBDA { return wantedOf<Result>(sampler.sampleUnit(unit)); });
    } else if constexpr (std::is_floating_point_v<Result>) {
        runPass<Batch>(points, out, count,
                       [&](const auto& lanes) SPHERMITE_INLINE_LAMBDA { return sampler.value(lanes); });
    } else {
        runPass<Batch>(points, out, count,
                       [&](const auto& lanes) SPHERMITE_INLINE_LAMBDA { return sampler.sample(lanes); });
    }
}

/// With `Arch` in its name, files of different -march flags never share one instantiation.
template <class Arch, class Sampler, class Point, class Result>
SPHERMITE_FLATTEN void sampleWithFlags(const Sampler& sampler, const Point* points, Result* out,
                                       std::size_t count) noexcept {
    using T = typename Point::value_type;
    sampleAs<std::conditional_t<takesWide<Sampler>, WideFor<T, Arch>, xsimd::batch<T, Arch>>>(sampler, points,
                                                                                              out, count);
}

template <class Sampler, class Real, class Result>
void sampleWidest(const Sampler& sampler, const Vec3<Real>* points, Result* out, std::size_t count,
                  SimdLevel level) noexcept {
    runWidest([&](auto bytes)
                  SPHERMITE_INLINE_LAMBDA { sampleAs<Wide<Real, bytes>>(sampler, points, out, count); },
              level);
}

/// Whether sphermite::compiled holds `sampleWidest` for these types. Each takes seconds to compile.
template <class Sampler, class Result>
inline constexpr bool isCompiledBatch = false;

#if defined(SPHERMITE_COMPILED)
#if defined(SPHERMITE_IMPLEMENTATION)
#define SPHERMITE_INSTANCE template
#else
#define SPHERMITE_INSTANCE extern template
#endif
// NOLINTBEGIN(bugprone-macro-parentheses)
#define SPHERMITE_COMPILED_BATCH(Real, Result, ...)                                                          \
    template <>                                                                                              \
    inline constexpr bool isCompiledBatch<__VA_ARGS__, Result> = true;                                       \
    SPHERMITE_INSTANCE void sampleWidest(const __VA_ARGS__&, const Vec3<Real>*, Result*, std::size_t,        \
                                         SimdLevel) noexcept;
// NOLINTEND(bugprone-macro-parentheses)
SPHERMITE_COMPILED_BATCH(float, Sample<float>, MapView<Cube>)
SPHERMITE_COMPILED_BATCH(float, float, MapView<Cube>)
SPHERMITE_COMPILED_BATCH(double, Sample<double>, MapView<Cube>)
SPHERMITE_COMPILED_BATCH(double, double, MapView<Cube>)
SPHERMITE_COMPILED_BATCH(float, Sample<float>, MapView<Cube, Hermite, Half>)
SPHERMITE_COMPILED_BATCH(float, float, MapView<Cube, Hermite, Half>)
SPHERMITE_COMPILED_BATCH(float, Sample<float>, sh::Evaluator<float>)
SPHERMITE_COMPILED_BATCH(double, Sample<double>, sh::Evaluator<double>)
SPHERMITE_COMPILED_BATCH(double, double, sh::Evaluator<double>)
#undef SPHERMITE_COMPILED_BATCH
#undef SPHERMITE_INSTANCE
#endif

/// The samplers whose code is generic over the batch's type.
template <class Arch, class Sampler, class Point, class Result>
void sampleInLanes(const Sampler& sampler, const Point* points, Result* out, std::size_t count) noexcept {
    if constexpr (requires { highDegreeTermsOf(sampler).sample(points, out, count); }) {
        if (!highDegreeTermsOf(sampler).empty()) {
            return highDegreeTermsOf(sampler).sample(points, out, count);
        }
    }
    // Whoever names another architecture gets it.
    constexpr bool isCompiled = isCompiledBatch<Sampler, Result> && std::is_same_v<Arch, xsimd::default_arch>;
    if constexpr (constexpr std::size_t bytes = sizeof(WideFor<float, Arch>); isCompiled && bytes == 16) {
        sampleWidest(sampler, points, out, count, simdLevel());
    } else if constexpr (isCompiled) {
        const SimdLevel level = simdLevel();
        registerBytes(level) > bytes ? sampleWidest(sampler, points, out, count, level)
                                     : sampleWithFlags<Arch>(sampler, points, out, count);
    } else {
        sampleWithFlags<Arch>(sampler, points, out, count);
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
