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
#if defined(SPHERMITE_DISPATCH)
#include <immintrin.h>
#endif

namespace sphermite::detail {

#if defined(SPHERMITE_DISPATCH)
/// Returns how many it converted.
SPHERMITE_FOR_AVX2 inline std::size_t toHalvesByEights(std::span<const float> numbers, Half* out) {
    std::size_t done = 0;
    for (; done + 8 <= numbers.size(); done += 8) {
        _mm_storeu_si128(reinterpret_cast<__m128i*>(out + done),
                         _mm256_cvtps_ph(_mm256_loadu_ps(&numbers[done]), _MM_FROUND_TO_NEAREST_INT));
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
