// Maps as KTX 2.0 array textures. docs/file-format.md is the spec.
#pragma once

#include <sphermite/detail/file_replacement.hpp>
#include <sphermite/io/ktx2_metadata.hpp>

#include <functional>

namespace sphermite {
namespace detail {

inline constexpr std::string_view ktx2Identifier = "\xabKTX 20\xbb\r\n\x1a\n";

struct Ktx2Header {
    std::array<char, 12> identifier;
    std::uint32_t format, typeSize, width, height, depth, layers, faces, levels, supercompression;
    std::uint32_t descriptorOffset, descriptorSize, keyValueOffset, keyValueSize;
    std::uint64_t globalDataOffset, globalDataSize;
};
static_assert(sizeof(Ktx2Header) == 80);

struct Ktx2Level {
    std::uint64_t offset, size, uncompressedSize;
};

/// The basic data format descriptor of linear, signed floating-point channels.
inline std::vector<std::uint32_t> formatDescriptor(const MapFile& file) {
    const auto channels = std::uint32_t(file.shape.components);
    const auto bits = std::uint32_t(8 * file.bytesPerNumber);
    constexpr std::uint32_t version = 2, rgbsdaModel = 1, linearTransfer = 1, signedFloat = 0xc0, alpha = 15;
    const std::uint32_t blockSize = 24 + 16 * channels;
    std::vector<std::uint32_t> words{
        4 + blockSize,       0, version | blockSize << 16, rgbsdaModel | linearTransfer << 16, 0,
        channels * bits / 8, 0};
    for (std::uint32_t channel = 0; channel < channels; ++channel) {
        words.insert(
            words.end(),
            {channel * bits | (bits - 1) << 16 | (signedFloat | (channel == 3 ? alpha : channel)) << 24, 0,
             std::bit_cast<std::uint32_t>(-1.0F), std::bit_cast<std::uint32_t>(1.0F)});
    }
    return words;
}

inline std::string packKeyValues(const KeyValues& pairs) {
    std::string packed;
    for (const auto& [key, value] : pairs) {
        const auto size = std::bit_cast<std::array<char, 4>>(std::uint32_t(key.size() + value.size() + 2));
        packed.append(size.data(), size.size()).append(key).append(1, '\0').append(value).append(1, '\0');
        packed.resize((packed.size() + 3) / 4 * 4);
    }
    return packed;
}

inline KeyValues unpackKeyValues(std::string_view packed) {
    KeyValues pairs;
    while (packed.size() >= 4) {
        std::uint32_t size = 0;
        std::memcpy(&size, packed.data(), 4);
        const std::string_view pair = packed.substr(4, size);
        const std::size_t keyEnd = pair.find('\0');
        if (pair.size() != size || keyEnd == std::string_view::npos) {
            throw MapFileError("is corrupt: its key-value data is malformed");
        }
        std::string_view value = pair.substr(keyEnd + 1);
        value.remove_suffix(value.ends_with('\0') ? 1 : 0);
        pairs[std::string(pair.substr(0, keyEnd))] = value;
        packed.remove_prefix(std::min(packed.size(), 4 + (pair.size() + 3) / 4 * 4));
    }
    return pairs;
}

inline constexpr std::uint32_t maxKeyValueBytes = 64 << 20;

inline void emitKtx2(const MapFile& file, const std::function<void(std::span<const std::byte>)>& write) {
    static_assert(std::endian::native == std::endian::little, "KTX2 is little-endian");
    const std::vector<std::uint32_t> descriptor = formatDescriptor(file);
    const std::string keyValues = packKeyValues(describeMap(file));
    std::vector<Ktx2Level> index(file.levels.size());
    bool consistent = !index.empty() && index.size() <= 16 && keyValues.size() <= maxKeyValueBytes;
    const auto descriptorOffset = std::uint32_t(sizeof(Ktx2Header) + index.size() * sizeof(Ktx2Level));
    Ktx2Header header{{},
                      file.vulkanFormat(),
                      std::uint32_t(file.bytesPerNumber),
                      std::uint32_t(file.shape.width),
                      std::uint32_t(file.shape.height),
                      0,
                      std::uint32_t(file.layerCount()),
                      1,
                      std::uint32_t(index.size()),
                      0,
                      descriptorOffset,
                      descriptor[0],
                      descriptorOffset + descriptor[0],
                      std::uint32_t(keyValues.size()),
                      0,
                      0};
    ktx2Identifier.copy(header.identifier.data(), header.identifier.size());

    // The coarsest level comes first, and each starts at a multiple of the texel size and of 4.
    const auto alignment = std::uint64_t(std::max(4, file.bytesPerNumber * file.shape.components));
    std::uint64_t end = header.keyValueOffset + header.keyValueSize;
    std::uint64_t written = end;
    for (std::size_t level = index.size(); consistent && level-- > 0;) {
        consistent = file.levels[level].size() == file.levelBytes(level) && !file.levels[level].empty();
        index[level] = {(end + alignment - 1) / alignment * alignment, file.levelBytes(level),
                        file.levelBytes(level)};
        end = index[level].offset + index[level].size;
    }
    if (!consistent) {
        throw std::invalid_argument("a MapFile needs 1 to 16 levels of the sizes that its shape gives, and "
                                    "at most 64 MiB of attributes");
    }
    write(std::as_bytes(std::span(&header, 1)));
    write(std::as_bytes(std::span(index)));
    write(std::as_bytes(std::span(descriptor)));
    write(std::as_bytes(std::span(keyValues)));
    for (std::size_t level = index.size(); level-- > 0;) {
        write(std::vector<std::byte>(index[level].offset - written));
        write(file.levels[level]);
        written = index[level].offset + index[level].size;
    }
}

/// Random access to a file of known size, which checks a range before anything is allocated for it.
struct ByteSource {
    std::uint64_t size;
    std::function<void(std::uint64_t offset, void* out, std::size_t bytes)> copy;

