// Touching new memory page by page takes a software device longer than drawing a picture in it.
#pragma once

#include <cstddef>
#include <memory>

#if defined(__linux__)
#include <sys/mman.h>
#endif

namespace sphermite::vulkan::detail {

inline constexpr std::size_t hugePageBytes = std::size_t(2) << 20;

/// Only a hint, for memory that has not been touched yet.
inline void preferHugePages([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t size) noexcept {
#if defined(MADV_HUGEPAGE)
    if (std::align(hugePageBytes, hugePageBytes, memory, size) != nullptr) {
        madvise(memory, size - size % hugePageBytes, MADV_HUGEPAGE);
    }
#endif
}

} // namespace sphermite::vulkan::detail
