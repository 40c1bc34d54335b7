// Checks for NaN and infinity that survive -ffast-math, under which the compiler assumes that there are none
// and drops both std::isfinite and comparisons that only NaN would fail. These compare the numbers' bits as
// integers.
#pragma once

#include <sphermite/types.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <limits>
#include <span>
#include <type_traits>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

/// Rises with the magnitude, up through infinity and then NaN.
template <class Real>
auto magnitudeBits(const Real& number) noexcept {
    std::conditional_t<sizeof(Real) == 4, std::uint32_t, std::uint64_t> bits = 0;
    std::memcpy(&bits, &number, sizeof bits);
    // Clang knows that bits which come from a float are not those of NaN, unless it loses sight of them.
    const volatile auto opaque = bits;
    return decltype(bits)(opaque << 1);
}

/// |number| <= limit, which is false for NaN.
template <class Real>
bool isWithin(const Real& number, std::type_identity_t<Real> limit) noexcept {
    return magnitudeBits(number) <= std::bit_cast<decltype(magnitudeBits(number))>(limit) << 1;
}

template <class Real>
bool isFinite(const Real& number) noexcept {
    return isWithin(number, std::numeric_limits<Real>::max());
}

inline bool isFinite(const Half& number) noexcept {
    constexpr std::uint16_t exponent = 0x7c00;
    return (number.bits & exponent) != exponent;
}

template <class Real>
bool isNan(const Real& number) noexcept {
    const auto infinity =
        ~(decltype(magnitudeBits(number))(-1) >> (8 * sizeof(Real) - std::numeric_limits<Real>::digits));
    return magnitudeBits(number) > infinity;
}

/// Finite, and neither zero nor so small that it may be flushed to zero.
template <class Real>
bool isNormal(const Real& number) noexcept {
    return isFinite(number) && !isWithin(number, std::numeric_limits<Real>::min());
}

template <class Real>
bool allWithin(std::span<const Real> numbers, std::type_identity_t<Real> limit) noexcept {
    bool within = true;
    for (const Real& number : numbers) {
        within = isWithin(number, limit) && within;
    }
    return within;
}

inline double largestSize(std::span<const double> numbers) noexcept {
    double largest = 0;
    for (const double number : numbers) {
        largest = std::max(largest, std::abs(number));
    }
    return largest;
}

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
