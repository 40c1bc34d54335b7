// What a map adds to a KTX2 texture: key-value pairs of text.
#pragma once

#include <sphermite/io/map_file.hpp>

#include <charconv>

namespace sphermite {

/// The version that this release writes, and the newest that it reads.
inline constexpr int mapFormatVersion = 1;

namespace detail {

using KeyValues = std::map<std::string, std::string>;

inline constexpr std::string_view attributePrefix = "sphermite.attribute.";

/// The shortest text that reads back as the same number, in any locale.
template <class Number>
std::string numberText(Number number) {
    std::array<char, 32> text{};
    return {text.data(), std::to_chars(text.data(), text.data() + text.size(), number).ptr};
}

/// Fletcher's two running sums modulo 2^64, over the bits of each scale and offset and then the texels'
/// 16-bit words.
inline std::string checksumOf(const MapFile& file) {
    std::uint64_t sum = 0;
    std::uint64_t sumOfSums = 0;
    for (const Encoding& encoding : file.encodings) {
        sumOfSums += sum += std::bit_cast<std::uint64_t>(encoding.scale);
        sumOfSums += sum += std::bit_cast<std::uint64_t>(encoding.offset);
    }
    for (const std::vector<std::byte>& level : file.levels) {
        for (std::size_t i = 0; i + 1 < level.size(); i += 2) {
            sumOfSums += sum += std::uint64_t(level[i]) | std::uint64_t(level[i + 1]) << 8;
        }
    }
    return numberText(sum) + " " + numberText(sumOfSums);
}

inline KeyValues describeMap(const MapFile& file) {
    KeyValues pairs{{"KTXwriter", "Sphermite"},
                    {"sphermite.version", numberText(mapFormatVersion)},
                    {"sphermite.layout", file.layout},
                    {"sphermite.filter", file.filter},
                    {"sphermite.resolution", numberText(file.resolution)},
                    {"sphermite.symmetry", file.symmetry == Symmetry::Even ? "even" : "none"},
                    {"sphermite.checksum", checksumOf(file)}};
    for (const Encoding& encoding : file.encodings) {
        const char* space = &encoding == file.encodings.data() ? "" : " ";
        pairs["sphermite.scale"] += space + numberText(encoding.scale);
        pairs["sphermite.offset"] += space + numberText(encoding.offset);
    }
    for (const auto& [name, text] : file.attributes) {
        if (name.find('\0') != std::string::npos) {
            throw std::invalid_argument("an attribute's name may not hold a zero byte");
        }
        pairs[std::string(attributePrefix) + name] = text;
    }
    return pairs;
}

inline const std::string& textAt(const KeyValues& pairs, const std::string& key) {
    const auto found = pairs.find(key);
    if (found == pairs.end()) {
        throw MapFileError(key == "sphermite.version"
                               ? "is a KTX2 texture, but no Sphermite map: it lacks the key " + key
                               : "is corrupt: it lacks the key " + key);
    }
    return found->second;
}

/// One or more finite numbers, a space apart.
template <class Number>
std::vector<Number> numbersAt(const KeyValues& pairs, const std::string& key) {
    const std::string& text = textAt(pairs, key);
    std::vector<Number> numbers;
    for (const char *next = text.data(), *end = next + text.size();; ++next) {
        const auto [stop, error] = std::from_chars(next, end, numbers.emplace_back());
        if (error != std::errc() ||
            !(std::abs(double(numbers.back())) <= double(std::numeric_limits<float>::max())) ||
            (stop != end && *stop != ' ')) {
            throw MapFileError("is corrupt: " + key + " is not a list of numbers");
        }
        next = stop;
        if (next == end) {
            return numbers;
        }
    }
}

/// Names go into messages, so they must be short and printable.
inline std::string nameAt(const KeyValues& pairs, const std::string& key) {
    const std::string& name = textAt(pairs, key);
    if (name.empty() || name.size() > 32 ||
        name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-") != std::string::npos) {
        throw MapFileError("is corrupt: " + key + " is not a name");
    }
    return name;
}

/// Everything but the shape and the texels.
inline MapFile interpretMap(const KeyValues& pairs) {
    const int version = numbersAt<int>(pairs, "sphermite.version").front();
    if (version > mapFormatVersion) {
        throw MapFileError("has format version " + numberText(version) + ", which is newer than the " +
                           numberText(mapFormatVersion) + " that this release reads: update Sphermite");
    }
    const std::string symmetry = nameAt(pairs, "sphermite.symmetry");
    const auto scales = numbersAt<double>(pairs, "sphermite.scale");
    const auto offsets = numbersAt<double>(pairs, "sphermite.offset");
    if (version < 1 || scales.size() != offsets.size() || (symmetry != "even" && symmetry != "none")) {
        throw MapFileError("is corrupt: its version, symmetry or number of scales is invalid");
    }
    MapFile file{nameAt(pairs, "sphermite.layout"), nameAt(pairs, "sphermite.filter"),
                 numbersAt<int>(pairs, "sphermite.resolution").front(),
                 symmetry == "even" ? Symmetry::Even : Symmetry::None};
    for (std::size_t channel = 0; channel < scales.size(); ++channel) {
        file.encodings.push_back({scales[channel], offsets[channel]});
    }
    for (const auto& [key, text] : pairs) {
        if (key.starts_with(attributePrefix)) {
            file.attributes[key.substr(attributePrefix.size())] = text;
        }
    }
    return file;
}

} // namespace detail
} // namespace sphermite
