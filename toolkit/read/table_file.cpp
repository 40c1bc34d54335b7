#include "read/table_file.hpp"

#include <sphermite/io/grid_ktx2.hpp>
#include <sphermite/io/ktx2.hpp>
#include <sphermite/io/ktx2_container.hpp>
#include <sphermite/io/zlib.hpp>
#include <sphermite/io/zstd.hpp>

namespace sphermite::toolkit {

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
