// The subcommands. Their flags are in toolkit/options.
#pragma once

#include "command.hpp"

#include <iostream>

namespace sphermite::cli {

Command glyphsCommand();
Command bakeCommand();
Command renderCommand();
Command viewCommand();
Command sampleCommand();
Command infoCommand();
Command probeCommand();
Command shadersCommand();

/// What `info` prints for a map or a grid.
void printTableInfo(const TableFile& table, const Path& path);

} // namespace sphermite::cli
