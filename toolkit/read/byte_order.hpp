#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

namespace sphermite::toolkit {

template <class Number>
Number loadNumber(const char* bytes, std::endian order = std::endian::little) {
    std::array<char, sizeof(Number)> copy{};
    std::memcpy(copy.data(), bytes, copy.size());
    if (order != std::endian::native) {
        std::reverse(copy.begin(), copy.end());
    }
    return std::bit_cast<Number>(copy);
}

/// For a table of loaders, chosen by a file's number type.
template <class Number>
double loadAsDouble(const char* bytes, std::endian order) {
    return double(loadNumber<Number>(bytes, order));
}

using NumberLoader = double (*)(const char*, std::endian);

} // namespace sphermite::toolkit
