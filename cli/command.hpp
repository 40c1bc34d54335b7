// Binds the toolkit's options to CLI11, which is slow to compile and so is included by command.cpp alone.
#pragma once

#include "options/settings.hpp"
#include "read/formats.hpp"

#include <functional>

namespace sphermite::cli {

using namespace toolkit;
using toolkit::FileError;

/// The files that a command line names without a flag.
struct Positional {
    enum class Count { One, OneOrNone, OneOrMore };

    std::string name;
    std::string help;
    Count count = Count::One;
};

struct Invocation {
    Settings settings;
    std::vector<Path> files;

    /// The first of the files. It is empty if there is none.
    Input input() const { return files.empty() ? Input{} : Input{files.front()}; }
};

/// It has either `run` or `subcommands`.
struct Command {
    std::string name;
    std::string help;
    std::string example;
    std::optional<Positional> positional = std::nullopt;
    /// Null for none.
    const OptionTable& (*options)() = nullptr;
    void (*run)(const Invocation&) = nullptr;
    std::vector<Command> subcommands = {};
};

/// Runs the command that the arguments name, and returns the exit status.
int runCommandLine(int argc, const char* const* argv, const std::vector<Command>& commands);

} // namespace sphermite::cli
