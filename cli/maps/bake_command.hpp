#pragma once

#include "grids/grid_bake.hpp"

namespace sphermite::cli {

struct BakeCommandOptions {
    InputOptions input;
    Path output;
    std::string compression = "none";
    BakeRequest request;
    GridRequest grid;
};

void runBake(const BakeCommandOptions& options);

} // namespace sphermite::cli
