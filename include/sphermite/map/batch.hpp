// Many directions at once, in the widest SIMD registers that the compiler's flags allow.
#pragma once

#include <sphermite/detail/directions.hpp>
#include <sphermite/detail/quiet_intrinsics.hpp>
#include <sphermite/detail/simd.hpp>
#include <sphermite/map/cube_passes.hpp>

#include <iterator>
#include <span>

#include <sphermite/detail/hide_macros.inc>

SPHERMITE_BEGIN_INTRINSICS

namespace sphermite {
namespace detail {

/// `Batch` names the instruction set, so that files built with different -march flags never share one
/// instantiation. `start(lanes, plan)` runs on `Depth` batches, and then `finish(plan)` on each.
template <class Batch, class Plan, std::size_t Depth, class Input, class Result, class Start, class Finish>
SPHERMITE_INLINE void runPasses(const Input* inputs, Result* out, std::size_t count, const Start& start,
                                const Finish& finish) noexcept {
    using L = Lanes<Batch>;
    if (count == 0) {
        return;
    }
    // The last batch goes through copies, as it may be short, and a load may read one element ahead.
    const std::size_t last = (count - 1) / L::width;
    std::array<Input, L::width + 1> lastInputs;
    std::array<Result, L::width> lastResults;
    lastInputs.fill(inputs[count - 1]);
    std::copy(inputs + last * L::width, inputs + count, lastInputs.begin());
    std::array<Plan, Depth> plans;
    for (std::size_t first = 0; first <= last; first += Depth) {
        const std::size_t batches = std::min(Depth, last + 1 - first);
        for (std::size_t i = 0; i < batches; ++i) {
            start(L::load(first + i == last ? lastInputs.data() : inputs + (first + i) * L::width), plans[i]);
        }
        for (std::size_t i = 0; i < batches; ++i) {
            L::store(finish(plans[i]), first + i == last ? lastResults.data() : out + (first + i) * L::width);
        }
    }
    std::copy_n(lastResults.begin(), count - last * L::width, out + last * L::width);
}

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
    using Plan = typename Passes::template Plan<Batch>;
    runPasses<Batch, Plan, 8>(
        inputs, out, count,
        [&](const Vec3<Batch>& lanes, Plan& plan) SPHERMITE_INLINE_LAMBDA { passes.start(lanes, plan); },
        [&](const Plan& plan) SPHERMITE_INLINE_LAMBDA {
            if constexpr (std::is_floating_point_v<Result>) {
                return passes.finish(plan).value;
            } else {
                return passes.finish(plan);
            }
        });
}

/// Direct evaluation, with the wait for the square root in a pass of its own.
template <class Batch, class Input, class Result, class Sampler>
SPHERMITE_FLATTEN void forEachUnitBatch(const Input* inputs, Result* out, std::size_t count,
                                        const Sampler& sampler) noexcept {
    runPasses<Batch, Vec3<Batch>, 8>(
        inputs, out, count,
        [](const Vec3<Batch>& lanes, Vec3<Batch>& unit) SPHERMITE_INLINE_LAMBDA { unit = unitVector(lanes); },
        [&](const Vec3<Batch>& unit) SPHERMITE_INLINE_LAMBDA { return sampler.sampleUnit(unit); });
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

} // namespace detail

/// Fills `out`, a range of `Sample<Real>` or of plain `Real` values, from `directions`, a range of
/// `Vec3<Real>`. `sampler` is a `Map`, a `MapView` or an `sh::Evaluator<Real>`. Returns the number of
/// results, which is the shorter range's size. A `Grid` or `GridView` takes points, and gives `GridSample`s.
template <class Arch = xsimd::default_arch, class Sampler, std::ranges::contiguous_range Directions,
          std::ranges::contiguous_range Results>
std::size_t sampleBatch(const Sampler& sampler, const Directions& directions, Results&& out) noexcept {
    const auto count = std::min<std::size_t>(std::ranges::size(directions), std::ranges::size(out));
    using Batch = xsimd::batch<typename std::ranges::range_value_t<Directions>::value_type, Arch>;
    if constexpr (requires { sampler.view(); }) {
        return sampleBatch<Arch>(sampler.view(), directions, out);
    } else if constexpr (detail::isCubeView<Sampler>) {
        detail::forEachCubeBatch<Batch>(std::ranges::data(directions), std::ranges::data(out), count,
                                        detail::CubePasses(sampler));
    } else if constexpr (std::is_floating_point_v<std::ranges::range_value_t<Results>>) {
        detail::forEachBatch<Batch>(std::ranges::data(directions), std::ranges::data(out), count,
                                    detail::ValueOf<Sampler>{sampler});
    } else if constexpr (requires { sampler.sampleUnit(*std::ranges::data(directions)); }) {
        detail::forEachUnitBatch<Batch>(std::ranges::data(directions), std::ranges::data(out), count,
                                        sampler);
    } else {
        detail::forEachBatch<Batch>(std::ranges::data(directions), std::ranges::data(out), count,
                                    detail::SampleOf<Sampler>{sampler});
    }
    return count;
}

} // namespace sphermite

SPHERMITE_END_INTRINSICS

#include <sphermite/detail/restore_macros.inc>
