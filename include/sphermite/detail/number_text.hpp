// Numbers as text and back, in any locale and with any standard library.
#pragma once

#include <sphermite/detail/compiled.hpp>
#include <sphermite/detail/finite.hpp>

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdlib>
#include <string>
#include <string_view>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

/// The shortest text that reads back as the same number.
template <class Number>
std::string numberText(Number number) {
    std::array<char, 32> text{};
    return {text.data(), std::to_chars(text.data(), text.data() + text.size(), number).ptr};
}

/// std::from_chars of a double, which libc++ lacks before version 20. strtod rounds as exactly, and depends
/// on the locale only for the decimal mark, so it gets the number without one: 1.25e3 as 125e1.
SPHERMITE_LAZY std::from_chars_result doubleFromCharsByStrtod(const char* first, const char* last,
                                                              double& number) {
    const char* next = first;
    const auto skip = [&](std::string_view any) {
        const bool found = next != last && any.find(*next) != std::string_view::npos;
        next += found ? 1 : 0;
        return found;
    };
    const auto skipWord = [&](std::string_view word) {
        const bool found =
            std::size_t(last - next) >= word.size() &&
            std::equal(word.begin(), word.end(), next, [](char a, char b) { return a == (b | ' '); });
        next += found ? word.size() : 0;
        return found;
    };
    constexpr std::string_view digits = "0123456789";
    std::string plain = skip("-") ? "-" : "";
    if (skipWord("infinity") || skipWord("inf") || skipWord("nan")) {
        number = std::strtod(std::string(first, next).c_str(), nullptr);
        return {next, std::errc()};
    }
    long long exponent = 0;
    while (skip(digits)) {
        plain += next[-1];
    }
    for (const bool hasFraction = skip("."); hasFraction && skip(digits); --exponent) {
        plain += next[-1];
    }
    if (plain.find_first_of(digits) == std::string::npos) {
        return {first, std::errc::invalid_argument};
    }
    const char* end = next;
    if (skip("eE")) {
        const int sign = skip("+-") && next[-1] == '-' ? -1 : 1;
        long long written = 0;
        for (; skip(digits); end = next) {
            written = std::min(10 * written + (next[-1] - '0'), 1LL << 50);
        }
        exponent += sign * written;
    }
    const double parsed = std::strtod((plain + 'e' + numberText(exponent)).c_str(), nullptr);
    if (!isFinite(parsed) ||
        (isWithin(parsed, 0) && plain.find_first_of(digits.substr(1)) != std::string::npos)) {
        return {end, std::errc::result_out_of_range};
    }
    number = parsed;
    return {end, std::errc()};
}

/// As std::from_chars.
template <class Number>
std::from_chars_result fromChars(const char* first, const char* last, Number& number) {
    if constexpr (requires { std::from_chars(first, last, number); }) {
        return std::from_chars(first, last, number);
    } else {
        return doubleFromCharsByStrtod(first, last, number);
    }
}

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
