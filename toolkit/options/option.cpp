#include "options/option.hpp"

namespace sphermite::toolkit {

std::string Option::helpWithDefault() const {
    const std::size_t place = help.find("{}");
    return place == std::string::npos ? help : std::string(help).replace(place, 2, byDefault);
}

OptionType type::flag() {
    return {OptionType::Kind::Flag, "", 0, 1};
}

OptionType type::integer(const std::string& form, int low, int high) {
    return {OptionType::Kind::Integer, form, double(low), double(high)};
}

OptionType type::number(const std::string& form, double low, double high) {
    return {OptionType::Kind::Number, form, low, high};
}

OptionType type::word(const std::vector<std::string>& words) {
    return {.kind = OptionType::Kind::Word, .form = joinWords(words, "|"), .words = words};
}

OptionType type::text(const std::string& form) {
    return {OptionType::Kind::Text, form};
}

OptionType type::file(const std::string& form) {
    return {OptionType::Kind::File, form};
}

} // namespace sphermite::toolkit
