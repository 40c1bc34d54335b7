// zlib for KTX2 files, as `ktx deflate --zlib` writes it. Link libz.
#pragma once

#include <sphermite/detail/failure.hpp>
#include <sphermite/io/codec.hpp>

#include <zlib.h>

#include <algorithm>
#include <memory>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {
namespace detail {

/// Runs `step(stream, isLastInput)` until the stream ends. zlib counts in 32 bits, so it gets the data in
/// pieces. Returns nothing for an error, for input that is left over, or for output of more than `limit`
/// bytes.
template <class Step>
std::vector<std::byte> pumpZlib(z_stream& stream, std::span<const std::byte> in, std::size_t limit,
                                const Step& step) {
    constexpr std::size_t piece = 1 << 30;
    std::vector<std::byte> out;
    std::size_t filled = 0;
    for (int status = Z_OK; status == Z_OK && (filled < out.size() || growOutput(out, limit));) {
        const std::size_t offered = std::min(in.size(), piece), room = std::min(out.size() - filled, piece);
        stream.next_in = reinterpret_cast<Bytef*>(const_cast<std::byte*>(in.data()));
        stream.avail_in = uInt(offered);
        stream.next_out = reinterpret_cast<Bytef*>(out.data() + filled);
        stream.avail_out = uInt(room);
        status = step(&stream, offered == in.size());
        in = in.subspan(offered - stream.avail_in);
        filled += room - stream.avail_out;
        if (status == Z_STREAM_END && in.empty()) {
            out.resize(filled);
            return out;
        }
    }
    return {};
}

inline std::vector<std::byte> compressZlib(std::span<const std::byte> plain, int level) {
    z_stream stream{};
    if (deflateInit(&stream, level) != Z_OK) {
        fail("zlib cannot compress at level ", level, ": use 1 to 9");
    }
    const std::unique_ptr<z_stream, int (*)(z_stream*)> cleanup(&stream, deflateEnd);
    return pumpZlib(stream, plain, plain.size() + plain.size() / 8 + 64, [](z_stream* own, bool isLastInput) {
        return deflate(own, isLastInput ? Z_FINISH : Z_NO_FLUSH);
    });
}

inline std::vector<std::byte> expandZlib(std::span<const std::byte> packed, std::size_t expected) {
    z_stream stream{};
    if (inflateInit(&stream) != Z_OK) {
        fail<std::runtime_error>("zlib cannot start: out of memory");
    }
    const std::unique_ptr<z_stream, int (*)(z_stream*)> cleanup(&stream, inflateEnd);
    return pumpZlib(stream, packed, expected, [](z_stream* own, bool) { return inflate(own, Z_NO_FLUSH); });
}

} // namespace detail

/// `level` runs from 1 to 9.
constexpr Codec zlibCodec(int level = 6) noexcept {
    return {3, level, detail::compressZlib, detail::expandZlib};
}

} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
