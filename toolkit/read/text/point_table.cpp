// Directions and points from rows of numbers.
#include "read/messages.hpp"
#include "read/text/number_table.hpp"
#include "read/text/word_lines.hpp"

#include <utility>

namespace sphermite::toolkit {
namespace {

std::vector<glm::dvec3> readTriples(const Path& path, std::size_t dimension, bool areDirections) {
    NumberTable table = readNumberTable(path);
    std::vector<std::string> names{"x", "y", "z"};
    names.resize(dimension);
    table.selectColumns(names);
    std::vector<glm::dvec3> triples;
    for (NumberRow& row : table.rows) {
        if (row.numbers.size() < dimension || row.numbers.size() > 3) {
            throw FileError(path, row.line,
                            "expected the " + std::to_string(dimension) + " numbers \"" +
                                std::string("x y z", 2 * dimension - 1) + "\", found " +
                                std::to_string(row.numbers.size()));
        }
        row.numbers.resize(3);
        triples.emplace_back(row.numbers[0], row.numbers[1], row.numbers[2]);
        if (areDirections && triples.back() == glm::dvec3(0)) {
            throw FileError(path, row.line, "the zero vector has no direction");
        }
    }
    return triples;
}

/// A column that no plainer title names may have one that starts alike, or a name from astronomy.
void nameAngle(NumberTable& table, const std::string& angle, std::string_view otherNames) {
    for (std::string& name : table.columnNames) {
        const std::vector<std::string> words = wordsIn(name);
        if (std::ranges::count(table.columnNames, angle) == 0 && !words.empty() &&
            (name.starts_with(angle) || otherNames.find(' ' + words[0] + ' ') != std::string_view::npos)) {
            table.angleTitles[angle].push_back(std::exchange(name, angle));
        }
    }
}

/// Leaves the latitude and the longitude, by their titles or else by their order.
void selectPlaces(NumberTable& table) {
    for (const auto& [name, line] : table.wordColumns) {
        if (const std::string letters = joinWords(wordsIn(name), ""); letters == "ns" || letters == "ew") {
            throw FileError(table.path, line,
                            "has its hemispheres in the column " + name +
                                ": write south and west as negative numbers");
        }
    }
    nameAngle(table, "lat", " colat colatitude glat elat dec declination ");
    nameAngle(table, "lon", " west east glon elon ra ");
    if (!table.selectColumns({"lat", "lon"}) && table.columnNames.size() == 2 &&
        table.columnNames[0] != "lat" && table.columnNames[1] != "lon") {
        warn(table.path,
             "its title does not name the latitude and the longitude, so they are taken in that order. "
             "To say otherwise, write the title \"lon lat\"");
    }
}

} // namespace

std::vector<glm::dvec3> readDirections(const Path& path) {
    return readTriples(path, 3, true);
}

std::vector<glm::dvec2> readLatitudesAndLongitudes(const Path& path) {
    NumberTable table = readNumberTable(path, Voids::AsGaps);
    selectPlaces(table);
    // A latitude may pass a pole by the rounding of a float.
    constexpr double latitudeSlack = 1e-4;
    std::vector<glm::dvec2> places;
    const glm::dvec2 missing(std::numeric_limits<double>::quiet_NaN());
    auto gap = table.gaps.begin();
    for (const NumberRow& row : table.rows) {
        for (; gap != table.gaps.end() && *gap < row.line; ++gap) {
            places.push_back(missing);
        }
        if (row.numbers.size() != 2 || std::abs(row.numbers[0]) > 90 + latitudeSlack) {
            throw FileError(path, row.line,
                            "expected a latitude from -90 to 90 and then a longitude, in degrees");
        }
        places.emplace_back(std::clamp(row.numbers[0], -90.0, 90.0), row.numbers[1]);
    }
    places.resize(table.rows.size() + table.gaps.size(), missing);
    if (const std::size_t count = table.gaps.size(); count > 0) {
        warn(path,
             "line " + std::to_string(table.gaps.front()) +
                 (count > 1 ? " and " + std::to_string(count - 1) + " more have no position, and give NaN"
                            : " has no position, and gives NaN"));
    }
    if (const std::size_t count = table.doubtfulLines.size(); count > 0) {
        warn(path, "line " + std::to_string(table.doubtfulLines.front()) +
                       (count > 1 ? " and " + std::to_string(count - 1) + " more give" : " gives") +
                       " no result: a row that starts with \"#\" is a comment, and empty rows at the end are "
                       "dropped");
    }
    return places;
}

std::vector<glm::dvec3> readPoints(const Path& path, std::size_t dimension) {
    return readTriples(path, dimension, false);
}

} // namespace sphermite::toolkit