    void require(std::uint64_t offset, std::uint64_t bytes) const {
        if (offset > size || bytes > size - offset) {
            throw MapFileError("is cut short: it has " + numberText(size) + " bytes, and needs " +
                               numberText(bytes) + " from offset " + numberText(offset));
        }
    }

    template <class Element>
    std::vector<Element> read(std::uint64_t offset, std::uint64_t count) const {
        require(offset, count * sizeof(Element));
        std::vector<Element> elements(count);
        if (count > 0) {
            copy(offset, elements.data(), count * sizeof(Element));
        }
        return elements;
    }
};

inline void adoptShape(const Ktx2Header& header, MapFile& file) {
    constexpr std::uint32_t maxEdge = 65536;
    constexpr std::uint32_t maxLayers = 1 << 24;
    if (header.supercompression != 0) {
        throw MapFileError("is supercompressed, which Sphermite does not read");
    }
    if (std::max(header.width, header.height) > maxEdge || header.layers > maxLayers) {
        throw MapFileError("is too large: its header says " + numberText(header.width) + " x " +
                           numberText(header.height) + " x " + numberText(header.layers) +
                           " texels, and the limit is 65536 along an edge and 2^24 layers");
    }
    file.bytesPerNumber = header.typeSize == 2 ? 2 : 4;
    file.shape = {int(header.width), int(header.height), int(header.layers / file.encodings.size()),
                  header.format == 76 || header.format == 100 ? 1 : 4};
    if (header.format != file.vulkanFormat() || header.typeSize != std::uint32_t(file.bytesPerNumber)) {
        throw MapFileError("has the VkFormat " + numberText(header.format) + " with type size " +
                           numberText(header.typeSize) + ", which no map uses");
    }
    if (file.shape.numberCount() == 0 || file.layerCount() != header.layers || header.depth != 0 ||
        header.faces != 1 || header.levels < 1 ||
        header.levels > std::uint32_t(std::bit_width(std::max(header.width, header.height)))) {
        throw MapFileError("is corrupt: its header does not describe a 2D array texture with the same layers "
                           "for each channel");
    }
}

inline MapFile parseKtx2(const ByteSource& source, std::uint64_t maxBytes) {
    const auto start = source.read<char>(0, std::min<std::uint64_t>(source.size, ktx2Identifier.size()));
    if (start.empty() || !ktx2Identifier.starts_with(std::string_view(start.data(), start.size()))) {
        throw MapFileError(start.empty() ? "is empty" : "is not a KTX2 file");
    }
    const Ktx2Header header = source.read<Ktx2Header>(0, 1).front();
    if (header.keyValueSize > maxKeyValueBytes) {
        throw MapFileError("is too large: it has more than 64 MiB of key-value data");
    }
    const auto packed = source.read<char>(header.keyValueOffset, header.keyValueSize);
    const KeyValues pairs = unpackKeyValues({packed.data(), packed.size()});
    MapFile file = interpretMap(pairs);
    adoptShape(header, file);
    source.require(header.descriptorOffset, header.descriptorSize);

    const auto index = source.read<Ktx2Level>(sizeof header, header.levels);
    std::uint64_t total = 0;
    for (std::size_t level = 0; level < index.size(); ++level) {
        total += file.levelBytes(level);
        if (total > maxBytes) {
            throw MapFileError("is too large: its texels take more than the limit of " +
                               numberText(maxBytes) + " bytes");
        }
        if (index[level].size != file.levelBytes(level) ||
            index[level].uncompressedSize != index[level].size) {
            throw MapFileError("is corrupt: the length of level " + numberText(level) +
                               " does not fit its size");
        }
        source.require(index[level].offset, index[level].size);
    }
    for (const Ktx2Level& level : index) {
        file.levels.push_back(source.read<std::byte>(level.offset, level.size));
    }
    if (const auto stored = pairs.find("sphermite.checksum");
        stored != pairs.end() && stored->second != checksumOf(file)) {
        throw MapFileError("is corrupt: its texels do not match its checksum");
    }
    return file;
}

} // namespace detail

inline constexpr std::uint64_t defaultMapByteLimit = std::uint64_t(16) << 30;

inline std::vector<std::byte> encodeKtx2(const MapFile& file) {
    std::vector<std::byte> bytes;
    detail::emitKtx2(
        file, [&](std::span<const std::byte> part) { bytes.insert(bytes.end(), part.begin(), part.end()); });
    return bytes;
}

/// Throws `MapFileError` for a cut, corrupt, newer or oversized file, before any large allocation.
inline MapFile decodeKtx2(std::span<const std::byte> bytes, std::uint64_t maxBytes = defaultMapByteLimit) {
    return detail::parseKtx2(
        {bytes.size(),
         [&](std::uint64_t offset, void* out, std::size_t size) { std::memcpy(out, &bytes[offset], size); }},
        maxBytes);
}

/// Writes a temporary file and renames it, so a failure leaves any earlier file as it was.
inline void writeKtx2(const std::filesystem::path& path, const MapFile& file) {
    detail::FileReplacement out(path);
    detail::emitKtx2(file, [&](std::span<const std::byte> part) { out.write(part); });
    out.commit();
}

/// As `decodeKtx2`; the error names the file.
inline MapFile readKtx2(const std::filesystem::path& path, std::uint64_t maxBytes = defaultMapByteLimit) {
    try {
        std::error_code failure;
        const std::uint64_t size = std::filesystem::file_size(path, failure);
        std::ifstream in(path, std::ios::binary);
        if (failure || !in) {
            throw MapFileError("cannot be opened: " + (failure ? failure.message() : std::strerror(errno)));
        }
        const auto copy = [&](std::uint64_t offset, void* out, std::size_t bytes) {
            if (!in.seekg(std::streamoff(offset)).read(static_cast<char*>(out), std::streamsize(bytes))) {
                throw MapFileError("cannot be read to its end");
            }
        };
        return detail::parseKtx2({size, copy}, maxBytes);
    } catch (const MapFileError& error) {
        throw MapFileError(path.string() + ": " + error.what());
    }
}

} // namespace sphermite
