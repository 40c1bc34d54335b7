// Errors, with or without exceptions. Many engines turn them off, and there a failure prints its message and
// ends the program, as the standard library's own do.
#pragma once

#include <array>
#include <cassert>
#include <concepts>
#include <cstdio>
#include <cstdlib>
#include <stdexcept>
#include <string>
#include <string_view>

#if defined(__cpp_exceptions) || defined(_CPPUNWIND)
#define SPHERMITE_HAS_EXCEPTIONS
#endif

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

/// With six digits, for a message.
inline std::string roundedText(double number) {
    std::array<char, 32> text{};
    std::snprintf(text.data(), text.size(), "%g", number);
    return text.data();
}

/// Text or a number. Joining strings at each place that can fail would be most of a small file's compile
/// time.
struct MessagePart {
    MessagePart(const char* given) noexcept : text(given) {}
    MessagePart(std::string_view given) noexcept : text(given) {}
    MessagePart(const std::string& given) noexcept : text(given) {}
    template <std::integral Integer>
    MessagePart(Integer given) noexcept
        : isNumber(true), isSigned(std::is_signed_v<Integer>),
          number(static_cast<unsigned long long>(given)) {}

    std::string_view text = {};
    bool isNumber = false;
    bool isSigned = false;
    unsigned long long number = 0;
};

template <class Error>
[[noreturn]] void failWith(std::initializer_list<MessagePart> parts) {
    std::string message;
    for (const MessagePart& part : parts) {
        std::array<char, 24> digits{};
        if (part.isNumber) {
            std::snprintf(digits.data(), digits.size(), part.isSigned ? "%lld" : "%llu", part.number);
        }
        message.append(part.text).append(digits.data());
    }
#if defined(SPHERMITE_HAS_EXCEPTIONS)
    throw Error(message);
#else
    std::fprintf(stderr, "sphermite: %s\n", Error(message).what());
    std::abort();
#endif
}

/// The message is all of `parts` in a row: text and whole numbers.
template <class Error = std::invalid_argument, class... Parts>
[[noreturn]] void fail(const Parts&... parts) {
    failWith<Error>({parts...});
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
