#include "read/text/number_table.hpp"

#include "read/input_file.hpp"
#include "read/text/text_decoding.hpp"
#include "read/text/word_lines.hpp"

#include <sphermite/detail/number_text.hpp>

#include <algorithm>
#include <cmath>
#include <optional>

namespace sphermite::toolkit {
namespace {

constexpr auto npos = std::string_view::npos;

std::string_view trim(std::string_view text, std::string_view padding = " \t\"'") {
    const std::size_t first = text.find_first_not_of(padding);
    return first == npos ? std::string_view()
                         : text.substr(first, text.find_last_not_of(padding) + 1 - first);
}

/// Splits outside of double quotes. Empty fields stay, except at the ends, where spreadsheets leave them.
std::vector<std::string_view> split(std::string_view line, char separator) {
    std::vector<std::string_view> fields;
    bool quoted = false;
    for (std::size_t start = 0, i = 0; i <= line.size(); ++i) {
        quoted = i < line.size() && quoted != (line[i] == '"');
        if (i == line.size() || (line[i] == separator && !quoted)) {
            const std::string_view field = trim(line.substr(start, i - start));
            if (!field.empty() || (!fields.empty() && separator != ' ' && separator != '\t')) {
                fields.push_back(field);
            }
            start = i + 1;
        }
    }
    while (!fields.empty() && fields.back().empty()) {
        fields.pop_back();
    }
    return fields;
}

/// Semicolons, bars and tabs outrank commas, which may then be decimal marks.
std::vector<std::string_view> splitFields(std::string_view line) {
    const bool hasTabs = line.find('\t') != npos && line.find(",\t") == npos && line.find("\t,") == npos;
    const char separator = line.find(';') != npos   ? ';'
                           : line.find('|') != npos ? '|'
                           : hasTabs                ? '\t'
                           : line.find(',') != npos ? ','
                                                    : ' ';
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

/// A table's numbers may have a decimal comma.
std::optional<double> parseField(std::string_view field) {
    std::string text(field);
    std::ranges::replace(text, ',', '.');
    return parseNumber(text);
}

std::string quote(std::string_view field) {
    constexpr std::size_t longest = 40;
    return '"' + std::string(field.substr(0, longest)) + (field.size() > longest ? "...\"" : "\"");
}

/// A spreadsheet's error value starts with "#" too, and must not make its row vanish.
std::string_view withoutComment(std::string_view line) {
    const std::size_t start =
        line.starts_with('%') ? 0 : std::min({line.find('#'), line.find("//"), line.size()});
    for (const std::string_view error :
         {"#N/A", "#DIV/0", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!", "#INF", "#IND", "#QNAN"}) {
        if (line.substr(start).starts_with(error)) {
            return line;
        }
    }
    return trim(line.substr(0, start), " \t");
}

bool marksVoid(std::string_view field) {
    const std::string word = lowerCase(field);
    return word == "nan" || word == "-nan" || word == "na" || word == "n/a" || word == "#n/a" ||
           word == "null" || word == "none";
}

std::string columnName(std::string_view field) {
    std::string name = lowerCase(field);
    const std::string word = name.substr(0, name.find_first_not_of("abcdefghijklmnopqrstuvwxyz"));
    return word == "lat" || word == "latitude"                                       ? "lat"
           : word == "lon" || word == "long" || word == "lng" || word == "longitude" ? "lon"
                                                                                     : name;
}

/// The columns that a reader will select by these names, or none.
std::vector<std::string> selectionAmong(const std::vector<std::string>& names) {
    static const std::vector<std::vector<std::string>> selections{
        {"lat", "lon"},
        {"x", "y", "z"},
        {"l", "m", "c", "s"},
        {"l", "m", "value"},
        {"nx", "ny", "nz", "vx", "vy", "vz", "alpha"}};
    std::vector<std::string> all;
    for (const std::vector<std::string>& wanted : selections) {
        if (std::ranges::all_of(
                wanted, [&](const std::string& name) { return std::ranges::count(names, name) == 1; })) {
            all.insert(all.end(), wanted.begin(), wanted.end());
        }
    }
    return all;
}

/// Where the title row names the columns that a reader will select, any other may hold words, or nothing.
void blankLabels(NumberTable& table, const std::vector<std::string>& selection,
                 std::vector<std::string_view>& fields, std::size_t line, Voids voids) {
    const std::vector<std::string>& names = table.columnNames;
    if (selection.empty() || fields.size() > names.size()) {
        return;
    }
    if (std::none_of(names.begin() + std::ptrdiff_t(fields.size()), names.end(),
                     [&](const std::string& name) { return std::ranges::count(selection, name) > 0; })) {
        fields.resize(names.size());
    }
    for (std::size_t i = 0; i < fields.size() && fields.size() == names.size(); ++i) {
        if (std::ranges::count(selection, names[i]) > 0) {
            continue;
        }
        if (voids == Voids::Allowed && (fields[i].empty() || marksVoid(fields[i]))) {
            fields[i] = "nan";
        } else if (voids == Voids::Refused || !std::isfinite(parseField(fields[i]).value_or(HUGE_VAL))) {
            table.wordColumns.emplace(names[i], line);
            fields[i] = "0";
        }
    }
}

/// A title starts with a word and is mostly words, so that a typing error in the first row of data is no
/// title.
bool isTitle(std::string_view line) {
    std::string spaced(line);
    std::replace_if(
        spaced.begin(), spaced.end(), [](char c) { return std::string_view(",;|\t\"").find(c) != npos; },
        ' ');
    const auto words = split(spaced, ' ');
    const auto numbers = std::size_t(std::count_if(
        words.begin(), words.end(), [](auto word) { return parseField(word) || marksVoid(word); }));
    const bool hasLetters = std::any_of(words.begin(), words.end(), [](std::string_view word) {
        return !parseField(word) &&
               std::count_if(word.begin(), word.end(), [](char c) { return c >= '0' && c <= '9'; }) * 2 <=
                   std::ptrdiff_t(word.size()) &&
               std::string_view("+-.0123456789").find(word.front()) == npos;
    });
    return numbers < words.size() && (hasLetters || line.find_first_of("0123456789") == npos) &&
           2 * numbers <= words.size();
}

/// Watches the whole file for commas that could be read in two ways.
class CommaCheck {
public:
    void add(std::size_t line, std::string_view text, const std::vector<std::string_view>& fields) {
        hasPoints_ = hasPoints_ || text.find('.') != npos;
        widest_ = std::max(widest_, fields.size());
        for (const std::string_view field : fields) {
            if (const std::size_t comma = field.find(','); comma != npos) {
                const std::string_view whole = trim(field.substr(0, comma), "+-");
                const bool mayGroup =
                    field.size() - comma == 4 && !whole.empty() && whole.size() <= 3 && whole[0] != '0';
                surelyDecimal_ = surelyDecimal_ || !mayGroup;
                inNumber_ = inNumber_ ? inNumber_ : Place{line, quote(field)};
            }
        }
        if (!pair_ && fields.size() == 2 && fields[0].data() + fields[0].size() + 1 == fields[1].data() &&
            *(fields[1].data() - 1) == ',') {
            pair_ = Place{line, quote(text)};
        }
    }

    void finish(const Path& path) const {
        if (inNumber_ && (hasPoints_ || !surelyDecimal_)) {
            throw FileError(path, inNumber_->line,
                            inNumber_->text + " is ambiguous: the comma may be a decimal mark or group "
                                              "thousands. Write decimal points and no grouping");
        }
        if (pair_ && !hasPoints_ && widest_ == 2) {
            throw FileError(path, pair_->line,
                            pair_->text + " is ambiguous: it may be one number or two. Write decimal points");
        }
    }

private:
    struct Place {
        std::size_t line;
        std::string text;
    };

    std::optional<Place> inNumber_;
    std::optional<Place> pair_;
    std::size_t widest_ = 0;
    bool hasPoints_ = false;
    bool surelyDecimal_ = false;
};

NumberRow parseRow(const std::vector<std::string_view>& fields, std::size_t line, const Path& path,
                   Voids voids) {
    NumberRow row{line, {}};
    for (const std::string_view field : fields) {
        if (voids == Voids::Allowed && marksVoid(field)) {
            row.numbers.push_back(std::numeric_limits<double>::quiet_NaN());
            continue;
        }
        const auto number = parseField(field);
        if (field.empty()) {
            throw FileError(path, line, "column " + std::to_string(row.numbers.size() + 1) + " is empty");
        }
        if (!number && field.find(' ') != npos && parseField(field.substr(0, field.find(' ')))) {
            throw FileError(path, line,
                            quote(field) + " is ambiguous: the line mixes spaces with another separator. Use "
                                           "one, and decimal points");
        }
        if (!number || !std::isfinite(*number)) {
            throw FileError(path, line, quote(field) + " is not a finite number");
        }
        row.numbers.push_back(*number);
    }
    return row;
}

/// A quick way for the bulk of a large file: finite numbers between blanks, as many as in the row before.
bool readPlainRow(std::string_view line, std::size_t lineNumber, NumberTable& table) {
    NumberRow row{lineNumber, std::vector<double>(table.rows.back().numbers.size())};
    const char *next = line.data(), *const end = next + line.size();
    for (double& number : row.numbers) {
        const auto [stop, error] = detail::fromChars(next, end, number);
        next = std::find_if(stop, end, [](char c) { return c != ' ' && c != '\t'; });
        if (error != std::errc() || !std::isfinite(number) || (next == stop && stop != end)) {
            return false;
        }
    }
    if (next == end) {
        table.rows.push_back(std::move(row));
    }
    return next == end;
}

std::vector<std::string> lettersOnlyWords(std::string_view line) {
    std::string spaced = lowerCase(line);
    std::ranges::replace_if(
        spaced, [](char c) { return c < 'a' || c > 'z'; }, ' ');
    const auto words = split(spaced, ' ');
    return {words.begin(), words.end()};
}

} // namespace

bool NumberTable::selectColumns(const std::vector<std::string>& names) {
    std::vector<std::size_t> columns;
    for (const std::string& name : names) {
        if (std::count(columnNames.begin(), columnNames.end(), name) != 1) {
            return false;
        }
        columns.push_back(
            std::size_t(std::find(columnNames.begin(), columnNames.end(), name) - columnNames.begin()));
    }
    // pandas gives its row index an empty name.
    const std::size_t unnamed =
        rows.front().numbers.size() == columnNames.size() + 1 && rows.front().numbers[0] == 0 ? 1 : 0;
    for (NumberRow& row : rows) {
        if (row.numbers.size() != unnamed + columnNames.size()) {
            throw FileError(path, row.line,
                            "has " + std::to_string(row.numbers.size()) + " numbers under " +
                                std::to_string(columnNames.size()) + " column names");
        }
        std::vector<double> selected;
        selected.reserve(columns.size());
        for (const std::size_t column : columns) {
            selected.push_back(row.numbers[unnamed + column]);
        }
        row.numbers = std::move(selected);
    }
    columnNames = names;
    return true;
}

NumberTable parseNumberTable(std::string_view bytes, const Path& path, Voids voids) {
    const std::string text = decodeText(bytes, path);
    NumberTable table{path, {}, {}, {}};
    CommaCheck commas;
    std::vector<std::string> selection;
    std::size_t lineNumber = 0;
    for (std::size_t start = 0; start < text.size();) {
        const std::size_t end = std::min(text.find('\n', start), text.size());
        std::string_view line = trim(std::string_view(text).substr(start, end - start), " \t");
        start = end + 1;
        ++lineNumber;
        if (table.rows.size() >= 100 && readPlainRow(line, lineNumber, table)) {
            commas.add(lineNumber, line, {});
            continue;
        }
        if (table.rows.empty() && table.headings.size() < 1000) {
            table.headings.push_back(lettersOnlyWords(line));
        }
        line = withoutComment(line);
        auto fields = splitFields(line);
        if (fields.empty()) {
            continue;
        }
        // Below the names of known columns, a number makes a row data. A row without one gives their units.
        const bool isData = !table.rows.empty() ||
                            (!selection.empty() && std::ranges::any_of(fields, [](std::string_view field) {
                                return parseField(field) || marksVoid(field);
                            }));
        if (!isData && line.find('#') == npos && isTitle(line)) {
            std::vector<std::string> names(fields.size());
            std::ranges::transform(fields, names.begin(), columnName);
            if (selection.empty() || !selectionAmong(names).empty()) {
                selection = selectionAmong(names);
                table.columnNames = std::move(names);
            }
        } else {
            blankLabels(table, selection, fields, lineNumber, voids);
            detail::checkpoint();
            table.rows.push_back(parseRow(fields, lineNumber, path, voids));
            commas.add(lineNumber, line, fields);
        }
    }
    commas.finish(path);
    // A title in a comment counts too, as NumPy writes it so.
    for (std::vector<std::string> words : table.headings) {
        std::ranges::transform(words, words.begin(), columnName);
        if (table.columnNames.empty() && !table.rows.empty() &&
            words.size() == table.rows.front().numbers.size() &&
            std::ranges::count(selectionAmong(words), "lat") > 0) {
            table.columnNames = words;
        }
    }
    if (table.rows.empty()) {
        throw FileError(path, bytes.empty() ? "is empty" : "holds no numbers");
    }
    return table;
}

NumberTable readNumberTable(const InputFile& file, Voids voids) {
    return parseNumberTable(file.whole(std::size_t(1) << 30), file.path(), voids);
}

} // namespace sphermite::toolkit
