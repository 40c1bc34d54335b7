// Maps as KTX 2.0 array textures and cube maps. docs/file-format.md is the spec.
#pragma once

#include <sphermite/detail/compiled.hpp>
#include <sphermite/detail/failure.hpp>
#include <sphermite/io/map_file.hpp>

#include <concepts>
#include <filesystem>
#include <fstream> // Released programs get it from here.

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

SPHERMITE_HEAVY std::vector<std::byte> encodeKtx2(const MapFile& file, const WriteOptions& options = {});

/// Throws `FileError` for a cut, corrupt, newer or oversized file, before any large allocation.
SPHERMITE_HEAVY MapFile decodeKtx2(std::span<const std::byte> bytes, const ReadOptions& options);

SPHERMITE_LAZY MapFile decodeKtx2(std::span<const std::byte> bytes,
                                  std::uint64_t maxBytes = defaultMapByteLimit) {
    return decodeKtx2(bytes, ReadOptions{.maxBytes = maxBytes});
}

/// Writes a temporary file and renames it, so a failure leaves any earlier file as it was.
SPHERMITE_HEAVY void writeKtx2(const std::filesystem::path& path, const MapFile& file,
                               const WriteOptions& options = {});

/// As `decodeKtx2`; the error names the file.
SPHERMITE_HEAVY MapFile readKtx2(const std::filesystem::path& path, const ReadOptions& options);

SPHERMITE_LAZY MapFile readKtx2(const std::filesystem::path& path,
                                std::uint64_t maxBytes = defaultMapByteLimit) {
    return readKtx2(path, ReadOptions{.maxBytes = maxBytes});
}

// For code that names the kind of file, as it must for a `GridFile`.

template <std::same_as<MapFile> File>
File decodeKtx2(std::span<const std::byte> bytes, const ReadOptions& options = {}) {
    return decodeKtx2(bytes, options);
}

template <std::same_as<MapFile> File>
File readKtx2(const std::filesystem::path& path, const ReadOptions& options = {}) {
    return readKtx2(path, options);
}

} // namespace sphermite

#if defined(SPHERMITE_DEFINE_HEAVY)
#include <sphermite/io/ktx2_container.hpp>
#include <sphermite/layout/native_cube.hpp>

