// The rows that several of the tables have.
#pragma once

#include "options/names.hpp"
#include "options/option.hpp"

namespace sphermite::toolkit::rows {

using Rows = std::vector<Option>;

inline Rows operator+(Rows first, const Rows& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

inline std::vector<std::string> operator+(std::vector<std::string> first,
                                          const std::vector<std::string>& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

/// A flag that is off unless it is given.
inline Option switchOn(const std::string& name, const std::string& help) {
    return {name, type::flag(), help, "0"};
}

inline Option output(const OptionType& type, const std::string& help) {
    return {.name = "output", .type = type, .help = help, .isRequired = true};
}

inline std::vector<std::string> cubeFilters() {
    return {"hermite", "bicubic", "fast-bicubic", "bilinear", "nearest"};
}

/// How to read SH in a file of their own.
Rows model();
/// How to read a volume's numbers.
Rows volume();
Option layer();
/// Size, background, direction and device.
Rows canvas(int maxEdge);
/// Refuses a name that promises another format.
Option pictureOutput();

} // namespace sphermite::toolkit::rows
