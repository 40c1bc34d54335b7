#pragma once

#include <sphermite/detail/compiled.hpp>
#include <sphermite/detail/simd_level.hpp>
#include <sphermite/map/half.hpp>

#include <span>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

/// As `Half(number)` for each.
SPHERMITE_HEAVY void toHalves(std::span<const float> numbers, Half* out, SimdLevel level = simdLevel());

} // namespace sphermite::detail

#if defined(SPHERMITE_DEFINE_HEAVY)
#include <sphermite/detail/wide_instructions.hpp>

namespace sphermite::detail {

SPHERMITE_HEAVY void toHalves(std::span<const float> numbers, Half* out, SimdLevel level) {
    runWidest<32>(
        [=](auto bytes) SPHERMITE_INLINE_LAMBDA {
            std::size_t done = 0;
            if constexpr (bytes == 32 && convertsHalves<bytes>) {
                for (; done + 8 <= numbers.size(); done += 8) {
                    storeHalves(Wide<float, bytes>::load(&numbers[done]), out + done);
                }
            }
            for (; done < numbers.size(); ++done) {
                out[done] = Half(numbers[done]);
            }
        },
        level);
}

} // namespace sphermite::detail
#endif

#include <sphermite/detail/restore_macros.inc>
