// Lets a host stop long work.
#pragma once

#include <cstddef>
#include <vector>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

/// Long work calls this between its steps, on the thread that started it. A host such as Python sets it to a
/// function that throws once the user has asked to stop.
inline thread_local void (*threadsCheckpoint)() = nullptr;

inline void checkpoint() {
    if (threadsCheckpoint != nullptr) {
        threadsCheckpoint();
    }
}

/// For a loop of quick steps: a checkpoint at about every millionth.
inline void checkpointAt(std::size_t step) {
    if (step % (1 << 20) == 0) {
        checkpoint();
    }
}

/// `resize`, with checkpoints: the first touch of a gigabyte can take seconds. Without `fill` it adds zeros.
template <class Item, class... Fill>
void growInSteps(std::vector<Item>& items, std::size_t count, const Fill&... fill) {
    constexpr std::size_t step = (1 << 22) / sizeof(Item);
    items.reserve(count);
    while (items.size() + step < count) {
        items.resize(items.size() + step, fill...);
        checkpoint();
    }
    items.resize(count, fill...);
}

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
