#pragma once

#include "options/errors.hpp"

#include <string_view>

namespace sphermite::toolkit {

/// Brings UTF-8, UTF-16, UTF-32 or a legacy code page down to what a table of numbers needs: ASCII, with "\n"
/// line ends, plain spaces, quotes and minus signs, and '?' for any other character. Throws for binary data.
/// `keepsBytes` leaves the other characters of 8-bit text as they are, for file names.
std::string decodeText(std::string_view bytes, const Path& path, bool keepsBytes = false);

} // namespace sphermite::toolkit
