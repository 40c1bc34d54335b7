// Four floats in one SIMD register, on any processor whose compiler has vector types.
#pragma once

#include <sphermite/detail/lanes.hpp>
#include <sphermite/map/half.hpp>

#include <cstring>

#include <sphermite/detail/hide_macros.inc>

#if defined(__clang__) || (defined(__GNUC__) && __GNUC__ >= 12)
#define SPHERMITE_HAS_QUADS

namespace sphermite::detail {

using Quad [[gnu::vector_size(16)]] = float;
using IntQuad [[gnu::vector_size(16)]] = std::int32_t;

/// Lanes 0 to 3 are those of `a`, and 4 to 7 those of `b`.
template <int... Lane>
SPHERMITE_INLINE Quad lanesOf(Quad a, Quad b) noexcept {
    return __builtin_shufflevector(a, b, Lane...);
}

template <int Lane>
SPHERMITE_INLINE Quad spread(Quad a) noexcept {
    return lanesOf<Lane, Lane, Lane, Lane>(a, a);
}

SPHERMITE_INLINE Quad loadQuadOf(const float* numbers) noexcept {
    Quad quad;
    std::memcpy(&quad, numbers, sizeof quad);
    return quad;
}

/// For finite numbers, which are all that a table holds.
SPHERMITE_INLINE Quad loadQuadOf(const Half* numbers) noexcept {
    using Shorts [[gnu::vector_size(8)]] = std::int16_t;
    Shorts shorts;
    std::memcpy(&shorts, numbers, sizeof shorts);
    const IntQuad bits = __builtin_convertvector(shorts, IntQuad), magnitude = bits & 0x7fff;
    const Quad normal = std::bit_cast<Quad>((magnitude << 13) + ((127 - 15) << 23));
    const Quad subnormal = __builtin_convertvector(magnitude, Quad) * 0x1p-24F;
    return std::bit_cast<Quad>(std::bit_cast<IntQuad>(magnitude < 0x400 ? subnormal : normal) |
                               (bits & INT32_MIN));
}

} // namespace sphermite::detail
#endif

#include <sphermite/detail/restore_macros.inc>
