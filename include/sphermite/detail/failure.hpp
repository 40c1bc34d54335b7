// Errors, with or without exceptions. Many engines turn them off, and there a failure prints its message and
// ends the program, as the standard library's own do.
#pragma once

#include <cstdio>
#include <cstdlib>
#include <stdexcept>
#include <string>

#if defined(__cpp_exceptions) || defined(_CPPUNWIND)
#define SPHERMITE_HAS_EXCEPTIONS
#endif

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

template <class Error = std::invalid_argument, class Message>
[[noreturn]] void fail(const Message& message) {
#if defined(SPHERMITE_HAS_EXCEPTIONS)
    throw Error(message);
#else
    std::fprintf(stderr, "sphermite: %s\n", Error(message).what());
    std::abort();
#endif
}

/// Returns `work()`. If that fails with `Caught`, it fails with `Error`, and `prefix` before the message.
template <class Caught, class Error, class Work>
auto explainingFailure([[maybe_unused]] const std::string& prefix, const Work& work) {
#if defined(SPHERMITE_HAS_EXCEPTIONS)
    try {
        return work();
    } catch (const Caught& error) {
        throw Error(prefix + error.what());
    }
#else
    return work();
#endif
}

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
