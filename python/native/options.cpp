// Binds the toolkit's options to keywords.
#include "calls.hpp"

namespace sphermite::python {
namespace {

std::string replaced(std::string text, char from, char to) {
    std::ranges::replace(text, from, to);
    return text;
}

std::string spellAsKeyword(const std::string& option, const std::string& value) {
    std::string keyword = replaced(option, '-', '_');
    if (value.empty()) {
        return keyword;
    }
    const bool isNumber = value.find_first_not_of("0123456789.-") == std::string::npos;
    return keyword + "=" + (isNumber ? value : '"' + value + '"');
}

py::list describeOptions(const OptionTable& table) {
    using namespace py::literals;
    constexpr std::array kinds{"flag", "integer", "number", "word", "text", "file"};
    py::list described;
    for (const OptionGroup& group : table) {
        for (const Option& option : group.isForPython ? group.options : std::vector<Option>()) {
            const OptionType& type = option.type;
            described.append(py::dict("name"_a = spell(option.name), "group"_a = group.heading,
                                      "kind"_a = kinds.at(std::size_t(type.kind)), "low"_a = type.low,
                                      "high"_a = type.high, "words"_a = type.words, "parts"_a = type.parts,
                                      "repeats"_a = option.repeats, "default"_a = option.byDefault,
                                      "help"_a = option.helpWithDefault()));
        }
    }
    return described;
}

} // namespace

Settings settingsOf(const OptionTable& table, const py::dict& keywords) {
    Settings settings(table);
    for (const auto& [keyword, uses] : keywords) {
        const Option* option = settings.find(replaced(keyword.cast<std::string>(), '_', '-'));
        if (option == nullptr) {
            throw py::type_error("unexpected keyword argument '" + keyword.cast<std::string>() + "'");
        }
        for (const auto& parts : uses.cast<std::vector<std::vector<Settings::Part>>>()) {
            settings.give(*option, parts);
        }
    }
    settings.requireCompatible();
    return settings;
}

void bindOptions(py::module_& module) {
    setSpelling(spellAsKeyword);
    py::dict tables;
    tables["bake"] = describeOptions(bakeOptions());
    tables["sample"] = describeOptions(sampleOptions());
    tables["shaders"] = describeOptions(shadersOptions());
    tables["glyphs"] = describeOptions(glyphsOptions());
    tables["render"] = describeOptions(renderOptions());
    module.attr("options") = tables;
}

} // namespace sphermite::python
