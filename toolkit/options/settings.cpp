#include "options/settings.hpp"
#include "options/syntax.hpp"

#include <sphermite/detail/number_text.hpp>

namespace sphermite::toolkit {
namespace {

std::string textOfPart(const Settings::Part& part) {
    const double* number = std::get_if<double>(&part);
    if (number == nullptr) {
        return std::get<std::string>(part);
    }
    // The shortest form of 100000 has an exponent.
    const bool isWhole = std::abs(*number) < 1e15 && *number == std::floor(*number);
    return isWhole ? std::to_string(std::int64_t(*number)) : detail::numberText(*number);
}

std::vector<std::string> textsOfParts(const OptionType& type, const std::vector<Settings::Part>& parts) {
    std::vector<std::string> texts(parts.size());
    std::ranges::transform(parts, texts.begin(), textOfPart);
    if (texts.size() == type.parts) {
        return texts;
    }
    const std::string whole = joinWords(texts, type.separators.substr(0, 1));
    if (type.parts == 1) {
        throw BadValue("expected one value, not \"" + whole + '"');
    }
    return splitList(whole, type.separators, type.parts, type.form);
}

OptionValue checkedValue(const OptionType& type, const std::vector<Settings::Part>& parts) {
    using enum OptionType::Kind;
    const std::vector<std::string> texts = textsOfParts(type, parts);
    OptionValue value{.text = joinWords(texts, ",")};
    for (const std::string& text : texts) {
        if (type.kind == Number) {
            value.numbers.push_back(numberWithin(text, type.low, type.high));
        } else if (type.kind == Integer || type.kind == Flag) {
            value.numbers.push_back(integerWithin(text, int(type.low), int(type.high)));
        } else if (type.kind == Word) {
            indexOfWord(text, type.words);
        } else if (type.kind == File && text.empty()) {
            throw BadValue("expected a file name");
        }
    }
    if (type.check != nullptr) {
        type.check(value);
    }
    return value;
}

} // namespace

const Option* Settings::find(const std::string& name) const {
    for (const OptionGroup& group : *table_) {
        if (const auto found = std::ranges::find(group.options, name, &Option::name);
            found != group.options.end()) {
            return &*found;
        }
    }
    return nullptr;
}

void Settings::give(const Option& option, const std::vector<Part>& parts) {
    try {
        OptionValue value = checkedValue(option.type, parts);
        given_[option.name].push_back(std::move(value));
    } catch (const BadValue& error) {
        throw BadValue(option.name, error.what());
    }
}

void Settings::requireCompatible() const {
    for (const auto& [name, values] : given_) {
        for (const std::string& other : find(name)->excludes) {
            if (given_.contains(other)) {
                throw UsageError(name, spell(name) + " excludes " + spell(other));
            }
        }
    }
}

std::optional<OptionValue> Settings::last(const std::string& name) const {
    const Option* option = find(name);
    if (option == nullptr) {
        throw std::logic_error("the table of options has no " + name);
    }
    if (given_.contains(name)) {
        return given_.at(name).back();
    }
    if (option->byDefault.empty()) {
        return std::nullopt;
    }
    return checkedValue(option->type, {option->byDefault});
}

std::optional<double> Settings::number(const std::string& name) const {
    const std::optional<OptionValue> value = last(name);
    return value ? std::optional(value->numbers.at(0)) : std::nullopt;
}

std::optional<int> Settings::integer(const std::string& name) const {
    const std::optional<double> value = number(name);
    return value ? std::optional(int(*value)) : std::nullopt;
}

std::optional<glm::dvec2> Settings::pair(const std::string& name) const {
    const std::optional<OptionValue> value = last(name);
    return value ? std::optional(glm::dvec2(value->numbers.at(0), value->numbers.at(1))) : std::nullopt;
}

std::optional<glm::dvec3> Settings::triple(const std::string& name) const {
    const std::optional<OptionValue> value = last(name);
    return value ? std::optional(glm::dvec3(value->numbers.at(0), value->numbers.at(1), value->numbers.at(2)))
                 : std::nullopt;
}

std::string Settings::text(const std::string& name) const {
    return last(name).value_or(OptionValue{}).text;
}

std::vector<std::string> Settings::texts(const std::string& name) const {
    if (!last(name)) {
        return {};
    }
    const std::vector<OptionValue>& values = given_.at(name);
    std::vector<std::string> all(values.size());
    std::ranges::transform(values, all.begin(), &OptionValue::text);
    return all;
}

} // namespace sphermite::toolkit
