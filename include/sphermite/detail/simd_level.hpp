// The vector instructions of the processor that runs the program, whatever it was compiled for. The hot loops
// of bakes choose by this, so that one binary runs on any x86-64 and is still fast on new ones.
#pragma once

#include <sphermite/detail/lanes.hpp>

#include <cstddef>
#include <string_view>

// On Windows, GCC spills AVX registers to a stack that it has not aligned for them (its bug 54412).
#if defined(__GNUC__) && defined(__x86_64__) && (defined(__clang__) || !defined(_WIN32))
#define SPHERMITE_DISPATCH
#define SPHERMITE_FOR_AVX2 [[gnu::target("avx2,fma,f16c")]]
#define SPHERMITE_FOR_AVX512 [[gnu::target("avx512f,avx2,fma,f16c")]]
// detail/wide.hpp needs __builtin_shufflevector.
#if defined(__clang__) || __GNUC__ >= 12
#define SPHERMITE_WIDE_TYPES
#endif
#endif

/// Declares `Vector` as `bytes` of `Real`, where the compiler has such types, and else as one number.
#define SPHERMITE_VECTOR(Real, bytes) using Vector = typename ::sphermite::detail::VectorOf<Real, bytes>::Type

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

/// As a plain alias inside a template, GCC would take the size of one `Real` for it in a constant expression.
template <class Real, std::size_t Bytes>
struct VectorOf {
#if defined(__GNUC__)
    using Type [[gnu::vector_size(Bytes)]] = Real;
#else
    using Type = Real;
#endif
};

enum class SimdLevel { Baseline, Avx2, Avx512 };

inline SimdLevel simdLevel() noexcept {
#if defined(SPHERMITE_DISPATCH)
    // Every processor with AVX2 and FMA has F16C, which Clang 16 cannot ask for.
    __builtin_cpu_init();
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
        return __builtin_cpu_supports("avx512f") ? SimdLevel::Avx512 : SimdLevel::Avx2;
    }
#endif
    return SimdLevel::Baseline;
}

// A kernel has an always-inlined `run<Bytes>()`, which is thus compiled once for each width of vector.
#if defined(SPHERMITE_DISPATCH)
template <class Kernel>
SPHERMITE_FLATTEN SPHERMITE_FOR_AVX2 void runWithAvx2(const Kernel& kernel) {
    kernel.template run<32>();
}

template <class Kernel>
SPHERMITE_FLATTEN SPHERMITE_FOR_AVX512 void runWithAvx512(const Kernel& kernel) {
    kernel.template run<64>();
}
#endif

template <class Kernel>
void runWidest(const Kernel& kernel, [[maybe_unused]] SimdLevel level = simdLevel()) {
#if defined(SPHERMITE_DISPATCH)
    if (level != SimdLevel::Baseline) {
        return level == SimdLevel::Avx512 ? runWithAvx512(kernel) : runWithAvx2(kernel);
    }
#endif
    kernel.template run<16>();
}

constexpr std::size_t registerBytes(SimdLevel level) noexcept {
    return level == SimdLevel::Avx512 ? 64 : level == SimdLevel::Avx2 ? 32 : 16;
}

constexpr std::string_view nameOf(SimdLevel level) noexcept {
    return level == SimdLevel::Avx512 ? "AVX-512" : level == SimdLevel::Avx2 ? "AVX2" : "baseline";
}

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
