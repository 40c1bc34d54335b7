// SH coefficients as text. docs/tool.md lists the forms.
#pragma once

#include "read/read_options.hpp"
#include "read/text/number_table.hpp"

#include <sphermite/sh/convention.hpp>

#include <map>
#include <optional>

namespace sphermite::toolkit {

struct ShText {
    /// In the library's own convention.
    std::vector<sh::Expansion> channels;
    /// What the file was read as.
    sh::Convention basis;
    /// A published model's name and constants.
    std::map<std::string, std::string> attributes = {};
};

/// With no `basis`, rows "l m C S" are geodesy and all else is MRtrix.
ShText interpretShText(NumberTable table, std::optional<sh::Convention> basis);

/// Reads the file, and says what was assumed.
ShText readShText(const InputFile& file, const ReadHints& hints);

// Published models. Each is the plain sum of its coefficients, in the normalisation that it declares.
bool declaresIcgem(std::string_view start);
ShText readIcgem(const InputFile& file, const ReadHints& hints);
bool declaresShadr(std::string_view start);
ShText readShadr(const InputFile& file, const ReadHints& hints);
bool declaresWmm(std::string_view start);
ShText readWmm(const InputFile& file, const ReadHints& hints);
bool declaresShc(std::string_view start);
ShText readShc(const InputFile& file, const ReadHints& hints);

/// For instance "even SH of degree 8".
std::string describe(const sh::Band& band);

} // namespace sphermite::toolkit
