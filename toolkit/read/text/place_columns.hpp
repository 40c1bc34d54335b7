// The columns of a table that give a place.
#pragma once

#include "read/text/angle_titles.hpp"
#include "read/text/table_fields.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <iterator>
#include <map>

namespace sphermite::toolkit {

/// Such as -999 and 9999.0, and whatever is too large for an angle.
inline bool marksMissingAngle(std::string_view field) {
    const double size = std::abs(parseField(field).value_or(0));
    return size > 1e9 ||
           (size >= 999 && std::to_string(std::int64_t(size)).find_first_not_of('9') == std::string::npos);
}

/// Where a title row puts the latitude and the longitude, with its empty fields counted. Without a title they
/// are the only two columns.
class PlaceColumns {
public:
    PlaceColumns() = default;

    explicit PlaceColumns(std::string_view title) : separator_(separatorIn(title)) {
        std::ranges::transform(fieldsOf(title), std::back_inserter(names_), columnName);
        count_ = names_.size();
        columns_ = {std::size_t(std::ranges::find(names_, "lat") - names_.begin()),
                    std::size_t(std::ranges::find(names_, "lon") - names_.begin())};
        noteTitles(title);
    }

    /// From the title, or from a row of units below it: "Longitude (W)", "lon_west" or "degrees south".
    void noteTitles(std::string_view line) {
        const std::vector<std::string_view> fields = fieldsOf(line);
        for (std::size_t axis = 0; axis < 2 && areNamed() && fields.size() == count_; ++axis) {
            titles_[axis == 0 ? "lat" : "lon"].emplace_back(fields[columns_[axis]]);
        }
    }

    const std::vector<std::string>& names() const { return names_; }
    const std::map<std::string, std::vector<std::string>>& titles() const { return titles_; }

    /// Whether a comment is a whole row but for its label, which starts with "#".
    bool mayBeLabelled(std::string_view line) const {
        const std::vector<std::string_view> fields = fieldsOf(line);
        return areNamed() && fields.size() == count_ && line.starts_with('#') &&
               std::ranges::all_of(
                   columns_, [&](std::size_t column) { return parseField(fields[column]).has_value(); });
    }

    bool areNamed() const { return separator_ && columns_[0] < count_ && columns_[1] < count_; }

    bool lacksPosition(std::string_view line) const {
        const std::vector<std::string_view> fields = fieldsOf(line);
        return fields.size() == count_ && std::ranges::any_of(columns_, [&](std::size_t column) {
                   return column < count_ && (fields[column].empty() || marksVoid(fields[column]) ||
                                              marksMissingAngle(fields[column]));
               });
    }

    /// Under a title with no commas, those within the numbers of a row between blanks are decimal marks.
    std::vector<std::string_view> split(std::string_view line) const {
        if (areNamed() && separator_ == ' ' && separatorIn(line) == ',') {
            std::vector<std::string_view> words = fieldsOf(line);
            if (words.size() == count_ && std::ranges::none_of(words, [](std::string_view word) {
                    return word.starts_with(',') || word.ends_with(',');
                })) {
                return words;
            }
        }
        return splitFields(line);
    }

private:
    std::vector<std::string_view> fieldsOf(std::string_view line) const {
        const char separator = separator_.value_or(separatorIn(line));
        return separator == ' ' ? toolkit::split(line, ' ') : splitAt(line, separator);
    }

    std::optional<char> separator_;
    std::vector<std::string> names_;
    std::map<std::string, std::vector<std::string>> titles_;
    std::size_t count_ = 2;
    std::array<std::size_t, 2> columns_{0, 1};
};

} // namespace sphermite::toolkit
