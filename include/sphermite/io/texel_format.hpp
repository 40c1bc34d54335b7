// The VkFormat numbers that KTX2 files carry, so that the library needs no Vulkan header.
#pragma once

#include <cstdint>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

inline constexpr std::uint32_t r16Sfloat = 76, r16g16Snorm = 78, r16g16Sfloat = 83, r16g16b16a16Sfloat = 97;
inline constexpr std::uint32_t r32Sfloat = 100, r32g32Sfloat = 103, r32g32b32a32Sfloat = 109, r64Sfloat = 112;

/// For 1, 2 or 4 components of 2 or 4 bytes, or for one of 8.
constexpr std::uint32_t floatFormat(int components, int bytesPerNumber) noexcept {
    if (bytesPerNumber == 8) {
        return r64Sfloat;
    }
    if (bytesPerNumber == 2) {
        return components == 4 ? r16g16b16a16Sfloat : components == 2 ? r16g16Sfloat : r16Sfloat;
    }
    return components == 4 ? r32g32b32a32Sfloat : components == 2 ? r32g32Sfloat : r32Sfloat;
}

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
