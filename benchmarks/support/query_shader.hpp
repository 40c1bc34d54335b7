// The settings of queries.comp.
#pragma once

#include "program.hpp"

#include <sphermite/layout/cube_grid.hpp>
#include <sphermite/vulkan/method.hpp>

namespace sphermite::bench {

struct QueryShader {
    vulkan::Method method = vulkan::Method::Hermite;
    bool differences = false;
    bool fromBuffer = false;
    /// For `Method::Exact`, whose table is one row of `grid.side` texels.
    int degree = 8;
    CubeGrid grid = {};

    vulkan::detail::Constants constants() const {
        return {int(fromBuffer), grid.faces, int(method), int(differences),
                grid.resolution, grid.side,  degree,      method == vulkan::Method::Exact ? grid.side : 0};
    }
};

} // namespace sphermite::bench
