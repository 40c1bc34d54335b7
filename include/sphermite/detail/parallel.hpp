#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <exception>
#include <functional>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

namespace sphermite::detail {

/// Calls `task(i)` for each i below `count` on `threads` threads (0: all cores), and rethrows the first
/// exception. `progress` gets the finished share, and only ever on the calling thread.
inline void parallelFor(std::size_t count, unsigned threads, const std::function<void(std::size_t)>& task,
                        const std::function<void(double)>& progress = {}) {
    std::atomic<std::size_t> next = 0;
    std::exception_ptr failure;
    std::mutex failureMutex;
    const auto work = [&](bool reports) {
        try {
            for (std::size_t i = next++; i < count; i = next++) {
                task(i);
                if (reports && progress) {
                    progress(double(i + 1) / double(count));
                }
            }
        } catch (...) {
            next = count;
            const std::lock_guard lock(failureMutex);
            failure = failure ? failure : std::current_exception();
        }
    };
    const std::size_t wanted =
        std::min<std::size_t>(count, threads != 0 ? threads : std::thread::hardware_concurrency());
    std::vector<std::thread> helpers;
    helpers.reserve(wanted);
    for (std::size_t i = 1; i < wanted; ++i) {
        try {
            helpers.emplace_back(work, false);
        } catch (const std::system_error&) {
            break; // The threads that did start share the work.
        }
    }
    work(true);
    for (std::thread& helper : helpers) {
        helper.join();
    }
    if (failure) {
        std::rethrow_exception(failure);
    }
}

} // namespace sphermite::detail
