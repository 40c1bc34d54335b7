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
    /// A grid has only the first two.
    MapError error;
};

BakedTable bakeTable(const TableRequest& options);
/// The same for a function that is already open. `name` is for messages.
BakedTable bakeTable(const BakeInput& input, const BakeRequest& request, const Path& name);

} // namespace sphermite::toolkit
