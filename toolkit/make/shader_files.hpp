// The shaders and their tables, for people who build no C++.
#pragma once

#include "options/settings.hpp"
#include "read/formats.hpp"

namespace sphermite::toolkit {

/// Writes them into a folder, which it makes if need be, and returns their paths. The settings are those of
/// `shadersOptions()`, and `input` may be empty.
std::vector<Path> writeShaders(const Path& folder, const Input& input, const Settings& settings);

} // namespace sphermite::toolkit
