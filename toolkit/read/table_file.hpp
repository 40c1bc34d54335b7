// Maps and grids in KTX2, with every codec.
#pragma once

#include "read/input_file.hpp"
#include "read/read_options.hpp"

#include <sphermite/io/grid_file.hpp>

#include <string>
#include <variant>

namespace sphermite::toolkit {

using TableFile = std::variant<MapFile, GridFile>;

bool declaresKtx2(std::string_view start);
TableFile readTableFile(const InputFile& file, const ReadHints& hints = {});
/// `compression` is as for `compressedWith`.
void writeTableFile(const Path& path, const TableFile& table, const std::string& compression);

ReadOptions withAllCodecs();

/// For "zstd", "zlib" or "none".
WriteOptions compressedWith(const std::string& name);

} // namespace sphermite::toolkit
