// Charts and filters are written once, over a `Real` that is a scalar or a SIMD batch. These are the scalar
// operations; detail/wide_lanes.hpp specialises `Lanes` for batches, so that scalar users never parse it.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>

// A batch passed through a call that was not inlined goes through memory, which costs more than the work.
// Under GCC's AddressSanitizer speed is lost anyway, and the inlined code takes minutes to compile.
#if defined(__GNUC__) && !defined(__SANITIZE_ADDRESS__)
#define SPHERMITE_INLINE [[gnu::always_inline]] inline
#define SPHERMITE_INLINE_LAMBDA __attribute__((always_inline))
#define SPHERMITE_FLATTEN [[gnu::flatten]]
#define SPHERMITE_PREFETCH(address) __builtin_prefetch(address)
#define SPHERMITE_UNROLL _Pragma("GCC unroll 16")
#else
#define SPHERMITE_INLINE inline
#define SPHERMITE_INLINE_LAMBDA
#define SPHERMITE_FLATTEN
#define SPHERMITE_PREFETCH(address) static_cast<void>(address)
#define SPHERMITE_UNROLL
#endif

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

template <class Real>
struct Lanes {
    using Scalar = Real;
    using Offsets = std::uint32_t;
    using Bits = std::uint32_t;

    static Real select(bool condition, Real yes, Real no) noexcept { return condition ? yes : no; }
    static Real abs(Real x) noexcept { return std::abs(x); }
    static Real sqrt(Real x) noexcept { return std::sqrt(x); }
    static Real max(Real a, Real b) noexcept { return a > b ? a : b; }
    static Real min(Real a, Real b) noexcept { return a < b ? a : b; }
    static Real floor(Real x) noexcept { return std::floor(x); }
    static Real exp(Real x) noexcept { return std::exp(x); }
    static bool any(bool condition) noexcept { return condition; }
    static Bits toBits(Real whole) noexcept { return static_cast<Bits>(whole); }
    static Real fromBits(Bits bits) noexcept { return Real(bits); }

    /// index / phi modulo 1, from -1/2 to 1/2. In fixed point the wrap-around is exact; the second term holds
    /// the constant's bits past the 64th.
    static Real goldenTurns(Real index) noexcept {
        const auto whole = static_cast<std::uint64_t>(static_cast<std::int64_t>(index));
        return Real(static_cast<std::int64_t>(whole * 0x9e3779b97f4a7c15U + (whole * 0xf39cc060U >> 32))) *
               Real(0x1p-64);
    }

    static Real copySign(Real magnitude, Real sign) noexcept { return std::copysign(magnitude, sign); }

    /// floor(x) held to [first, last], for first >= 0. NaN gives `first`.
    static Real floorWithin(Real x, int first, int last) noexcept {
        const Real raised = x > Real(first) ? x : Real(first);
        return Real(static_cast<int>(raised < Real(last) ? raised : Real(last)));
    }

    /// row * rowLength + column. The integer bound holds even where -ffast-math drops the NaN handling.
    static Offsets offsets(Real row, Real column, int rowLength, std::uint32_t last) noexcept {
        return std::min(static_cast<std::uint32_t>(static_cast<int>(row)) *
                                static_cast<std::uint32_t>(rowLength) +
                            static_cast<std::uint32_t>(static_cast<int>(column)),
                        last);
    }

    template <std::size_t Count, class Stored>
    SPHERMITE_INLINE static std::array<Real, Count> loadRow(const Stored* base, Offsets offset) noexcept {
        std::array<Real, Count> row;
        SPHERMITE_UNROLL
        for (std::size_t i = 0; i < Count; ++i) {
            row[i] = static_cast<Real>(base[offset + i]);
        }
        return row;
    }
};

/// A constant in every lane.
template <class Real, class Number>
SPHERMITE_INLINE constexpr Real splat(Number number) noexcept {
    return Real(static_cast<typename Lanes<Real>::Scalar>(number));
}

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
