// The loops of batch lookups, for any type that `Lanes` serves.
#pragma once

#include <sphermite/detail/directions.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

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

template <class Batch, class Input, class Result, class Passes>
SPHERMITE_INLINE void runCubePasses(const Input* inputs, Result* out, std::size_t count,
                                    const Passes& passes) noexcept {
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
SPHERMITE_INLINE void runUnitPasses(const Input* inputs, Result* out, std::size_t count,
                                    const Sampler& sampler) noexcept {
    runPasses<Batch, Vec3<Batch>, 8>(
        inputs, out, count,
        [](const Vec3<Batch>& lanes, Vec3<Batch>& unit) SPHERMITE_INLINE_LAMBDA { unit = unitVector(lanes); },
        [&](const Vec3<Batch>& unit) SPHERMITE_INLINE_LAMBDA { return sampler.sampleUnit(unit); });
}

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
