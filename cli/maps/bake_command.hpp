#pragma once

#include "maps/any_map.hpp"
#include "maps/bake_input.hpp"

namespace sphermite::cli {

struct BakeCommandOptions {
    InputOptions input;
    Path output;
    BakeRequest request;
};

void runBake(const BakeCommandOptions& options);

} // namespace sphermite::cli
