// Many directions at once, in the widest SIMD registers that the compiler's flags allow.
#pragma once

#include <sphermite/detail/quiet_intrinsics.hpp>
#include <sphermite/detail/simd.hpp>

#include <ranges>
#include <span>

#if defined(__GNUC__)
#define SPHERMITE_FLATTEN [[gnu::flatten]]
#else
#define SPHERMITE_FLATTEN
#endif

SPHERMITE_BEGIN_INTRINSICS

namespace sphermite {
namespace detail {

/// `Batch` names the instruction set, so that files built with different -march flags never share one
/// instantiation.
template <class Batch, class Input, class Result, class Evaluate>
SPHERMITE_FLATTEN void forEachBatch(const Input* inputs, Result* out, std::size_t count,
                                    const Evaluate evaluate) noexcept {
    using L = Lanes<Batch>;
    std::array<Input, L::width + 1> lastInputs;
    std::array<Result, L::width> lastResults;
    for (std::size_t first = 0; first < count; first += L::width) {
        const std::size_t left = count - first;
        const bool isLast = left <= L::width;
        if (isLast) [[unlikely]] {
            lastInputs.fill(inputs[first]);
            std::copy_n(inputs + first, left, lastInputs.begin());
        }
        L::store(evaluate(L::load(isLast ? lastInputs.data() : inputs + first)),
                 isLast ? lastResults.data() : out + first);
        if (isLast) [[unlikely]] {
            std::copy_n(lastResults.begin(), left, out + first);
        }
    }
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
    } else if constexpr (std::is_floating_point_v<std::ranges::range_value_t<Results>>) {
        detail::forEachBatch<Batch>(std::ranges::data(directions), std::ranges::data(out), count,
                                    detail::ValueOf<Sampler>{sampler});
    } else {
        detail::forEachBatch<Batch>(std::ranges::data(directions), std::ranges::data(out), count,
                                    detail::SampleOf<Sampler>{sampler});
    }
    return count;
}

} // namespace sphermite

SPHERMITE_END_INTRINSICS
