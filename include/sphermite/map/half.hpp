#pragma once

#include <bit>
#include <cstdint>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

/// An IEEE binary16 number, for storage only: the bits of an RGBA16F texture.
struct Half {
    std::uint16_t bits = 0;

    Half() = default;

    /// Rounds to nearest, ties to even.
    explicit Half(float value) noexcept {
        constexpr std::uint32_t infinity = 0x7f800000, overflow = 0x47800000, smallestNormal = 0x38800000;
        const auto all = std::bit_cast<std::uint32_t>(value);
        const std::uint32_t magnitude = all & 0x7fffffffU;
        std::uint32_t rounded = 0;
        if (magnitude >= overflow) {
            rounded = magnitude > infinity ? 0x7e00 : 0x7c00;
        } else if (magnitude < smallestNormal) {
            // Floats next to 0.5 are 2^-24 apart, as subnormal halves are: the addition does the rounding.
            rounded = std::bit_cast<std::uint32_t>(std::bit_cast<float>(magnitude) + 0.5F) - 0x3f000000;
        } else {
            rounded = (magnitude - exponentShift + 0xfff + ((magnitude >> 13) & 1)) >> 13;
        }
        bits = std::uint16_t(rounded | ((all >> 16) & 0x8000));
    }

    explicit Half(double value) noexcept : Half(float(value)) {}

    explicit operator float() const noexcept {
#if defined(__F16C__) && defined(__FLT16_MANT_DIG__)
        return float(std::bit_cast<_Float16>(bits));
#else
        const std::uint32_t magnitude = bits & 0x7fffU;
        const std::uint32_t widened = magnitude < 0x0400
                                          ? std::bit_cast<std::uint32_t>(float(magnitude) * 0x1p-24F)
                                      : magnitude < 0x7c00 ? (magnitude << 13) + exponentShift
                                                           : (magnitude << 13) + 2 * exponentShift;
        return std::bit_cast<float>(widened | (std::uint32_t(bits & 0x8000U) << 16));
#endif
    }

    explicit operator double() const noexcept { return double(float(*this)); }

private:
    static constexpr std::uint32_t exponentShift = std::uint32_t(127 - 15) << 23;
};

} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
