// The tables that shaders fetch from, beside a map's or a grid's own texels.
#pragma once

#include "read/formats.hpp"

namespace sphermite::toolkit {

struct ShaderTable {
    std::string name;
    /// What a shader must know beside the numbers. Each value is JSON.
    std::vector<std::pair<std::string, std::string>> facts;
    std::vector<float> numbers;
};

ShaderTable ggxAlbedoShaderTable();

/// For SH, their coefficients and their polynomial. For a Hermite cube or a grid, the bounds for its rays.
std::vector<ShaderTable> shaderTablesOf(const Input& input, const ReadHints& hints);

} // namespace sphermite::toolkit
