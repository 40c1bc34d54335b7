#include "options/spelling.hpp"

namespace sphermite::toolkit {
namespace {

Spelling frontEndsSpelling = [](const std::string& option, const std::string& value) {
    return value.empty() ? option : option + " " + value;
};

} // namespace

void setSpelling(Spelling spelling) noexcept {
    frontEndsSpelling = spelling;
}

std::string spell(const std::string& option, const std::string& value) {
    return frontEndsSpelling(option, value);
}

std::string spellAll(const std::vector<std::string>& options) {
    std::string list;
    for (const std::string& option : options) {
        if (!list.empty()) {
            list += &option == &options.back() ? " and " : ", ";
        }
        list += spell(option);
    }
    return list;
}

std::string joinWords(const std::vector<std::string>& words, const std::string& separator) {
    std::string joined;
    for (const std::string& word : words) {
        joined.append(joined.empty() ? "" : separator).append(word);
    }
    return joined;
}

} // namespace sphermite::toolkit
