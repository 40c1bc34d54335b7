#pragma once

#include "errors.hpp"

#include <sphermite/io/grid_file.hpp>

namespace sphermite::cli {

/// Prints "key: value" lines about a map, a volume or SH text.
void runInfo(const Path& input);

void printMapInfo(const MapFile& file, const Path& path);
void printGridInfo(const GridFile& file, const Path& path);

} // namespace sphermite::cli
