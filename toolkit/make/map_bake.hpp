// Any input to a map or a grid.
#pragma once

#include "make/grid_bake.hpp"

namespace sphermite::toolkit {

struct TableRequest {
    InputOptions input;
    BakeRequest request;
    GridRequest grid;
};

struct BakedTable {
    TableFile file;
    double largestError = 0;
    double rmsError = 0;
    /// 0 for a grid.
    double psnr = 0;
};

BakedTable bakeTable(const TableRequest& options);
/// The same for a function that is already open. `name` is for messages.
BakedTable bakeTable(const BakeInput& input, const BakeRequest& request, const Path& name);

} // namespace sphermite::toolkit
