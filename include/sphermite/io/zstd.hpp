// Zstandard for KTX2 files, as `ktx deflate --zstd` writes it. Link libzstd.
#pragma once

#include <sphermite/detail/failure.hpp>
#include <sphermite/io/codec.hpp>

#include <zstd.h>

#include <memory>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {
namespace detail {

inline std::vector<std::byte> compressZstd(std::span<const std::byte> plain, int level) {
    std::vector<std::byte> packed(ZSTD_compressBound(plain.size()));
    const std::size_t size = ZSTD_compress(packed.data(), packed.size(), plain.data(), plain.size(), level);
    if (ZSTD_isError(size) != 0) {
        fail<std::runtime_error>("zstd failed: ", ZSTD_getErrorName(size));
    }
    packed.resize(size);
    return packed;
}

inline std::vector<std::byte> expandZstd(std::span<const std::byte> packed, std::size_t expected) {
    const std::unique_ptr<ZSTD_DCtx, std::size_t (*)(ZSTD_DCtx*)> context(ZSTD_createDCtx(), ZSTD_freeDCtx);
    std::vector<std::byte> plain;
    ZSTD_inBuffer in{packed.data(), packed.size(), 0};
    ZSTD_outBuffer out{nullptr, 0, 0};
    while (context && (out.pos < out.size || growOutput(plain, expected))) {
        out = {plain.data(), plain.size(), out.pos};
        const std::size_t missing = ZSTD_decompressStream(context.get(), &out, &in);
        if (missing == 0 && in.pos == in.size) {
            plain.resize(out.pos);
            return plain;
        }
        if (ZSTD_isError(missing) != 0 || (in.pos == in.size && out.pos < out.size)) {
            break;
        }
    }
    return {};
}

} // namespace detail

/// `level` runs from 1 to 22.
constexpr Codec zstdCodec(int level = 9) noexcept {
    return {2, level, detail::compressZstd, detail::expandZstd};
}

} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
