#include "read/text/table_fields.hpp"

#include "options/syntax.hpp"
#include "read/text/word_lines.hpp"

#include <algorithm>

namespace sphermite::toolkit {

std::string_view trim(std::string_view text, std::string_view padding) {
    const std::size_t first = text.find_first_not_of(padding);
    return first == std::string_view::npos ? std::string_view()
                                           : text.substr(first, text.find_last_not_of(padding) + 1 - first);
}

std::vector<std::string_view> splitAt(std::string_view line, char separator) {
    std::vector<std::string_view> fields;
    bool quoted = false;
    for (std::size_t start = 0, i = 0; i <= line.size(); ++i) {
        quoted = i < line.size() && quoted != (line[i] == '"');
        if (i == line.size() || (line[i] == separator && !quoted)) {
            fields.push_back(trim(line.substr(start, i - start)));
            start = i + 1;
        }
    }
    return fields;
}

std::vector<std::string_view> split(std::string_view line, char separator) {
    std::vector<std::string_view> fields = splitAt(line, separator);
    if (separator == ' ' || separator == '\t') {
        std::erase(fields, "");
    }
    while (!fields.empty() && fields.back().empty()) {
        fields.pop_back();
    }
    fields.erase(fields.begin(), std::ranges::find_if_not(fields, &std::string_view::empty));
    return fields;
}

char separatorIn(std::string_view line) {
    const bool hasTabs = line.find('\t') != std::string_view::npos &&
                         line.find(",\t") == std::string_view::npos &&
                         line.find("\t,") == std::string_view::npos;
    return line.find(';') != std::string_view::npos   ? ';'
           : line.find('|') != std::string_view::npos ? '|'
           : hasTabs                                  ? '\t'
           : line.find(',') != std::string_view::npos ? ','
                                                      : ' ';
}

std::vector<std::string_view> splitFields(std::string_view line) {
    const char separator = separatorIn(line);
    if (separator != '\t') {
        return split(line, separator);
    }
    std::vector<std::string_view> fields;
    for (const std::string_view column : split(line, '\t')) {
        const auto words = split(column, ' ');
        fields.insert(fields.end(), words.begin(), words.end());
    }
    return fields;
}

std::optional<double> parseField(std::string_view field) {
    std::string text(field);
    std::ranges::replace(text, ',', '.');
    return parseNumber(text);
}

bool marksVoid(std::string_view field) {
    const std::string word = lowerCase(field);
    return word == "nan" || word == "-nan" || word == "na" || word == "n/a" || word == "#n/a" ||
           word == "null" || word == "none" || word == "--" || word == "<na>";
}

} // namespace sphermite::toolkit
