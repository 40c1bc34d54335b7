// Rows of numbers from text, however a person or a spreadsheet saved it. All text input comes through here.
#pragma once

#include "read/input_file.hpp"

#include <glm/vec2.hpp>
#include <glm/vec3.hpp>

#include <map>
#include <string_view>
#include <vector>

namespace sphermite::toolkit {

/// Whether a field may be NaN, or say that it has no value. With `AsGaps` a latitude or a longitude may, and
/// its row is then a gap.
enum class Voids { Refused, Allowed, AsGaps };

struct NumberRow {
    std::size_t line;
    std::vector<double> numbers;
};

struct NumberTable {
    Path path;
    /// The last title row above the numbers, in lower case. Latitude and longitude are "lat" and "lon".
    std::vector<std::string> columnNames;
    /// The words of all title rows and comments above the numbers, in lower case.
    std::vector<std::vector<std::string>> headings;
    /// At least one, unless there are gaps, and each with at least one number. All are finite, but for the
    /// voids that are allowed.
    std::vector<NumberRow> rows;
    /// For each named column that holds words, the first line on which it does. Its numbers mean nothing.
    std::map<std::string, std::size_t> wordColumns = {};
    /// The lines of the rows that have no position.
    std::vector<std::size_t> gaps = {};
    /// The lines that give no row, though they may have been meant as rows of a track.
    std::vector<std::size_t> doubtfulLines = {};
    /// For "lat" and "lon", the whole title and any unit below it. By these, `selectColumns` gives degrees
    /// north and east.
    std::map<std::string, std::vector<std::string>> angleTitles = {};

    /// If the title row names all of these columns, keeps only them, in this order, and returns true.
    bool selectColumns(const std::vector<std::string>& names);
};

NumberTable parseNumberTable(std::string_view bytes, const Path& path, Voids voids = Voids::Refused);

/// "-" reads standard input.
NumberTable readNumberTable(const InputFile& file, Voids voids = Voids::Refused);

/// One "x y z" per row, none of them zero.
std::vector<glm::dvec3> readDirections(const Path& path);

/// One "latitude longitude" per row, in degrees, or in the order that a title row gives. A row with no
/// position gives NaN, and a warning.
std::vector<glm::dvec2> readLatitudesAndLongitudes(const Path& path);
/// The first `dimension` of "x y z" per row. A row may have the others too.
std::vector<glm::dvec3> readPoints(const Path& path, std::size_t dimension);

} // namespace sphermite::toolkit
