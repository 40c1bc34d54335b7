// Grids as KTX 2.0 textures of one to three dimensions. docs/file-format.md is the spec.
#pragma once

#include <sphermite/detail/compiled.hpp>
#include <sphermite/detail/failure.hpp>
#include <sphermite/detail/finite.hpp>
#include <sphermite/io/grid_file.hpp>

#include <concepts>
#include <filesystem>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {
namespace detail {

SPHERMITE_HEAVY std::vector<std::byte> encodeGrid(const GridFile& file, const WriteOptions& options);
SPHERMITE_HEAVY GridFile decodeGrid(std::span<const std::byte> bytes, const ReadOptions& options);
SPHERMITE_HEAVY void writeGrid(const std::filesystem::path& path, const GridFile& file,
                               const WriteOptions& options);
SPHERMITE_HEAVY GridFile readGrid(const std::filesystem::path& path, const ReadOptions& options);

} // namespace detail

// These four are templates so that braces still mean a `MapFile`.

template <std::same_as<GridFile> File>
std::vector<std::byte> encodeKtx2(const File& file, const WriteOptions& options = {}) {
    return detail::encodeGrid(file, options);
}

/// Throws `FileError` for a cut, corrupt, newer or oversized file, before any large allocation.
template <std::same_as<GridFile> File>
File decodeKtx2(std::span<const std::byte> bytes, const ReadOptions& options = {}) {
    return detail::decodeGrid(bytes, options);
}

/// Writes a temporary file and renames it, so a failure leaves any earlier file as it was.
template <std::same_as<GridFile> File>
void writeKtx2(const std::filesystem::path& path, const File& file, const WriteOptions& options = {}) {
    detail::writeGrid(path, file, options);
}

/// As `decodeKtx2`; the error names the file.
template <std::same_as<GridFile> File>
File readKtx2(const std::filesystem::path& path, const ReadOptions& options = {}) {
    return detail::readGrid(path, options);
}

/// Whether a file holds a grid, and not a map. It reads no texels, and throws `FileError` if it is
/// neither.
SPHERMITE_HEAVY bool holdsGrid(const std::filesystem::path& path);

// Other names for the four above.

SPHERMITE_LAZY std::vector<std::byte> encodeGridKtx2(const GridFile& file, const WriteOptions& options = {}) {
    return encodeKtx2(file, options);
}

SPHERMITE_LAZY GridFile decodeGridKtx2(std::span<const std::byte> bytes, const ReadOptions& options) {
    return decodeKtx2<GridFile>(bytes, options);
}

SPHERMITE_LAZY GridFile decodeGridKtx2(std::span<const std::byte> bytes,
                                       std::uint64_t maxBytes = defaultMapByteLimit) {
    return decodeKtx2<GridFile>(bytes, {.maxBytes = maxBytes});
}

SPHERMITE_LAZY void writeGridKtx2(const std::filesystem::path& path, const GridFile& file,
                                  const WriteOptions& options = {}) {
    writeKtx2(path, file, options);
}

SPHERMITE_LAZY GridFile readGridKtx2(const std::filesystem::path& path, const ReadOptions& options) {
    return readKtx2<GridFile>(path, options);
}

SPHERMITE_LAZY GridFile readGridKtx2(const std::filesystem::path& path,
                                     std::uint64_t maxBytes = defaultMapByteLimit) {
    return readKtx2<GridFile>(path, {.maxBytes = maxBytes});
}

} // namespace sphermite

#if defined(SPHERMITE_DEFINE_HEAVY)
#include <sphermite/io/ktx2_container.hpp>