namespace sphermite::detail {

SPHERMITE_LAZY std::string checksumOf(const MapFile& file) {
    std::vector<double> numbers;
    for (const Encoding& encoding : file.encodings) {
        numbers.insert(numbers.end(), {encoding.scale, encoding.offset});
    }
    return checksumOf(numbers, file.levels);
}

SPHERMITE_LAZY SPHERMITE_COLD KeyValues describeMap(const MapFile& file) {
    KeyValues pairs = commonKeys(file.layout, checksumOf(file), file.attributes);
    pairs.insert({{"sphermite.filter", file.filter},
                  {"sphermite.resolution", numberText(file.resolution)},
                  {"sphermite.symmetry", file.symmetry == Symmetry::Even ? "even" : "none"}});
    for (const Encoding& encoding : file.encodings) {
        const char* space = &encoding == file.encodings.data() ? "" : " ";
        pairs["sphermite.scale"] += space + numberText(encoding.scale);
        pairs["sphermite.offset"] += space + numberText(encoding.offset);
    }
    return pairs;
}

/// Everything but the shape and the texels.
SPHERMITE_LAZY SPHERMITE_COLD MapFile interpretMap(const KeyValues& pairs) {
    if (describesGrid(pairs)) {
        fail<FileError>("holds a grid, and not a map on the sphere");
    }
    const std::string symmetry = nameAt(pairs, "sphermite.symmetry");
    const auto scales = numbersAt<double>(pairs, "sphermite.scale");
    const auto offsets = numbersAt<double>(pairs, "sphermite.offset");
    if (scales.size() != offsets.size() || (symmetry != "even" && symmetry != "none")) {
        fail<FileError>("is corrupt: its symmetry or number of scales is invalid");
    }
    MapFile file{nameAt(pairs, "sphermite.layout"), nameAt(pairs, "sphermite.filter"),
                 numbersAt<int>(pairs, "sphermite.resolution").front(),
                 symmetry == "even" ? Symmetry::Even : Symmetry::None};
    for (std::size_t channel = 0; channel < scales.size(); ++channel) {
        file.encodings.push_back({scales[channel], offsets[channel]});
    }
    file.attributes = attributesOf(pairs);
    return file;
}

/// A cube map counts its layers in whole cubes, and a single one is no array.
inline std::uint32_t facesInFile(const MapFile& file) noexcept {
    return file.layout == NativeCube::name ? 6 : 1;
}

SPHERMITE_LAZY void emitKtx2(const MapFile& file, const WriteOptions& options, const ByteSink& write) {
    if (file.levels.empty() || file.levels.size() > 16) {
        fail("a MapFile needs 1 to 16 levels");
    }
    for (std::size_t level = 0; level < file.levels.size(); ++level) {
        if (file.levels[level].size() != file.levelBytes(level) || file.levels[level].empty()) {
            fail("level ", level, " of a MapFile has ", file.levels[level].size(),
                 " bytes, and its shape gives ", file.levelBytes(level),
                 ": each level halves the width and the height, rounded down");
        }
    }
    const std::uint32_t faces = facesInFile(file), layers = std::uint32_t(file.layerCount()) / faces;
    if (faces == 6 && (file.shape.layers != 6 || file.shape.width != file.shape.height)) {
        fail("a MapFile of a native cube needs six square faces");
    }
    emitTexture({file.vulkanFormat(), std::uint32_t(file.bytesPerNumber),
                 std::uint32_t(file.shape.components), std::uint32_t(file.shape.width),
                 std::uint32_t(file.shape.height), 0, faces == 6 && layers == 1 ? 0 : layers, false, faces},
                describeMap(file), file.levels, options, write);
}

SPHERMITE_LAZY void adoptShape(const Ktx2Header& header, MapFile& file) {
    constexpr std::uint32_t maxEdge = 65536;
    constexpr std::uint32_t maxLayers = 1 << 24;
    if (std::max(header.width, header.height) > maxEdge || header.layers > maxLayers) {
        fail<FileError>("is too large: its header says ", header.width, " x ", header.height, " x ",
                        header.layers, " texels, and the limit is 65536 along an edge and 2^24 layers");
    }
    const std::uint32_t faces = facesInFile(file),
                        layers = faces == 6 ? 6 * std::max(header.layers, 1U) : header.layers;
    file.bytesPerNumber = header.typeSize == 2 || header.typeSize == 8 ? int(header.typeSize) : 4;
    file.shape = {int(header.width), int(header.height), int(layers / file.encodings.size()),
                  header.format == r16Sfloat || header.format == r32Sfloat || header.format == r64Sfloat ? 1
                                                                                                         : 4};
    if (header.format != file.vulkanFormat() || header.typeSize != std::uint32_t(file.bytesPerNumber)) {
        fail<FileError>("has the VkFormat ", header.format, " with type size ", header.typeSize,
                        ", which no map uses");
    }
    if (file.shape.numberCount() == 0 || file.layerCount() != layers || header.depth != 0 ||
        header.faces != faces || header.levels < 1 ||
        header.levels > std::uint32_t(std::bit_width(std::max(header.width, header.height)))) {
        fail<FileError>("is corrupt: its header does not describe ",
                        faces == 6 ? "a cube map" : "a 2D array texture",
                        " with the same layers for each channel");
    }
}

SPHERMITE_LAZY MapFile parseKtx2(const ByteSource& source, const ReadOptions& options) {
    const Ktx2Front front = readFront(source);
    MapFile file = interpretMap(front.pairs);
    adoptShape(front.header, file);
    file.levels = readLevels(
        source, front.header, [&](std::size_t level) { return file.levelBytes(level); }, options);
    requireChecksum(front.pairs, checksumOf(file));
    return file;
}

} // namespace sphermite::detail

namespace sphermite {

SPHERMITE_HEAVY std::vector<std::byte> encodeKtx2(const MapFile& file, const WriteOptions& options) {
    std::vector<std::byte> bytes;
    detail::emitKtx2(file, options, detail::appendingTo(bytes));
    return bytes;
}

SPHERMITE_HEAVY MapFile decodeKtx2(std::span<const std::byte> bytes, const ReadOptions& options) {
    return detail::parseKtx2(detail::memorySource(bytes), options);
}

SPHERMITE_HEAVY void writeKtx2(const std::filesystem::path& path, const MapFile& file,
                               const WriteOptions& options) {
    detail::FileReplacement out(path);
    detail::emitKtx2(file, options, [&](std::span<const std::byte> part) { out.write(part); });
    out.commit();
}

SPHERMITE_HEAVY MapFile readKtx2(const std::filesystem::path& path, const ReadOptions& options) {
    return detail::parseFile(
        path, [&](const detail::ByteSource& source) { return detail::parseKtx2(source, options); });
}

} // namespace sphermite
#endif

#include <sphermite/detail/restore_macros.inc>
