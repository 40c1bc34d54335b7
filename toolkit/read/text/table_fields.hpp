// The fields on one line of a table.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

namespace sphermite::toolkit {

std::string_view trim(std::string_view text, std::string_view padding = " \t\"'");

/// Every field, outside of double quotes and brackets.
std::vector<std::string_view> splitAt(std::string_view line, char separator);
/// Empty fields stay, except between blanks and at the ends, where spreadsheets leave them.
std::vector<std::string_view> split(std::string_view line, char separator);
/// Semicolons, bars and tabs outrank commas, which may then be decimal marks.
char separatorIn(std::string_view line);
/// By the line's own separator.
std::vector<std::string_view> splitFields(std::string_view line);

/// A table's numbers may have a decimal comma.
std::optional<double> parseField(std::string_view field);
bool marksVoid(std::string_view field);

} // namespace sphermite::toolkit
