#include "command.hpp"
#include "console.hpp"

#include <CLI/CLI.hpp>
#include <sphermite/detail/number_text.hpp>
#include <sphermite/detail/simd_level.hpp>

namespace sphermite::cli {

double parseNumber(const std::string& text, double low, double high) {
    double number = 0;
    const auto [end, error] =
        detail::fromChars(text.data() + (text.starts_with('+') ? 1 : 0), text.data() + text.size(), number);
    if (error != std::errc() || end != text.data() + text.size() || !(number >= low && number <= high)) {
        std::ostringstream message;
        message << "expected a number from " << low << " to " << high << ", not \"" << text << '"';
        throw UsageError(message.str());
    }
    return number;
}

int parseInteger(const std::string& text, int low, int high) {
    int number = 0;
    const auto [end, error] = detail::fromChars(text.data(), text.data() + text.size(), number);
    if (error != std::errc() || end != text.data() + text.size() || number < low || number > high) {
        throw UsageError("expected a whole number from " + std::to_string(low) + " to " +
                         std::to_string(high) + ", not \"" + text + '"');
    }
    return number;
}

std::vector<std::string> splitList(const std::string& text, char separator, std::size_t count,
                                   const std::string& form) {
    std::vector<std::string> parts(1);
    for (const char character : text) {
        if (character == separator) {
            parts.emplace_back();
        } else if (character != ' ') {
            parts.back() += character;
        }
    }
    if (parts.size() != count) {
        throw UsageError("expected " + form + ", not \"" + text + '"');
    }
    return parts;
}

glm::dvec3 parseTriple(const std::string& text) {
    const auto parts = splitList(text, ',', 3, "X,Y,Z");
    return {parseNumber(parts[0]), parseNumber(parts[1]), parseNumber(parts[2])};
}

std::string joinWords(const std::vector<std::string>& words, const std::string& separator) {
    std::string joined;
    for (const std::string& word : words) {
        joined.append(joined.empty() ? "" : separator).append(word);
    }
    return joined;
}

std::size_t indexOfWord(const std::string& text, const std::vector<std::string>& words) {
    const auto found = std::find(words.begin(), words.end(), text);
    if (found == words.end()) {
        throw UsageError("expected one of " + joinWords(words, ", ") + "; not \"" + text + '"');
    }
    return std::size_t(found - words.begin());
}

Command Command::subcommand(const std::string& name, const std::string& help, const std::string& example,
                            std::function<void()> run) {
    CLI::App* app = app_->add_subcommand(name, help)->footer("Example:\n  " + example);
    return Command(run ? app->callback(std::move(run)) : app->require_subcommand(1));
}

void Command::option(const std::string& name, const std::string& form, const std::string& help,
                     const Reader& read, bool required) {
    const auto readNamed = [name, read](const std::string& text) {
        try {
            read(text);
        } catch (const UsageError& error) {
            throw CLI::ValidationError(name, error.what());
        }
    };
    app_->add_option_function<std::string>(name, readNamed, help)
        ->type_name(form)
        ->required(required)
        ->group(group_)
        ->take_last();
}

void Command::repeatable(const std::string& name, const std::string& form, const std::string& help,
                         const Reader& read) {
    option(name, form, help, [app = app_, name, read](const std::string& /*last*/) {
        std::ranges::for_each(app->get_option(name)->results(), read);
    });
}

void Command::flag(const std::string& name, const std::string& help, const std::function<void()>& set) {
    app_->add_flag_callback(name, set, help)->group(group_);
}

void Command::flag(const std::string& name, const std::string& help, bool& target) {
    flag(name, help, [&target] { target = true; });
}

void Command::path(const std::string& name, const std::string& form, const std::string& help, Path& target,
                   bool required) {
    const auto read = [&target](const std::string& text) {
        if (text.empty()) {
            throw UsageError("expected a file name");
        }
        target = text;
    };
    option(name, form, help, read, required);
}

void Command::input(const std::string& name, const std::string& form, const std::string& help,
                    InputFile& target, bool required) {
    const auto read = [&target](const std::string& text) {
        if (text.empty()) {
            throw UsageError("expected a file name");
        }
        target = text;
    };
    option(name, form, help, read, required);
}

void Command::paths(const std::string& name, const std::string& help, std::vector<Path>& target) {
    const auto read = [&target](const std::vector<std::string>& names) {
        target.assign(names.begin(), names.end());
    };
    app_->add_option_function<std::vector<std::string>>(name, read, help)->type_name("")->required();
}

void Command::word(const std::string& name, const std::string& help, const std::vector<std::string>& words,
                   std::string& target) {
    option(name, joinWords(words, "|"), help,
           [&target, words](const std::string& text) { target = words[indexOfWord(text, words)]; });
}

void Command::exclude(const std::string& first, const std::string& second) {
    app_->get_option(first)->excludes(second);
}

void readFlags(std::vector<std::string> arguments, const std::function<void(Command&)>& define) {
    CLI::App app;
    app.set_help_flag();
    Command root(&app);
    define(root);
    std::ranges::reverse(arguments);
    try {
        app.parse(arguments);
    } catch (const CLI::ParseError& error) {
        throw UsageError(error.what());
    }
}

int runCommandLine(int argc, const char* const* argv, const std::function<void(Command&)>& define) {
    Console console;
    const Listening listening(console);
    constexpr int failed = 1;
    constexpr int misused = 2;
    CLI::App app("Functions on the sphere as small tables: bake, sample and draw them.", "sphermite");
    try {
        app.set_version_flag("--version", "sphermite " + std::to_string(SPHERMITE_VERSION_MAJOR) + "." +
                                              std::to_string(SPHERMITE_VERSION_MINOR) + "." +
                                              std::to_string(SPHERMITE_VERSION_PATCH) +
                                              "\nSIMD: " + std::string(detail::nameOf(detail::simdLevel())));
        app.require_subcommand(0, 1);
        app.get_formatter()->column_width(28);
        Command root(&app);
        define(root);
        app.footer("Example:\n  sphermite glyphs fod.nii.gz -o fod.png\nEach command has its own --help.");
        app.parse(argc, argv);
        if (app.get_subcommands().empty()) {
            std::cerr << app.help();
            return misused;
        }
        if (!std::cout.flush() || std::fflush(stdout) != 0 || std::ferror(stdout) != 0) {
            throw std::runtime_error("the results could not be written to standard output");
        }
        return 0;
    } catch (const CLI::ParseError& error) {
        return app.exit(error) == 0 ? 0 : misused;
    } catch (const UsageError& error) {
        note(std::string("error: ") + error.what());
        return misused;
    } catch (const std::bad_alloc&) {
        note("error: out of memory");
    } catch (const std::exception& error) {
        note(std::string("error: ") + error.what());
    }
    return failed;
}

} // namespace sphermite::cli
