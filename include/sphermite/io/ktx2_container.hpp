// The KTX 2.0 container, whatever its texels mean.
#pragma once

#include <sphermite/detail/compiled.hpp>
#include <sphermite/detail/failure.hpp>
#include <sphermite/io/file_replacement.hpp>
#include <sphermite/io/ktx2_metadata.hpp>

#include <functional>

#include <sphermite/detail/hide_macros.inc>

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

/// As the header has it: a size is 0 along an axis that the texture does not have.
struct Ktx2Texture {
    std::uint32_t format, typeSize, channels, width, height, depth, layers;
    /// SNORM, and not SFLOAT.
    bool normalized = false;
    std::uint32_t faces = 1;
};

/// The basic data format descriptor of linear, signed channels.
SPHERMITE_LAZY SPHERMITE_COLD std::vector<std::uint32_t> formatDescriptor(const Ktx2Texture& texture) {
    const std::uint32_t bits = 8 * texture.typeSize;
    constexpr std::uint32_t version = 2, rgbsdaModel = 1, linearTransfer = 1, alpha = 15;
    const std::uint32_t qualifiers = texture.normalized ? 0x40 : 0xc0;
    const std::uint32_t one =
        texture.normalized ? (1U << (bits - 1)) - 1 : std::bit_cast<std::uint32_t>(1.0F);
    const std::uint32_t minusOne = texture.normalized ? 0 - one : std::bit_cast<std::uint32_t>(-1.0F);
    const std::uint32_t blockSize = 24 + 16 * texture.channels;
    std::vector<std::uint32_t> words{4 + blockSize,
                                     0,
                                     version | blockSize << 16,
                                     rgbsdaModel | linearTransfer << 16,
                                     0,
                                     texture.channels * texture.typeSize,
                                     0};
    for (std::uint32_t channel = 0; channel < texture.channels; ++channel) {
        words.insert(words.end(), {channel * bits | (bits - 1) << 16 |
                                       (qualifiers | (channel == 3 ? alpha : channel)) << 24,
                                   0, minusOne, one});
    }
    return words;
}

SPHERMITE_LAZY SPHERMITE_COLD std::string packKeyValues(const KeyValues& pairs) {
    std::string packed;
    for (const auto& [key, value] : pairs) {
        const auto size = std::bit_cast<std::array<char, 4>>(std::uint32_t(key.size() + value.size() + 2));
        packed.append(size.data(), size.size()).append(key).append(1, '\0').append(value).append(1, '\0');
        packed.resize((packed.size() + 3) / 4 * 4);
    }
    return packed;
}

SPHERMITE_LAZY SPHERMITE_COLD KeyValues unpackKeyValues(std::string_view packed) {
    KeyValues pairs;
    while (packed.size() >= 4) {
        std::uint32_t size = 0;
        std::memcpy(&size, packed.data(), 4);
        const std::string_view pair = packed.substr(4, size);
        const std::size_t keyEnd = pair.find('\0');
        if (pair.size() != size || keyEnd == std::string_view::npos) {
            fail<FileError>("is corrupt: its key-value data is malformed");
        }
        std::string_view value = pair.substr(keyEnd + 1);
        value.remove_suffix(value.ends_with('\0') ? 1 : 0);
        pairs[std::string(pair.substr(0, keyEnd))] = value;
        packed.remove_prefix(std::min(packed.size(), 4 + (pair.size() + 3) / 4 * 4));
    }
    return pairs;
}

inline constexpr std::uint32_t maxKeyValueBytes = 64 << 20;

using ByteSink = std::function<void(std::span<const std::byte>)>;

SPHERMITE_LAZY SPHERMITE_COLD void emitTexture(const Ktx2Texture& texture, const KeyValues& pairs,
                                               Levels plain, const WriteOptions& options,
                                               const ByteSink& write) {
    static_assert(std::endian::native == std::endian::little, "KTX2 is little-endian");
    const std::vector<std::uint32_t> descriptor = formatDescriptor(texture);
    const std::string keyValues = packKeyValues(pairs);
    if (keyValues.size() > maxKeyValueBytes) {
        fail("a file may have at most 64 MiB of attributes");
    }
    std::vector<std::vector<std::byte>> packed(options.codec ? plain.size() : 0);
    for (std::size_t level = 0; level < packed.size(); ++level) {
        packed[level] = options.codec->compress(plain[level], options.codec->level);
    }
    const Levels levels = options.codec ? Levels(packed) : plain;
    std::vector<Ktx2Level> index(levels.size());
    const auto descriptorOffset = std::uint32_t(sizeof(Ktx2Header) + index.size() * sizeof(Ktx2Level));
    Ktx2Header header{{},
                      texture.format,
                      texture.typeSize,
                      texture.width,
                      texture.height,
                      texture.depth,
                      texture.layers,
                      texture.faces,
                      std::uint32_t(index.size()),
                      options.codec ? options.codec->scheme : 0,
                      descriptorOffset,
                      descriptor[0],
                      descriptorOffset + descriptor[0],
                      std::uint32_t(keyValues.size()),
                      0,
                      0};
    ktx2Identifier.copy(header.identifier.data(), header.identifier.size());

    // The coarsest level comes first, and unless it is compressed each starts at a multiple of the texel size
    // and of 4.
    const std::uint64_t alignment = options.codec ? 1 : std::max(4U, texture.typeSize * texture.channels);
    std::uint64_t end = header.keyValueOffset + header.keyValueSize;
    std::uint64_t written = end;
    for (std::size_t level = index.size(); level-- > 0;) {
        index[level] = {(end + alignment - 1) / alignment * alignment, levels[level].size(),
                        plain[level].size()};
        end = index[level].offset + index[level].size;
    }
    write(std::as_bytes(std::span(&header, 1)));
    write(std::as_bytes(std::span(index)));
    write(std::as_bytes(std::span(descriptor)));
    write(std::as_bytes(std::span(keyValues)));
    for (std::size_t level = index.size(); level-- > 0;) {
        write(std::vector<std::byte>(index[level].offset - written));
        write(levels[level]);
        written = index[level].offset + index[level].size;
    }
}

