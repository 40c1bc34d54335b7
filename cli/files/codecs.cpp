#include "files/codecs.hpp"

#include <sphermite/io/zlib.hpp>
#include <sphermite/io/zstd.hpp>

namespace sphermite::cli {

ReadOptions withAllCodecs() {
    return {.codecs = {zstdCodec(), zlibCodec()}};
}

WriteOptions compressedWith(const std::string& name) {
    return {name == "zstd" ? zstdCodec() : name == "zlib" ? std::optional(zlibCodec()) : std::nullopt};
}

} // namespace sphermite::cli
