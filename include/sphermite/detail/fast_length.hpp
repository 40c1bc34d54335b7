// The lengths that suit a Fourier transform.
#pragma once

#include <algorithm>
#include <initializer_list>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

/// Lengths with no prime factor above 5 transform fast.
inline bool hasOnlySmallFactors(std::size_t length) noexcept {
    for (const std::size_t prime : {2U, 3U, 5U}) {
        while (length > 1 && length % prime == 0) {
            length /= prime;
        }
    }
    return length <= 1;
}

/// The least such multiple of 4 from `minimum` on.
inline int fastRingLength(int minimum) noexcept {
    int length = (std::max(minimum, 1) + 3) / 4 * 4;
    while (!hasOnlySmallFactors(std::size_t(length))) {
        length += 4;
    }
    return length;
}

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
