// Grids whose dimension, order and storage are known only at run time.
#pragma once

#include "errors.hpp"

#include <sphermite/io/grid_file.hpp>

namespace sphermite::cli {

/// Coordinates that the grid does not have are ignored, and their slopes are zero.
using AnyGrid = std::function<GridSample<3, double>(const glm::dvec3&)>;

/// `path` is for messages.
AnyGrid openAnyGrid(const GridFile& file, const Path& path);

/// Throws for a KTX2 file that is damaged.
bool isGridFile(const Path& path);

GridFile readGridFile(const Path& path);

} // namespace sphermite::cli
