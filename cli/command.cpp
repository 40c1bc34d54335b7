#include "command.hpp"
#include "console.hpp"

#include <CLI/CLI.hpp>
#include <sphermite/detail/simd_level.hpp>

namespace sphermite::cli {

namespace {

std::string spellAsFlag(const std::string& option, const std::string& value) {
    return "--" + option + (value.empty() ? "" : " " + value);
}

void addFlag(CLI::App& app, const std::string& heading, const Option& option, Settings& settings) {
    const std::string name = (option.name == "output" ? "-o," : "") + spell(option.name);
    if (option.type.kind == OptionType::Kind::Flag) {
        app.add_flag_callback(
               name, [&] { settings.give(option, {1.0}); }, option.helpWithDefault())
            ->group(heading);
        return;
    }
    const auto read = [&, name](const std::string& last) {
        try {
            for (const std::string& text :
                 option.repeats ? app.get_option(name)->results() : std::vector{last}) {
                settings.give(option, {text});
            }
        } catch (const BadValue& error) {
            throw CLI::ValidationError(name, error.what());
        }
    };
    app.add_option_function<std::string>(name, read, option.helpWithDefault())
        ->type_name(option.type.form)
        ->required(option.isRequired)
        ->group(heading)
        ->take_last();
}

void addPositional(CLI::App& app, const Positional& positional, std::vector<Path>& files) {
    const auto readOne = [&](const std::string& name) {
        if (name.empty()) {
            throw CLI::ValidationError(positional.name, "expected a file name");
        }
        files.emplace_back(name);
    };
    const auto readAll = [readOne](const std::vector<std::string>& names) {
        std::ranges::for_each(names, readOne);
    };
    CLI::Option* added =
        positional.count == Positional::Count::OneOrMore
            ? app.add_option_function<std::vector<std::string>>(positional.name, readAll, positional.help)
            : app.add_option_function<std::string>(positional.name, readOne, positional.help)->take_last();
    added->type_name("")->required(positional.count != Positional::Count::OneOrNone);
}

void addCommand(CLI::App& parent, const Command& command) {
    CLI::App& app =
        *parent.add_subcommand(command.name, command.help)->footer("Example:\n  " + command.example);
    for (const Command& subcommand : command.subcommands) {
        addCommand(*app.require_subcommand(1), subcommand);
    }
    if (command.run == nullptr) {
        return;
    }
    static const OptionTable none;
    const OptionTable& table = command.options != nullptr ? command.options() : none;
    const auto invocation = std::make_shared<Invocation>(Invocation{Settings(table), {}});
    app.callback([&command, invocation] { command.run(*invocation); });
    if (command.positional) {
        addPositional(app, *command.positional, invocation->files);
    }
    for (const OptionGroup& group : table) {
        for (const Option& option : group.options) {
            addFlag(app, group.heading, option, invocation->settings);
        }
    }
    for (const OptionGroup& group : table) {
        for (const Option& option : group.options) {
            for (const std::string& other : option.excludes) {
                app.get_option(spell(option.name))->excludes(spell(other));
            }
        }
    }
}

} // namespace

int runCommandLine(int argc, const char* const* argv, const std::vector<Command>& commands) {
    setSpelling(spellAsFlag);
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
        for (const Command& command : commands) {
            addCommand(app, command);
        }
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
