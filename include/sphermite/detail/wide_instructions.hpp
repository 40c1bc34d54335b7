// What the compiler's vector types lack, or do through memory: roots, floors, joins and halves. Each gives
// its result through a reference, since its caller may lack the registers to take it in.
//
// Beyond SSE2 they are single lines of assembly. <immintrin.h> would add a fifth to the time that the whole
// library takes to compile, and the builtins behind it differ between compilers.
#pragma once

#include <sphermite/detail/wide.hpp>

#if defined(SPHERMITE_VECTOR_TYPES) && defined(__x86_64__)
#define SPHERMITE_X86_VECTORS
#include <emmintrin.h>
#elif defined(SPHERMITE_VECTOR_TYPES) && defined(__aarch64__)
#include <arm_neon.h>
#endif

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

template <class Real>
SPHERMITE_INLINE void takeRoots(Real& x) noexcept {
    x = Real::fromLanes([&](std::size_t lane) { return std::sqrt(x[lane]); });
}

template <class Real>
SPHERMITE_INLINE void takeFloors(Real& x) noexcept {
    x = Real::fromLanes([&](std::size_t lane) { return std::floor(x[lane]); });
}

template <class Part, class Whole>
SPHERMITE_INLINE void join(const Part& low, const Part& high, Whole& out) noexcept {
    out = pickLanes<Whole::size>(low, high, [](std::size_t lane) { return lane; });
}

/// Whether code for vectors of this width may convert halves with one instruction. Only the first processors
/// with AVX cannot.
template <std::size_t Bytes>
inline constexpr bool convertsHalves =
#if !defined(SPHERMITE_X86_VECTORS) || (defined(__AVX__) && !defined(__F16C__))
    false;
#elif defined(__F16C__)
    true;
#else
    Bytes > 16;
#endif

// NOLINTBEGIN(portability-simd-intrinsics, bugprone-macro-parentheses)
#define SPHERMITE_BY_INTRINSIC(name, T, intrinsic)                                                           \
    SPHERMITE_INLINE void name(Wide<T, 16>& x) noexcept {                                                    \
        x.lanes = intrinsic(x.lanes);                                                                        \
    }

#if defined(SPHERMITE_X86_VECTORS)
SPHERMITE_BY_INTRINSIC(takeRoots, float, _mm_sqrt_ps)
SPHERMITE_BY_INTRINSIC(takeRoots, double, _mm_sqrt_pd)

/// SSE2 has no rounding. From 2^23 on, every float is whole already.
SPHERMITE_INLINE void takeFloors(Quad& x) noexcept {
    Quad cut = x.to<std::int32_t>().to<float>();
    x = Quad::select(Quad::max(x, -x) < 0x1p23F, cut + (x < cut).to<float>(), x);
}

// Braces hold the operands in both syntaxes. "x" is one of the first 16 registers, which are all that AVX
// has.
#define SPHERMITE_BY_ASSEMBLY(T, suffix, bytes, instructions, registers, round)                              \
    SPHERMITE_WITH(instructions) inline void takeRoots(Wide<T, bytes>& x) noexcept {                         \
        asm("vsqrt" suffix " %0, %0" : "+" registers(x.lanes));                                              \
    }                                                                                                        \
    SPHERMITE_WITH(instructions) inline void takeFloors(Wide<T, bytes>& x) noexcept {                        \
        asm(round suffix " {$9, %0, %0|%0, %0, 9}" : "+" registers(x.lanes));                                \
    }
SPHERMITE_BY_ASSEMBLY(float, "ps", 32, "avx", "x", "vround")
SPHERMITE_BY_ASSEMBLY(double, "pd", 32, "avx", "x", "vround")
SPHERMITE_BY_ASSEMBLY(float, "ps", 64, "avx512f", "v", "vrndscale")
SPHERMITE_BY_ASSEMBLY(double, "pd", 64, "avx512f", "v", "vrndscale")
#undef SPHERMITE_BY_ASSEMBLY

#if !defined(__clang__)
template <class T>
SPHERMITE_WITH("avx")
inline void join(const Wide<T, 16>& low, const Wide<T, 16>& high, Wide<T, 32>& out) noexcept {
    asm("vinsertf128 {$1, %2, %t1, %0|%0, %t1, %2, 1}" : "=x"(out.lanes) : "x"(low.lanes), "xm"(high.lanes));
}

template <class T>
SPHERMITE_WITH("avx512f")
inline void join(const Wide<T, 32>& low, const Wide<T, 32>& high, Wide<T, 64>& out) noexcept {
    asm("vinsertf64x4 {$1, %2, %g1, %0|%0, %g1, %2, 1}" : "=v"(out.lanes) : "v"(low.lanes), "vm"(high.lanes));
}
#endif

template <std::size_t Bytes>
SPHERMITE_WITH("f16c")
inline void loadHalves(const Half* halves, Wide<float, Bytes>& out) noexcept {
    using Bits = std::array<Half, Bytes / 4>;
    asm("vcvtph2ps {%1, %0|%0, %1}" : "=x"(out.lanes) : "m"(*reinterpret_cast<const Bits*>(halves)));
}

/// Rounds to nearest.
SPHERMITE_WITH("f16c") inline void storeHalves(const Wide<float, 32>& numbers, Half* out) noexcept {
    __m128i halves;
    asm("vcvtps2ph {$0, %1, %0|%0, %1, 0}" : "=x"(halves) : "x"(numbers.lanes));
    std::memcpy(static_cast<void*>(out), &halves, sizeof halves);
}
#elif defined(SPHERMITE_VECTOR_TYPES) && defined(__aarch64__)
SPHERMITE_BY_INTRINSIC(takeRoots, float, vsqrtq_f32)
SPHERMITE_BY_INTRINSIC(takeRoots, double, vsqrtq_f64)
SPHERMITE_BY_INTRINSIC(takeFloors, float, vrndmq_f32)
SPHERMITE_BY_INTRINSIC(takeFloors, double, vrndmq_f64)
#endif
#undef SPHERMITE_BY_INTRINSIC
// NOLINTEND(portability-simd-intrinsics, bugprone-macro-parentheses)

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