SPHERMITE_LAZY ByteSink appendingTo(std::vector<std::byte>& bytes) {
    return [&bytes](std::span<const std::byte> part) { bytes.insert(bytes.end(), part.begin(), part.end()); };
}

/// Random access to a file of known size, which checks a range before anything is allocated for it.
struct ByteSource {
    std::uint64_t size;
    std::function<void(std::uint64_t offset, void* out, std::size_t bytes)> copy;

    void require(std::uint64_t offset, std::uint64_t bytes) const {
        if (offset > size || bytes > size - offset) {
            fail<FileError>("is cut short: it has ", size, " bytes, and needs ", bytes, " from offset ",
                            offset);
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

SPHERMITE_LAZY ByteSource memorySource(std::span<const std::byte> bytes) {
    return {bytes.size(), [bytes](std::uint64_t offset, void* out, std::size_t size) {
                std::memcpy(out, &bytes[offset], size);
            }};
}

/// Returns `parse(source)`, and puts the file's name before any error.
template <class Parse>
auto parseFile(const std::filesystem::path& path, const Parse& parse) {
    return explainingFailure<FileError, FileError>(path.string() + ": ", [&] {
        std::error_code failure;
        const std::uint64_t size = std::filesystem::file_size(path, failure);
        std::ifstream in(path, std::ios::binary);
        if (failure || !in) {
            fail<FileError>("cannot be opened: ", (failure ? failure.message() : std::strerror(errno)));
        }
        const auto copy = [&](std::uint64_t offset, void* out, std::size_t bytes) {
            if (!in.seekg(std::streamoff(offset)).read(static_cast<char*>(out), std::streamsize(bytes))) {
                fail<FileError>("cannot be read to its end");
            }
        };
        return parse(ByteSource{size, copy});
    });
}

/// All that comes before the texels.
struct Ktx2Front {
    Ktx2Header header;
    KeyValues pairs;
};

SPHERMITE_LAZY Ktx2Front readFront(const ByteSource& source) {
    const auto start = source.read<char>(0, std::min<std::uint64_t>(source.size, ktx2Identifier.size()));
    if (start.empty() || !ktx2Identifier.starts_with(std::string_view(start.data(), start.size()))) {
        fail<FileError>(start.empty() ? "is empty" : "is not a KTX2 file");
    }
    const Ktx2Header header = source.read<Ktx2Header>(0, 1).front();
    if (header.keyValueSize > maxKeyValueBytes) {
        fail<FileError>("is too large: it has more than 64 MiB of key-value data");
    }
    const auto packed = source.read<char>(header.keyValueOffset, header.keyValueSize);
    Ktx2Front front{header, unpackKeyValues({packed.data(), packed.size()})};
    requireKnownVersion(front.pairs);
    source.require(header.descriptorOffset, header.descriptorSize);
    return front;
}

/// Null for a file that is not compressed.
SPHERMITE_LAZY const Codec* codecFor(const Ktx2Header& header, const ReadOptions& options) {
    for (const Codec& codec : options.codecs) {
        if (codec.scheme == header.supercompression) {
            return &codec;
        }
    }
    if (header.supercompression == 2 || header.supercompression == 3) {
        const char* name = header.supercompression == 2 ? "zstd" : "zlib";
        fail<FileError>("is compressed with ", name, ": include <sphermite/io/", name, ".hpp>, and add ",
                        name, "Codec() to the options' codecs");
    }
    if (header.supercompression != 0) {
        fail<FileError>("has the supercompression scheme ", header.supercompression,
                        ", and only zstd and zlib can be read");
    }
    return nullptr;
}

/// `sizeOf(level)` is what each level must take.
SPHERMITE_LAZY std::vector<std::vector<std::byte>>
readLevels(const ByteSource& source, const Ktx2Header& header,
           const std::function<std::uint64_t(std::size_t)>& sizeOf, const ReadOptions& options) {
    const Codec* codec = codecFor(header, options);
    const auto index = source.read<Ktx2Level>(sizeof header, header.levels);
    std::uint64_t total = 0;
    for (std::size_t level = 0; level < index.size(); ++level) {
        total += sizeOf(level);
        if (total > options.maxBytes) {
            fail<FileError>("is too large: its texels take more than the limit of ", options.maxBytes,
                            " bytes");
        }
        if (index[level].uncompressedSize != sizeOf(level) ||
            (codec == nullptr && index[level].size != sizeOf(level))) {
            fail<FileError>("is corrupt: the length of level ", level, " does not fit its size");
        }
        source.require(index[level].offset, index[level].size);
    }
    std::vector<std::vector<std::byte>> levels(index.size());
    for (std::size_t level = 0; level < index.size(); ++level) {
        levels[level] = source.read<std::byte>(index[level].offset, index[level].size);
        if (codec != nullptr) {
            levels[level] = codec->expand(levels[level], sizeOf(level));
        }
        if (levels[level].size() != sizeOf(level)) {
            fail<FileError>("is corrupt: level ", level, " cannot be decompressed");
        }
    }
    return levels;
}

} // namespace detail
} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
