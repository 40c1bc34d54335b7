#include "read/text/table_fields.hpp"

#include "options/syntax.hpp"
#include "read/text/word_lines.hpp"

#include <algorithm>
#include <cctype>

namespace sphermite::toolkit {
namespace {

/// The line with a filler for what separates nothing: all within quotes or brackets, and the blank in
/// "lon (W)".
std::string withAsidesMasked(std::string_view line) {
    std::string masked(line);
    for (std::size_t open = line.find_first_of("\"(["); open != std::string_view::npos;) {
        const bool isQuote = line[open] == '"';
        const std::size_t close = line.find(isQuote ? '"' : line[open] == '(' ? ')' : ']', open + 1);
        const bool isAside = isQuote || close != std::string_view::npos;
        const std::size_t end = isAside ? std::min(close, line.size() - 1) + 1 : open + 1;
        const bool followsWord = !isQuote && isAside && open >= 2 && line[open - 1] == ' ' &&
                                 std::isalpha(static_cast<unsigned char>(line[open - 2])) != 0;
        const std::size_t start = open - (followsWord ? 1 : 0);
        masked.replace(start, end - start, end - start, '_');
        open = line.find_first_of("\"([", end);
    }
    return masked;
}

} // namespace

std::string_view trim(std::string_view text, std::string_view padding) {
    const std::size_t first = text.find_first_not_of(padding);
    return first == std::string_view::npos ? std::string_view()
                                           : text.substr(first, text.find_last_not_of(padding) + 1 - first);
}

std::vector<std::string_view> splitAt(std::string_view line, char separator) {
    std::vector<std::string_view> fields;
    const std::string masked = withAsidesMasked(line);
    for (std::size_t start = 0, i = 0; i <= line.size(); ++i) {
        if (i == line.size() || masked[i] == separator) {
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
    const std::string masked = withAsidesMasked(line);
    const auto has = [&](std::string_view text) { return masked.find(text) != std::string::npos; };
    const bool hasTabs = has("\t") && !has(",\t") && !has("\t,");
    return has(";") ? ';' : has("|") ? '|' : hasTabs ? '\t' : has(",") ? ',' : ' ';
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