namespace sphermite::detail {

SPHERMITE_LAZY std::string axisKey(std::size_t axis) {
    return std::string("sphermite.") + "xyz"[axis];
}

/// Both ends, or with uneven spacing every node.
SPHERMITE_LAZY std::vector<double> coordinatesOf(const GridAxis& axis) {
    std::vector<double> coordinates;
    for (int node = 0; node <= axis.cells(); node += axis.isRegular() ? axis.cells() : 1) {
        coordinates.push_back(axis.node(node));
    }
    return coordinates;
}

SPHERMITE_LAZY std::string checksumOf(const GridFile& file) {
    std::vector<double> numbers{file.settings.encoding.scale, file.settings.encoding.offset,
                                file.settings.steepness};
    for (const GridAxis& axis : file.axes) {
        for (const double coordinate : coordinatesOf(axis)) {
            numbers.push_back(coordinate);
        }
    }
    return checksumOf(numbers, {&file.texels, 1});
}

SPHERMITE_LAZY Ktx2Texture textureOf(const GridFile& file) {
    const glm::uvec3 size = file.extent();
    return {file.vulkanFormat(),
            std::uint32_t(file.bytesPerNumber),
            std::uint32_t(file.components()),
            size.x,
            file.axes.size() > 1 ? size.y : 0,
            file.axes.size() > 2 ? size.z : 0,
            0,
            file.storage == GridStorage::Packed};
}

SPHERMITE_LAZY void emitKtx2(const GridFile& file, const WriteOptions& options, const ByteSink& write) {
    if (file.texels.size() != texelBytes(file)) {
        fail("a GridFile needs as many texels as its axes and its format give");
    }
    KeyValues pairs = commonKeys(file.layout, checksumOf(file), file.attributes);
    const auto append = [&](const std::string& key, auto number) {
        std::string& text = pairs[key];
        text.append(text.empty() ? "" : " ").append(numberText(number));
    };
    append("sphermite.order", file.order);
    append("sphermite.scale", file.settings.encoding.scale);
    append("sphermite.offset", file.settings.encoding.offset);
    append("sphermite.steepness", file.settings.steepness);
    pairs["sphermite.storage"] = storageNames[std::size_t(file.storage)];
    pairs["sphermite.outside"] = outsideNames[std::size_t(file.settings.outside)];
    for (std::size_t axis = 0; axis < file.axes.size(); ++axis) {
        append("sphermite.cells", file.axes[axis].cells());
        for (const double coordinate : coordinatesOf(file.axes[axis])) {
            append(axisKey(axis), coordinate);
        }
    }
    emitTexture(textureOf(file), pairs, {&file.texels, 1}, options, write);
}

template <class Enum>
Enum choiceAt(const KeyValues& pairs, const std::string& key, std::span<const std::string_view> names) {
    const std::string name = nameAt(pairs, key);
    const auto found = std::find(names.begin(), names.end(), name);
    if (found == names.end()) {
        fail<FileError>("has ", key, " \"", name, "\", which this release does not know");
    }
    return Enum(found - names.begin());
}

/// Everything but the texels.
SPHERMITE_LAZY GridFile interpretGrid(const Ktx2Front& front) {
    const KeyValues& pairs = front.pairs;
    if (!describesGrid(pairs)) {
        fail<FileError>("holds a map on the sphere, and not a grid");
    }
    const auto number = [&](const std::string& key) { return numbersAt<double>(pairs, key).front(); };
    GridFile file{.layout = nameAt(pairs, "sphermite.layout"),
                  .order = numbersAt<int>(pairs, "sphermite.order").front(),
                  .storage = choiceAt<GridStorage>(pairs, "sphermite.storage", storageNames),
                  .bytesPerNumber = front.header.typeSize == 2 ? 2 : 4,
                  .settings = {{number("sphermite.scale"), number("sphermite.offset")},
                               number("sphermite.steepness"),
                               choiceAt<Outside>(pairs, "sphermite.outside", outsideNames)}};
    file.attributes = attributesOf(pairs);
    const std::vector<int> cells = numbersAt<int>(pairs, "sphermite.cells");
    if (cells.size() > 3 || !isNormal(file.settings.encoding.scale)) {
        fail<FileError>("is corrupt: it has more than 3 axes, or a scale of zero");
    }
    for (std::size_t axis = 0; axis < cells.size(); ++axis) {
        std::vector<double> coordinates = numbersAt<double>(pairs, axisKey(axis));
        file.axes.push_back(coordinates.size() == 2 ? GridAxis(coordinates[0], coordinates[1], cells[axis])
                                                    : GridAxis(std::move(coordinates)));
    }
    return file;
}

SPHERMITE_LAZY GridFile parseGridKtx2(const ByteSource& source, const ReadOptions& options) {
    const Ktx2Front front = readFront(source);
    std::size_t bytes = 0;
    GridFile file = explainingFailure<std::invalid_argument, FileError>("is corrupt: ", [&] {
        GridFile described = interpretGrid(front);
        bytes = texelBytes(described);
        return described;
    });
    const Ktx2Header& header = front.header;
    const Ktx2Texture texture = textureOf(file);
    if (std::array{header.format, header.typeSize, header.width, header.height, header.depth, header.layers,
                   header.faces, header.levels} != std::array{texture.format, texture.typeSize, texture.width,
                                                              texture.height, texture.depth, 0U, 1U, 1U}) {
        fail<FileError>(
            "is corrupt: its header does not describe the texture that its cells and its storage need");
    }
    file.texels = std::move(readLevels(
                                source, header, [&](std::size_t) { return bytes; }, options)
                                .front());
    requireChecksum(front.pairs, checksumOf(file));
    return file;
}

SPHERMITE_HEAVY std::vector<std::byte> encodeGrid(const GridFile& file, const WriteOptions& options) {
    std::vector<std::byte> bytes;
    emitKtx2(file, options, appendingTo(bytes));
    return bytes;
}

SPHERMITE_HEAVY GridFile decodeGrid(std::span<const std::byte> bytes, const ReadOptions& options) {
    return parseGridKtx2(memorySource(bytes), options);
}

SPHERMITE_HEAVY void writeGrid(const std::filesystem::path& path, const GridFile& file,
                               const WriteOptions& options) {
    FileReplacement out(path);
    emitKtx2(file, options, [&](std::span<const std::byte> part) { out.write(part); });
    out.commit();
}

SPHERMITE_HEAVY GridFile readGrid(const std::filesystem::path& path, const ReadOptions& options) {
    return parseFile(path, [&](const ByteSource& source) { return parseGridKtx2(source, options); });
}

} // namespace sphermite::detail

namespace sphermite {

SPHERMITE_HEAVY bool holdsGrid(const std::filesystem::path& path) {
    return detail::parseFile(path, [](const detail::ByteSource& source) {
        return detail::describesGrid(detail::readFront(source).pairs);
    });
}

} // namespace sphermite
#endif

#include <sphermite/detail/restore_macros.inc>
