#include "read/table_file.hpp"

#include <sphermite/io/grid_ktx2.hpp>
#include <sphermite/io/ktx2.hpp>
#include <sphermite/io/ktx2_container.hpp>

#if !defined(SPHERMITE_WITHOUT_ZLIB)
#include <sphermite/io/zlib.hpp>
#endif
#if !defined(SPHERMITE_WITHOUT_ZSTD)
#include <sphermite/io/zstd.hpp>
#endif

namespace sphermite::toolkit {
namespace {

[[maybe_unused]] constexpr std::uint32_t zstdScheme = 2, zlibScheme = 3;

template <std::uint32_t Scheme, class Setting>
std::vector<std::byte> refuseCodec(std::span<const std::byte> /*bytes*/, Setting /*setting*/) {
    throw sphermite::FileError("needs compression, and " +
                               leftOutOfBuild(Scheme == zstdScheme ? "libzstd-dev" : "zlib1g-dev"));
}

template <std::uint32_t Scheme>
constexpr Codec leftOutCodec{Scheme, 0, refuseCodec<Scheme, int>, refuseCodec<Scheme, std::size_t>};

#if defined(SPHERMITE_WITHOUT_ZSTD)
Codec zstdCodec() {
    return leftOutCodec<zstdScheme>;
}
#endif

#if defined(SPHERMITE_WITHOUT_ZLIB)
Codec zlibCodec() {
    return leftOutCodec<zlibScheme>;
}
#endif

} // namespace

bool declaresKtx2(std::string_view start) {
    return start.starts_with("\xabKTX");
}

TableFile readTableFile(const InputFile& file, const ReadHints& /*hints*/) {
    const auto bytes = std::as_bytes(std::span(file.whole(std::size_t(1) << 40)));
    try {
        if (detail::describesGrid(detail::readFront(detail::memorySource(bytes)).pairs)) {
            return decodeKtx2<GridFile>(bytes, withAllCodecs());
        }
        return decodeKtx2<MapFile>(bytes, withAllCodecs());
    } catch (const sphermite::FileError& error) {
        throw FileError(file.path(), error.what());
    }
}

void writeTableFile(const Path& path, const TableFile& table, const std::string& compression) {
    std::visit([&](const auto& file) { writeKtx2(path, file, compressedWith(compression)); }, table);
}

ReadOptions withAllCodecs() {
    return {.codecs = {zstdCodec(), zlibCodec()}};
}

WriteOptions compressedWith(const std::string& name) {
    return {name == "zstd" ? zstdCodec() : name == "zlib" ? std::optional(zlibCodec()) : std::nullopt};
}

} // namespace sphermite::toolkit
