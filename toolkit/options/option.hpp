// The table of options. Each is declared once, as a row in one of the files beside this one, and the tool and
// Python both bind to those rows. The toolkit reads it from `Settings` by its name.
#pragma once

#include "options/errors.hpp"

#include <limits>

namespace sphermite::toolkit {

/// What an option was given: a number for each part if its kind is a number, and else one text.
struct OptionValue {
    std::vector<double> numbers = {};
    std::string text = {};
};

struct OptionType {
    enum class Kind { Flag, Integer, Number, Word, Text, File };

    Kind kind;
    /// How the tool's help shows a value.
    std::string form = {};
    double low = 0;
    double high = 0;
    /// Those that a `Word` may be.
    std::vector<std::string> words = {};
    /// A value may have several parts, as "X,Y,Z" has. Any of `separators` stands between them.
    std::size_t parts = 1;
    std::string separators = ",";
    /// Throws `BadValue` for what else is wrong with a value.
    void (*check)(const OptionValue&) = nullptr;

    OptionType times(std::size_t count, const std::string& between = ",") && {
        parts = count;
        separators = between;
        return std::move(*this);
    }
    OptionType checkedBy(void (*function)(const OptionValue&)) && {
        check = function;
        return std::move(*this);
    }
};

/// The words for the rows of the table.
namespace type {

inline constexpr int anyCount = std::numeric_limits<int>::max();

OptionType flag();
OptionType integer(const std::string& form, int low, int high);
OptionType number(const std::string& form, double low = -1e30, double high = 1e30);
OptionType word(const std::vector<std::string>& words);
OptionType text(const std::string& form);
OptionType file(const std::string& form);

} // namespace type

struct Option {
    /// With hyphens between its words, and none in front.
    std::string name;
    OptionType type;
    /// "{}" stands for the default.
    std::string help;
    /// As a user would type it. Empty where the default follows from the input, which the help then explains.
    std::string byDefault = {};
    /// Options that cannot be given with it.
    std::vector<std::string> excludes = {};
    /// Whether each use adds a value, and does not replace the last.
    bool repeats = false;
    bool isRequired = false;

    std::string helpWithDefault() const;
};

struct OptionGroup {
    std::string heading;
    std::vector<Option> options;
    /// The files that a command writes are for the tool alone, since Python returns its results.
    bool isForPython = true;
};

/// Of one command, in the order of its help.
using OptionTable = std::vector<OptionGroup>;

const OptionTable& bakeOptions();
const OptionTable& sampleOptions();
const OptionTable& shadersOptions();
const OptionTable& glyphsOptions();
const OptionTable& renderOptions();
const OptionTable& viewOptions();
const OptionTable& probeFitOptions();
const OptionTable& probeEvalOptions();
const OptionTable& probeRenderOptions();

} // namespace sphermite::toolkit
