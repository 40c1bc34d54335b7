// The one dispatcher. It runs a kernel with the widest vectors of the processor that runs the program,
// whatever that was compiled for, so that one binary runs on any x86-64 and is still fast on new ones.
#pragma once

#include <sphermite/detail/lanes.hpp>

#include <cstddef>
#include <string_view>
#include <type_traits>

#if defined(__GNUC__) && defined(__x86_64__)
/// The function may use these instructions, whatever the compiler's flags.
#define SPHERMITE_WITH(instructions) [[gnu::target(instructions)]]
// On Windows, GCC spills AVX registers to a stack that it has not aligned for them (its bug 54412).
#if defined(__clang__) || !defined(_WIN32)
#define SPHERMITE_DISPATCH
#endif
#else
#define SPHERMITE_WITH(instructions)
#endif

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

enum class SimdLevel { Baseline, Avx2, Avx512 };

inline SimdLevel simdLevel() noexcept {
#if defined(SPHERMITE_DISPATCH)
    // Every processor with AVX2 and FMA has F16C, which Clang 16 cannot ask for.
    __builtin_cpu_init();
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
        const bool has512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
                            __builtin_cpu_supports("avx512vl");
        return has512 ? SimdLevel::Avx512 : SimdLevel::Avx2;
    }
#endif
    return SimdLevel::Baseline;
}

constexpr std::size_t registerBytes(SimdLevel level) noexcept {
    return level == SimdLevel::Avx512 ? 64 : level == SimdLevel::Avx2 ? 32 : 16;
}

constexpr std::string_view nameOf(SimdLevel level) noexcept {
    return level == SimdLevel::Avx512 ? "AVX-512" : level == SimdLevel::Avx2 ? "AVX2" : "baseline";
}

template <std::size_t Bytes>
using RegisterBytes = std::integral_constant<std::size_t, Bytes>;

template <class Kernel>
SPHERMITE_FLATTEN SPHERMITE_WITH("avx2,fma,f16c") void runWithAvx2(const Kernel& kernel) {
    kernel(RegisterBytes<32>());
}

template <class Kernel>
SPHERMITE_FLATTEN
SPHERMITE_WITH("avx512f,avx512dq,avx512vl,avx2,fma,f16c") void runWithAvx512(const Kernel& kernel) {
    kernel(RegisterBytes<64>());
}

/// Calls `kernel(bytes)`, where `bytes` is a constant: the width of a vector, up to `MaxBytes`. The kernel
/// and all that it does with vectors must be always inlined, and are thus compiled once for each width.
template <std::size_t MaxBytes = 64, class Kernel>
void runWidest(const Kernel& kernel, [[maybe_unused]] SimdLevel level = simdLevel()) {
#if defined(SPHERMITE_DISPATCH)
    if constexpr (MaxBytes >= 64) {
        if (level == SimdLevel::Avx512) {
            return runWithAvx512(kernel);
        }
    }
    if (level != SimdLevel::Baseline) {
        return runWithAvx2(kernel);
    }
#endif
    kernel(RegisterBytes<16>());
}

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
