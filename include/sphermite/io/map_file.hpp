// A map as a file holds it: of any layout, filter and format, and ready to upload. docs/file-format.md is the
// spec.
#pragma once

#include <sphermite/detail/failure.hpp>
#include <sphermite/detail/finite.hpp>
#include <sphermite/io/codec.hpp>
#include <sphermite/io/file_error.hpp>
#include <sphermite/io/texel_format.hpp>
#include <sphermite/map/mip_chain.hpp>

#include <cstring>
#include <map>
#include <optional>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

/// The version that this release writes, and the newest that it reads.
inline constexpr int mapFormatVersion = 1;

inline constexpr std::uint64_t defaultMapByteLimit = std::uint64_t(16) << 30;

struct ReadOptions {
    /// A compressed file needs its codec among these.
    std::vector<Codec> codecs = {};
    /// The most that the texels may take, once they are expanded.
    std::uint64_t maxBytes = defaultMapByteLimit;
};

struct WriteOptions {
    /// Without one, the texels are stored as they are.
    std::optional<Codec> codec = std::nullopt;
};

using MapFileError = FileError;

struct MapFile {
    std::string layout;
    std::string filter;
    int resolution = 0;
    Symmetry symmetry = Symmetry::None;
    /// Of one channel at level 0.
    TableShape shape{};
    /// 2 or 4, or 8 for a `LatLon`.
    int bytesPerNumber = 4;
    /// One for each channel.
    std::vector<Encoding> encodings = {};
    /// Finest first. Each holds layerCount() layers, tightly packed.
    std::vector<std::vector<std::byte>> levels = {};
    /// Any text of yours, kept as it is.
    std::map<std::string, std::string> attributes = {};

    std::size_t layerCount() const noexcept { return encodings.size() * std::size_t(shape.layers); }

    TableShape levelShape(std::size_t level) const noexcept {
        assert(level < 31);
        return {std::max(shape.width >> level, 1), std::max(shape.height >> level, 1), shape.layers,
                shape.components};
    }

    std::size_t levelBytes(std::size_t level) const noexcept {
        return levelShape(level).numberCount() * encodings.size() * std::size_t(bytesPerNumber);
    }

    /// The VkFormat: R16, R32, R64, R16G16B16A16 or R32G32B32A32, all SFLOAT.
    std::uint32_t vulkanFormat() const noexcept {
        return detail::floatFormat(shape.components, bytesPerNumber);
    }
};

namespace detail {

template <class Layout, class Filter, class Stored>
MapFile levelsToFile(std::span<const Map<Layout, Filter, Stored>> levels) {
    static_assert(sizeof(Stored) <= 4 || detail::abilitiesOf<Layout, Filter>.holdsDoubles,
                  "files hold float or Half, and double only for a LatLon: use convert first");
    const auto& base = levels.front();
    if constexpr (abilitiesOf<Layout, Filter>.isPlainTexture) {
        if (Layout(std::max(base.layout().resolution(), 1)) != base.layout()) {
            fail("a coarser level of a ", Layout::name, " is no map of its own: save its whole chain");
        }
    }
    MapFile file{std::string(Layout::name),
                 std::string(Filter::name),
                 base.layout().resolution(),
                 base.layout().symmetry(),
                 base.shape(),
                 sizeof(Stored),
                 {base.encodings().begin(), base.encodings().end()}};
    for (const auto& level : levels) {
        const auto bytes = std::as_bytes(level.numbers());
        file.levels.emplace_back(bytes.begin(), bytes.end());
    }
    return file;
}

inline bool isFinite(std::int16_t /*number*/) noexcept {
    return true;
}

template <class Stored, class InFile>
std::vector<Stored> unpackNumbers(std::span<const std::byte> bytes) {
    std::vector<Stored> numbers(bytes.size() / sizeof(InFile));
    for (std::size_t i = 0; i < numbers.size(); ++i) {
        InFile number;
        std::memcpy(static_cast<void*>(&number), &bytes[i * sizeof number], sizeof number);
        if (!isFinite(number)) {
            fail<FileError>("is corrupt: a texel is NaN or infinite");
        }
        numbers[i] = Stored(number);
    }
    return numbers;
}

template <class Layout, class Filter, class Stored>
std::vector<Map<Layout, Filter, Stored>> levelsFromFile(const MapFile& file, std::size_t count) {
    if (file.layout != Layout::name || file.filter != Filter::name) {
        fail<FileError>("holds a ", file.filter, " ", file.layout, " map, not a ", Filter::name, " ",
                        Layout::name, " one");
    }
    if (sizeof(Stored) < std::size_t(file.bytesPerNumber)) {
        fail<FileError>("holds ", 8 * file.bytesPerNumber, "-bit numbers: load them as ",
                        file.bytesPerNumber == 8 ? "double" : "float", ", and then use convert");
    }
    std::optional<Layout> layout = explainingFailure<std::invalid_argument, FileError>(
        "is corrupt: ", [&] { return Layout(file.resolution, file.symmetry); });
    std::vector<Map<Layout, Filter, Stored>> levels;
    for (std::size_t level = 0; level < count; ++level) {
        if (!layout || layout->template shape<Filter>() != file.levelShape(level) ||
            file.levels.at(level).size() != file.levelBytes(level)) {
            fail<FileError>("is corrupt: the size of level ", level,
                            " does not fit its layout and resolution");
        }
        if constexpr (sizeof(Stored) == 2) {
            levels.emplace_back(*layout, unpackNumbers<Stored, Half>(file.levels[level]), file.encodings);
        } else {
            levels.emplace_back(*layout,
                                (file.bytesPerNumber == 2 ? unpackNumbers<Stored, Half>
                                 : file.bytesPerNumber == 4
                                     ? unpackNumbers<Stored, float>
                                     : unpackNumbers<Stored, Stored>)(file.levels[level]),
                                file.encodings);
        }
        layout = layout->template coarser<Filter>();
    }
    return levels;
}

} // namespace detail

template <class Layout, class Filter, class Stored>
MapFile toFile(const Map<Layout, Filter, Stored>& map) {
    return detail::levelsToFile(std::span(&map, 1));
}

template <class Layout, class Filter, class Stored>
MapFile toFile(const MipChain<Layout, Filter, Stored>& chain) {
    return detail::levelsToFile(chain.levels());
}

/// Level 0. `Stored` may be wider than the file's numbers. Throws `FileError` for another layout or
/// filter.
template <class Layout, class Filter = typename Layout::DefaultFilter, class Stored = float>
Map<Layout, Filter, Stored> toMap(const MapFile& file) {
    return std::move(detail::levelsFromFile<Layout, Filter, Stored>(file, 1).front());
}

/// As many levels as the file has.
template <class Layout, class Filter = typename Layout::DefaultFilter, class Stored = float>
MipChain<Layout, Filter, Stored> toMipChain(const MapFile& file) {
    return MipChain<Layout, Filter, Stored>(
        detail::levelsFromFile<Layout, Filter, Stored>(file, file.levels.size()));
}

/// Another name for `toFile`.
template <class Layout, class Filter, class Stored>
MapFile toMapFile(const Map<Layout, Filter, Stored>& map) {
    return toFile(map);
}

template <class Layout, class Filter, class Stored>
MapFile toMapFile(const MipChain<Layout, Filter, Stored>& chain) {
    return toFile(chain);
}

} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
