#include "read/text/number_table.hpp"

#include "read/input_file.hpp"
#include "read/messages.hpp"
#include "read/text/angle_titles.hpp"
#include "read/text/place_columns.hpp"
#include "read/text/table_fields.hpp"
#include "read/text/text_decoding.hpp"
#include "read/text/word_lines.hpp"

#include <sphermite/detail/number_text.hpp>

#include <algorithm>
#include <cmath>
#include <optional>

namespace sphermite::toolkit {
namespace {

constexpr auto npos = std::string_view::npos;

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
        } else if (voids != Voids::Allowed || !std::isfinite(parseField(fields[i]).value_or(HUGE_VAL))) {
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
    /// Only the fields count, so that the points of a date do not. No angle is in the thousands.
    void add(std::size_t line, std::string_view text, const std::vector<std::string_view>& fields,
             const std::vector<std::string>& names = {}) {
        hasPoints_ = hasPoints_ || (fields.empty() && text.find('.') != npos);
        widest_ = std::max(widest_, fields.size());
        for (std::size_t column = 0; const std::string_view field : fields) {
            const bool isAngle =
                names.size() == fields.size() && (names[column] == "lat" || names[column] == "lon");
            ++column;
            hasPoints_ = hasPoints_ || field.find('.') != npos;
            if (const std::size_t comma = field.find(','); comma != npos) {
                const std::string_view whole = trim(field.substr(0, comma), "+-");
                const bool mayGroup =
                    field.size() - comma == 4 && !whole.empty() && whole.size() <= 3 && whole[0] != '0';
                surelyDecimal_ = surelyDecimal_ || !mayGroup || isAngle;
                inNumber_ = inNumber_ ? inNumber_ : Place{line, quote(field)};
            }
        }
        if (!pair_ && fields.size() == 2 && fields[0].data() + fields[0].size() + 1 == fields[1].data() &&
            *(fields[1].data() - 1) == ',') {
            pair_ = Place{line, quote(text)};
        }
    }

    void finish(const Path& path, std::size_t namedColumns) const {
        if (inNumber_ && (hasPoints_ || !surelyDecimal_)) {
            throw FileError(path, inNumber_->line,
                            inNumber_->text + " is ambiguous: the comma may be a decimal mark or group "
                                              "thousands. Write decimal points and no grouping");
        }
        if (pair_ && !hasPoints_ && widest_ == 2 && namedColumns != 2) {
            throw FileError(
                path, pair_->line,
                pair_->text +
                    " is ambiguous: it may be one number or two. Write decimal points, or a title row");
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
bool readPlainRow(std::string_view line, std::size_t lineNumber, NumberTable& table, Voids voids) {
    const double largest = voids == Voids::AsGaps ? 998 : std::numeric_limits<double>::max();
    NumberRow row{lineNumber, std::vector<double>(table.rows.back().numbers.size())};
    const char *next = line.data(), *const end = next + line.size();
    for (double& number : row.numbers) {
        const auto [stop, error] = detail::fromChars(next, end, number);
        next = std::find_if(stop, end, [](char c) { return c != ' ' && c != '\t'; });
        if (error != std::errc() || !(std::abs(number) <= largest) || (next == stop && stop != end)) {
            return false;
        }
    }
    if (next == end) {
        table.rows.push_back(std::move(row));
    }
    return next == end;
}

/// NumPy writes a title so.
void takeTitleFromComment(NumberTable& table, const PlaceColumns& places) {
    if (table.columnNames.empty() && !table.rows.empty() && places.areNamed() &&
        places.names().size() == table.rows.front().numbers.size()) {
        table.columnNames = places.names();
    }
    for (std::vector<std::string> words : table.headings) {
        std::ranges::transform(words, words.begin(), columnName);
        if (table.columnNames.empty() && !table.rows.empty() &&
            words.size() == table.rows.front().numbers.size() &&
            std::ranges::count(selectionAmong(words), "lat") > 0) {
            table.columnNames = words;
        }
    }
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
    const std::size_t unnamed = !rows.empty() && rows.front().numbers.size() == columnNames.size() + 1 &&
                                        (rows.front().numbers[0] == 0 || !gaps.empty())
                                    ? 1
                                    : 0;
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
    for (std::size_t column = 0; column < names.size(); ++column) {
        const AngleMeaning meaning = meaningOfTitles(angleTitles[names[column]], names[column]);
        for (const std::string& remark : meaning.remarks) {
            note(path.string() + ": by its title, its " + remark);
        }
        for (NumberRow& row : std::span(rows).first(meaning.remarks.empty() ? 0 : rows.size())) {
            row.numbers[column] = meaning.offset + meaning.scale * row.numbers[column];
        }
    }
    columnNames = names;
    angleTitles.clear();
    return true;
}

NumberTable parseNumberTable(std::string_view bytes, const Path& path, Voids voids) {
    const std::string text = decodeText(bytes, path);
    NumberTable table{path, {}, {}, {}};
    CommaCheck commas;
    std::vector<std::string> selection;
    PlaceColumns places;
    // A spreadsheet leaves rows of bare separators at the end, which are no gaps.
    std::vector<std::size_t> emptyRows;
    std::size_t lineNumber = 0;
    for (std::size_t start = 0; start < text.size();) {
        const std::size_t end = std::min(text.find('\n', start), text.size());
        const std::string_view whole = std::string_view(text).substr(start, end - start);
        std::string_view line = trim(whole, " \t");
        start = end + 1;
        ++lineNumber;
        if (table.rows.size() >= 100 && emptyRows.empty() && readPlainRow(line, lineNumber, table, voids)) {
            commas.add(lineNumber, line, {});
            continue;
        }
        const bool isAboveData = table.rows.empty() && table.gaps.empty();
        if (isAboveData && table.headings.size() < 1000) {
            table.headings.push_back(wordsIn(line));
        }
        const std::string_view uncommented = withoutComment(line);
        // The tabs at a row's ends tell which of its fields are empty.
        const std::string_view untrimmed = uncommented.size() == line.size() ? whole : uncommented;
        if (isAboveData && uncommented.empty() && table.columnNames.empty()) {
            const PlaceColumns named(trim(line, "#% \t"));
            places = named.areNamed() ? named : places;
        }
        line = uncommented;
        auto fields = places.split(line);
        if (fields.empty()) {
            if (voids == Voids::AsGaps && places.mayBeLabelled(whole)) {
                table.doubtfulLines.push_back(lineNumber);
            }
            if (voids == Voids::AsGaps && (!isAboveData || places.areNamed()) &&
                places.lacksPosition(untrimmed)) {
                emptyRows.push_back(lineNumber);
            }
            continue;
        }
        // Below the names of known columns, a number makes a row data. A row without one gives their units.
        const bool isGap = voids == Voids::AsGaps && places.lacksPosition(untrimmed);
        const bool isData =
            !isAboveData ||
            (!selection.empty() &&
             std::ranges::any_of(
                 fields, [](std::string_view field) { return parseField(field) || marksVoid(field); })) ||
            (isGap && (places.areNamed() || !isTitle(line)));
        if (!isData && line.find('#') == npos && isTitle(line)) {
            std::vector<std::string> names(fields.size());
            std::ranges::transform(fields, names.begin(), columnName);
            if (selection.empty() || !selectionAmong(names).empty()) {
                selection = selectionAmong(names);
                table.columnNames = std::move(names);
                const PlaceColumns named(untrimmed);
                places = named.areNamed() ? named : PlaceColumns();
            } else {
                places.noteTitles(untrimmed);
            }
            emptyRows.clear();
            continue;
        }
        detail::checkpoint();
        table.gaps.insert(table.gaps.end(), emptyRows.begin(), emptyRows.end());
        emptyRows.clear();
        if (isGap) {
            table.gaps.push_back(lineNumber);
            continue;
        }
        blankLabels(table, selection, fields, lineNumber, voids);
        table.rows.push_back(parseRow(fields, lineNumber, path, voids));
        commas.add(lineNumber, line, fields, table.columnNames);
    }
    table.doubtfulLines.insert(table.doubtfulLines.end(), emptyRows.begin(), emptyRows.end());
    table.angleTitles = places.titles();
    takeTitleFromComment(table, places);
    commas.finish(path, table.columnNames.size());
    if (table.rows.empty() && table.gaps.empty()) {
        throw FileError(path, bytes.empty() ? "is empty" : "holds no numbers");
    }
    return table;
}

NumberTable readNumberTable(const InputFile& file, Voids voids) {
    return parseNumberTable(file.whole(std::size_t(1) << 30), file.path(), voids);
}

} // namespace sphermite::toolkit
