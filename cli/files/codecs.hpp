// The compression that the tool reads and writes in KTX2 files.
#pragma once

#include <sphermite/io/map_file.hpp>

#include <string>

namespace sphermite::cli {

ReadOptions withAllCodecs();

/// For "zstd", "zlib" or "none".
WriteOptions compressedWith(const std::string& name);

} // namespace sphermite::cli
