// What Sphermite adds to a KTX2 texture: key-value pairs of text.
#pragma once

#include <sphermite/detail/compiled.hpp>
#include <sphermite/detail/failure.hpp>
#include <sphermite/detail/finite.hpp>
#include <sphermite/detail/number_text.hpp>
#include <sphermite/io/map_file.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

namespace detail {

using KeyValues = std::map<std::string, std::string>;

inline constexpr std::string_view attributePrefix = "sphermite.attribute.";

using Levels = std::span<const std::vector<std::byte>>;

/// Fletcher's two running sums modulo 2^64, over the bits of each number and then the texels' 16-bit words.
SPHERMITE_LAZY std::string checksumOf(std::span<const double> numbers, Levels levels) {
    std::uint64_t sum = 0;
    std::uint64_t sumOfSums = 0;
    for (const double number : numbers) {
        sumOfSums += sum += std::bit_cast<std::uint64_t>(number);
    }
    for (const std::vector<std::byte>& level : levels) {
        for (std::size_t i = 0; i + 1 < level.size(); i += 2) {
            sumOfSums += sum += std::uint64_t(level[i]) | std::uint64_t(level[i + 1]) << 8;
        }
    }
    return numberText(sum) + " " + numberText(sumOfSums);
}

/// What maps and grids both have.
SPHERMITE_LAZY SPHERMITE_COLD KeyValues commonKeys(const std::string& layout, const std::string& checksum,
                                                   const KeyValues& attributes) {
    KeyValues pairs{{"KTXwriter", "Sphermite"},
                    {"sphermite.version", numberText(mapFormatVersion)},
                    {"sphermite.layout", layout},
                    {"sphermite.checksum", checksum}};
    for (const auto& [name, text] : attributes) {
        if (name.find('\0') != std::string::npos) {
            fail("an attribute's name may not hold a zero byte");
        }
        pairs[std::string(attributePrefix) + name] = text;
    }
    return pairs;
}

SPHERMITE_LAZY const std::string& textAt(const KeyValues& pairs, const std::string& key) {
    const auto found = pairs.find(key);
    if (found == pairs.end()) {
        fail<FileError>(key == "sphermite.version"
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
        const auto [stop, error] = fromChars(next, end, numbers.emplace_back());
        if (error != std::errc() ||
            !isWithin(double(numbers.back()), double(std::numeric_limits<float>::max())) ||
            (stop != end && *stop != ' ')) {
            fail<FileError>("is corrupt: ", key, " is not a list of numbers");
        }
        next = stop;
        if (next == end) {
            return numbers;
        }
    }
}

/// Names go into messages, so they must be short and printable.
SPHERMITE_LAZY std::string nameAt(const KeyValues& pairs, const std::string& key) {
    const std::string& name = textAt(pairs, key);
    if (name.empty() || name.size() > 32 ||
        name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-") != std::string::npos) {
        fail<FileError>("is corrupt: ", key, " is not a name");
    }
    return name;
}

SPHERMITE_LAZY void requireKnownVersion(const KeyValues& pairs) {
    const int version = numbersAt<int>(pairs, "sphermite.version").front();
    if (version > mapFormatVersion) {
        fail<FileError>("has format version ", version, ", which is newer than the ", mapFormatVersion,
                        " that this release reads: update Sphermite");
    }
    if (version < 1) {
        fail<FileError>("is corrupt: its version is invalid");
    }
}

SPHERMITE_LAZY void requireChecksum(const KeyValues& pairs, const std::string& checksum) {
    if (const auto stored = pairs.find("sphermite.checksum");
        stored != pairs.end() && stored->second != checksum) {
        fail<FileError>("is corrupt: its texels do not match its checksum");
    }
}

SPHERMITE_LAZY bool describesGrid(const KeyValues& pairs) {
    return pairs.contains("sphermite.cells");
}

SPHERMITE_LAZY KeyValues attributesOf(const KeyValues& pairs) {
    KeyValues attributes;
    for (const auto& [key, text] : pairs) {
        if (key.starts_with(attributePrefix)) {
            attributes[key.substr(attributePrefix.size())] = text;
        }
    }
    return attributes;
}

} // namespace detail
} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
