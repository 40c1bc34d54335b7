// Touching new memory page by page can take longer than the work that is done in it, and scattered lookups in
// a large table wait for the addresses of its pages.
#pragma once

#include <sphermite/detail/checkpoint.hpp>

#include <cstddef>
#include <memory>
#include <vector>

#if defined(__linux__)
#include <sys/mman.h>
#endif

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

inline constexpr std::size_t hugePageBytes = std::size_t(2) << 20;

/// Only a hint, for memory that has not been touched yet.
inline void preferHugePages([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t size) noexcept {
#if defined(MADV_HUGEPAGE)
    if (std::align(hugePageBytes, hugePageBytes, memory, size) != nullptr) {
        madvise(memory, size - size % hugePageBytes, MADV_HUGEPAGE);
    }
#endif
}

/// Not even zeros, so that the threads which fill it also share the wait for its pages.
template <class Number>
auto largeArray(std::size_t count) {
    // NOLINTNEXTLINE(modernize-avoid-c-arrays): a vector would fill it.
    std::unique_ptr<Number[]> numbers(new Number[count]);
    preferHugePages(numbers.get(), count * sizeof(Number));
    return numbers;
}

/// Zeros.
template <class Number>
std::vector<Number> largeVector(std::size_t count) {
    std::vector<Number> numbers;
    numbers.reserve(count);
    preferHugePages(numbers.data(), count * sizeof(Number));
    growInSteps(numbers, count);
    return numbers;
}

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
