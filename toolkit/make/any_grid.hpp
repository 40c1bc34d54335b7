// Grids whose dimension, order and storage are known only at run time.
#pragma once

#include "options/errors.hpp"

#include <sphermite/io/grid_file.hpp>

namespace sphermite::toolkit {

/// Coordinates that the grid does not have are ignored, and their slopes are zero. So are all without
/// `hasSlopes`.
using AnyGrid = std::function<GridSample<3, double>(const glm::dvec3&, bool hasSlopes)>;

/// It may refer to `file`. `path` is for messages.
AnyGrid openAnyGrid(const GridFile& file, const Path& path);

} // namespace sphermite::toolkit
