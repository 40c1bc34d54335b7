#pragma once

#include <sphermite/detail/checkpoint.hpp>
#include <sphermite/detail/compiled.hpp>
#include <sphermite/detail/failure.hpp>

#include <cstddef>
#include <functional>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

/// Calls `task(i)` for each i below `count` on `threads` threads (0: all cores), and rethrows the first
/// exception. `progress` gets the finished share, and only ever on the calling thread.
SPHERMITE_HEAVY void parallelFor(std::size_t count, unsigned threads,
                                 const std::function<void(std::size_t)>& task,
                                 const std::function<void(double)>& progress = {});

} // namespace sphermite::detail

#if defined(SPHERMITE_DEFINE_HEAVY)
#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>
#include <thread>
#include <vector>

namespace sphermite::detail {

SPHERMITE_HEAVY void parallelFor(std::size_t count, unsigned threads,
                                 const std::function<void(std::size_t)>& task,
                                 const std::function<void(double)>& progress) {
    std::atomic<std::size_t> next = 0;
    std::exception_ptr failure;
    std::mutex failureMutex;
    // Without exceptions nothing comes back from a failure.
    const auto attempt = [](const auto& action, [[maybe_unused]] const auto& recover) {
#if defined(SPHERMITE_HAS_EXCEPTIONS)
        try {
            action();
        } catch (...) {
            recover();
        }
#else
        action();
#endif
    };
    const auto work = [&](bool reports) {
        attempt(
            [&] {
                for (std::size_t i = next++; i < count; i = next++) {
                    checkpoint();
                    task(i);
                    if (reports && progress) {
                        progress(double(i + 1) / double(count));
                    }
                }
            },
            [&] {
                next = count;
                const std::lock_guard lock(failureMutex);
                failure = failure ? failure : std::current_exception();
            });
    };
    std::size_t wanted =
        std::min<std::size_t>(count, threads != 0 ? threads : std::thread::hardware_concurrency());
    std::vector<std::thread> helpers;
    helpers.reserve(wanted);
    while (helpers.size() + 1 < wanted) {
        // If the system has no more threads to give, those that did start share the work.
        attempt([&] { helpers.emplace_back(work, false); }, [&] { wanted = 0; });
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
#endif

#include <sphermite/detail/restore_macros.inc>
