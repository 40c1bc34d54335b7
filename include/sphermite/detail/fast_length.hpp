// The lengths that suit a Fourier transform.
#pragma once

#include <algorithm>
#include <initializer_list>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

/// The least multiple of 4 from `minimum` on with no prime factor above 5: the lengths that transform fast.
inline int fastRingLength(int minimum) {
    for (int length = (std::max(minimum, 1) + 3) / 4 * 4;; length += 4) {
        int rest = length;
        for (const int prime : {2, 3, 5}) {
            while (rest % prime == 0) {
                rest /= prime;
            }
        }
        if (rest == 1) {
            return length;
        }
    }
}

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
