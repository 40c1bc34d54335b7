// The shaders for people who build no C++.
#pragma once

#include "options/errors.hpp"

namespace sphermite::toolkit {

/// Writes the flat GLSL, the HLSL and the WGSL into a folder, which it makes if need be. Returns their paths.
std::vector<Path> writeShaders(const Path& folder);

} // namespace sphermite::toolkit
