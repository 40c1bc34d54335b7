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
#include <cstring>

namespace sphermite::detail {

#if defined(SPHERMITE_DISPATCH)
/// Returns how many it converted. It calls the builtin, as <immintrin.h> takes longer to parse than all our
/// headers.
SPHERMITE_FOR_AVX2 inline std::size_t toHalvesByEights(std::span<const float> numbers, Half* out) {
    std::size_t done = 0;
    for (; done + 8 <= numbers.size(); done += 8) {
        using Eight [[gnu::vector_size(32)]] = float;
        constexpr int toNearest = 0;
        Eight floats;
        std::memcpy(&floats, &numbers[done], sizeof floats);
        const auto halves = __builtin_ia32_vcvtps2ph256(floats, toNearest);
        std::memcpy(static_cast<void*>(out + done), &halves, sizeof halves);
    }
    return done;
}
#endif

SPHERMITE_HEAVY void toHalves(std::span<const float> numbers, Half* out, [[maybe_unused]] SimdLevel level) {
    std::size_t done = 0;
#if defined(SPHERMITE_DISPATCH)
    done = level == SimdLevel::Baseline ? 0 : toHalvesByEights(numbers, out);
#endif
    for (; done < numbers.size(); ++done) {
        out[done] = Half(numbers[done]);
    }
}

} // namespace sphermite::detail
#endif

#include <sphermite/detail/restore_macros.inc>
