// Messages and help texts name options as the user of the front end at hand would type them.
#pragma once

#include <string>
#include <vector>

namespace sphermite::toolkit {

/// From an option's name in the table, and a value that may be empty.
using Spelling = std::string (*)(const std::string& option, const std::string& value);

/// A front end calls this once, before it uses anything else of the toolkit.
void setSpelling(Spelling spelling) noexcept;

/// For instance `--pixel-size 30` in the tool, and `pixel_size=30` in Python.
std::string spell(const std::string& option, const std::string& value = "");

/// For instance "--mips, --filter and --method".
std::string spellAll(const std::vector<std::string>& options);

std::string joinWords(const std::vector<std::string>& words, const std::string& separator);

} // namespace sphermite::toolkit
