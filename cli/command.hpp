// A thin layer over CLI11, which is slow to compile and so is included by command.cpp alone.
#pragma once

#include "read/input_file.hpp"
#include "read/messages.hpp"
#include "read/names.hpp"

#include <functional>
#include <memory>
#include <optional>

namespace CLI {
class App;
}

namespace sphermite::cli {

using namespace toolkit;
using toolkit::FileError;

// Each of these throws `UsageError`, saying what was expected.
double parseNumber(const std::string& text, double low = -1e30, double high = 1e30);
int parseInteger(const std::string& text, int low, int high);
std::vector<std::string> splitList(const std::string& text, char separator, std::size_t count,
                                   const std::string& form);
glm::dvec3 parseTriple(const std::string& text);
std::size_t indexOfWord(const std::string& text, const std::vector<std::string>& words);

std::string joinWords(const std::vector<std::string>& words, const std::string& separator);

class Command {
public:
    using Reader = std::function<void(const std::string&)>;

    explicit Command(CLI::App* app) : app_(app) {}

    /// `run` is called after all of the command line has been read. Without one, it needs a subcommand of its
    /// own.
    Command subcommand(const std::string& name, const std::string& help, const std::string& example,
                       std::function<void()> run);

    /// The heading of the flags that follow.
    void group(const std::string& heading) { group_ = heading; }

    /// A name with no dash is a positional argument.
    void option(const std::string& name, const std::string& form, const std::string& help, const Reader& read,
                bool required = false);
    /// `read` gets each use in turn.
    void repeatable(const std::string& name, const std::string& form, const std::string& help,
                    const Reader& read);
    void flag(const std::string& name, const std::string& help, const std::function<void()>& set);
    void flag(const std::string& name, const std::string& help, bool& target);
    void path(const std::string& name, const std::string& form, const std::string& help, Path& target,
              bool required = false);
    void input(const std::string& name, const std::string& form, const std::string& help, InputFile& target,
               bool required = false);
    /// One or more positional files.
    void paths(const std::string& name, const std::string& help, std::vector<Path>& target);
    void word(const std::string& name, const std::string& help, const std::vector<std::string>& words,
              std::string& target);
    void exclude(const std::string& first, const std::string& second);

    template <class Target>
    void number(const std::string& name, const std::string& form, const std::string& help, Target& target,
                double low = -1e30, double high = 1e30) {
        option(name, form, help,
               [&target, low, high](const std::string& text) { target = parseNumber(text, low, high); });
    }

    template <class Target>
    void integer(const std::string& name, const std::string& form, const std::string& help, Target& target,
                 int low, int high) {
        option(name, form, help,
               [&target, low, high](const std::string& text) { target = parseInteger(text, low, high); });
    }

    template <class Value, class Target>
    void choice(const std::string& name, const std::string& help, const Names<Value>& names, Target& target) {
        const std::vector<std::string> words = wordsOf(names);
        option(name, joinWords(words, "|"), help, [&target, names, words](const std::string& text) {
            target = names[indexOfWord(text, words)].second;
        });
    }

private:
    CLI::App* app_;
    std::string group_ = "Options";
};

/// Reads arguments into the flags that `define` adds, for a caller that is no shell. Throws `UsageError`.
void readFlags(std::vector<std::string> arguments, const std::function<void(Command&)>& define);

/// Lets `define` add the subcommands, runs the one that the arguments name, and returns the exit status.
int runCommandLine(int argc, const char* const* argv, const std::function<void(Command&)>& define);

} // namespace sphermite::cli
