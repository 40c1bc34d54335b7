// Cuts a flat shader file down to some of its functions.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace sphermite::toolkit {

/// The file's heading, the named functions and structs, and all that those use. The file may be in any of the
/// three languages, and must have a blank line between its definitions. Throws `UsageError` for a name that
/// it lacks.
std::string shaderSubset(std::string_view flatFile, const std::vector<std::string>& names);

} // namespace sphermite::toolkit
