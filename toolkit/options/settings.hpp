// What a user has given for the options of one command.
#pragma once

#include "options/names.hpp"
#include "options/option.hpp"

#include <glm/vec3.hpp>

#include <map>
#include <optional>
#include <variant>

namespace sphermite::toolkit {

class Settings {
public:
    /// A part of a value as a front end has it. Text may stand for a number, or for all of the parts.
    using Part = std::variant<double, std::string>;

    explicit Settings(const OptionTable& table) : table_(&table) {}

    /// Null if the command has no such option.
    const Option* find(const std::string& name) const;

    /// Throws `BadValue` unless the option's type allows the value.
    void give(const Option& option, const std::vector<Part>& parts);
    /// Throws `UsageError` if two of the given options exclude each other.
    void requireCompatible() const;

    // Each of these gives the last value, or else the default, or else nothing. The option must be the
    // command's.

    bool flag(const std::string& name) const { return number(name) == 1.0; }
    std::optional<double> number(const std::string& name) const;
    std::optional<int> integer(const std::string& name) const;
    std::optional<glm::dvec2> pair(const std::string& name) const;
    std::optional<glm::dvec3> triple(const std::string& name) const;
    /// Empty for nothing.
    std::string text(const std::string& name) const;

    template <class Value>
    std::optional<Value> choice(const std::string& name, const Names<Value>& names) const {
        const std::string word = text(name);
        return word.empty() ? std::nullopt : std::optional(valueOf(names, word));
    }

    /// For an option that repeats.
    std::vector<std::string> texts(const std::string& name) const;

private:
    std::optional<OptionValue> last(const std::string& name) const;

    const OptionTable* table_;
    std::map<std::string, std::vector<OptionValue>> given_;
};

} // namespace sphermite::toolkit
