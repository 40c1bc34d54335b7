// How much memory there is. Whatever may be large asks first, since the system would end the process without
// a word.
#pragma once

#include "options/errors.hpp"

namespace sphermite::toolkit {

/// In bytes: what the system could give now, within the limits of this process and of its control groups.
/// `root` is where /proc and /sys are.
double availableMemory(const Path& root = "/");

/// Throws unless so many more bytes are at hand. The message is "`what` would take ...", and then the advice.
void requireMemory(double bytes, const Path& path, const std::string& what, const std::string& advice = "");

} // namespace sphermite::toolkit
