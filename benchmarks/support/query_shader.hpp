// The settings of queries.comp and cube_queries.comp.
#pragma once

#include "cube_queries_comp.hpp"
#include "program.hpp"
#include "queries_comp.hpp"

#include <sphermite/layout/cube_grid.hpp>
#include <sphermite/vulkan/method.hpp>

namespace sphermite::bench {

/// What a cube map holds, if the table is one. `LoopAlone` reads none, and shows what the benchmark itself
/// costs.
enum class CubeMap { None, Native, HeightAndNormal, LoopAlone };

struct QueryShader {
    vulkan::Method method = vulkan::Method::Hermite;
    bool differences = false;
    bool fromBuffer = false;
    /// For `Method::Exact`, whose table is one row of `grid.side` texels.
    int degree = 8;
    CubeGrid grid = {};
    CubeMap cubeMap = CubeMap::None;

    vulkan::detail::Spirv code() const {
        return cubeMap == CubeMap::None ? vulkan::detail::Spirv(spirv::queries_comp)
                                        : spirv::cube_queries_comp;
    }

    vulkan::detail::Constants constants() const {
        return {int(fromBuffer), grid.faces, int(method), int(differences),
                grid.resolution, grid.side,  degree,      method == vulkan::Method::Exact ? grid.side : 0,
                int(cubeMap)};
    }
};

} // namespace sphermite::bench
