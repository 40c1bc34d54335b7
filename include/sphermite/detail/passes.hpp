// The loops of batch lookups, for any type that `Lanes` serves.
#pragma once

#include <sphermite/detail/lanes.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

/// `start(lanes, plan)` runs on `Depth` batches, and then `finish(plan)` on each.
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

/// The same in one pass.
template <class Batch, class Input, class Result, class Evaluate>
SPHERMITE_INLINE void runPass(const Input* inputs, Result* out, std::size_t count,
                              const Evaluate& evaluate) noexcept {
    using Loaded = decltype(Lanes<Batch>::load(inputs));
    runPasses<Batch, Loaded, 1>(
        inputs, out, count, [](const Loaded& lanes, Loaded& kept) SPHERMITE_INLINE_LAMBDA { kept = lanes; },
        evaluate);
}

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
