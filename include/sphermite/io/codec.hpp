// Compression for KTX2 files. The library links no compressor itself: include io/zstd.hpp or io/zlib.hpp,
// link that library, and pass its codec to the functions that read and write.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

struct Codec {
    /// KTX2's supercompressionScheme: 2 for Zstandard, and 3 for zlib.
    std::uint32_t scheme;
    /// What `compress` gets: the higher, the smaller and the slower.
    int level;
    std::vector<std::byte> (*compress)(std::span<const std::byte> plain, int level);
    /// Returns nothing for damaged data, and may stop once it has more than `expected` bytes. A damaged
    /// header can claim any size, so memory should grow only as bytes come.
    std::vector<std::byte> (*expand)(std::span<const std::byte> packed, std::size_t expected);
};

namespace detail {

/// Makes room for more output, and returns false once it is longer than expected.
inline bool growOutput(std::vector<std::byte>& out, std::size_t expected) {
    const std::size_t size = out.size(), wanted = size < (1 << 20) ? 4 << 20 : 4 * size;
    out.resize(wanted < expected ? wanted : expected + 1);
    return out.size() > size;
}

} // namespace detail
} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
