// SH coefficients as text. docs/tool.md lists the forms.
#pragma once

#include "read/number_table.hpp"
#include "read/read_options.hpp"

#include <sphermite/sh/convention.hpp>

#include <optional>

namespace sphermite::toolkit {

struct ShText {
    /// In the library's own convention.
    std::vector<sh::Expansion> channels;
    /// What the file was read as.
    sh::Convention basis;
};

/// With no `basis`, rows "l m C S" are geodesy and all else is MRtrix.
ShText interpretShText(NumberTable table, std::optional<sh::Convention> basis);

/// Reads the file, and says what was assumed.
ShText readShText(const InputFile& file, const ReadHints& hints);

/// For instance "even SH of degree 8".
std::string describe(const sh::Band& band);

} // namespace sphermite::toolkit
