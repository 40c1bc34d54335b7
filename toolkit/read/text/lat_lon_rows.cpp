// Rows of latitude, longitude and value that fill a grid, as planetary shape models and GMT's tables have
// them.
#include "read/raster/gridded_data.hpp"
#include "read/text/number_table.hpp"

namespace sphermite::toolkit {
namespace {

glm::dvec2 rangeOf(const NumberTable& table, std::size_t column) {
    const auto [least, most] = std::ranges::minmax_element(
        table.rows, {}, [&](const NumberRow& row) { return row.numbers[column]; });
    return {least->numbers[column], most->numbers[column]};
}

bool holdsLatitudes(const NumberTable& table, std::size_t column) {
    const glm::dvec2 range = rangeOf(table, column);
    return range.x > -90.001 && range.y < 90.001;
}

/// Whether one angle stays while the other advances in even steps, and not as degrees and orders of SH do.
bool startsLikeGrid(const NumberTable& table) {
    const auto placeOf = [&](std::size_t row) {
        return glm::dvec2(table.rows[row].numbers[0], table.rows[row].numbers[1]);
    };
    const glm::dvec2 step = placeOf(1) - placeOf(0);
    std::size_t run = 1;
    while (run < table.rows.size() &&
           glm::distance(placeOf(run) - placeOf(run - 1), step) < 0.05 * glm::length(step)) {
        ++run;
    }
    const auto hasIndices = [](const NumberRow& row) {
        return row.numbers[0] == std::floor(row.numbers[0]) && row.numbers[1] == std::floor(row.numbers[1]) &&
               std::abs(row.numbers[1]) <= row.numbers[0];
    };
    return run >= 4 && (step.x == 0 || step.y == 0) &&
           10 * std::size_t(std::ranges::count_if(table.rows, hasIndices)) < 9 * table.rows.size();
}

/// Whether the first two columns spread over the globe, as no two colours' coefficients do.
bool spansGlobe(const NumberTable& table) {
    const std::size_t latitude = holdsLatitudes(table, 0) ? 0 : 1;
    const glm::dvec2 north = rangeOf(table, latitude), east = rangeOf(table, 1 - latitude);
    const auto farEast = std::ranges::count_if(
        table.rows, [&](const NumberRow& row) { return std::abs(row.numbers[1 - latitude]) > 90; });
    return table.rows.size() >= 9 && holdsLatitudes(table, latitude) && north.x < 0 && north.y > 0 &&
           east.x >= -180 && east.y <= 360 && 4 * std::size_t(farEast) > table.rows.size();
}

/// Leaves the latitude, the longitude and the value.
void keepThreeColumns(NumberTable& table, const ReadHints& hints) {
    std::vector<std::string> others = table.columnNames;
    if (std::erase(others, "lat") == 1 && std::erase(others, "lon") == 1) {
        if (others.empty()) {
            throw FileError(table.path, "has latitudes and longitudes, but no column of values");
        }
        const std::string& name = others[chooseVariable(others, hints, table.path)];
        if (table.wordColumns.contains(name)) {
            throw FileError(table.path, table.wordColumns.at(name),
                            "the column " + name + " holds something that is no finite number");
        }
        if (!table.selectColumns({"lat", "lon", name})) {
            throw FileError(table.path, "has two columns of one name");
        }
        return;
    }
    for (const NumberRow& row : table.rows) {
        if (row.numbers.size() > 3 && &row == &table.rows.front()) {
            std::string title = holdsLatitudes(table, 0) ? "lat lon value" : "lon lat value";
            for (std::size_t column = 3; column < std::min<std::size_t>(row.numbers.size(), 12); ++column) {
                title += " other" + std::to_string(column - 2);
            }
            throw FileError(table.path,
                            "has " + std::to_string(row.numbers.size()) +
                                " columns of a grid. Add a title row that names them, such as \"" + title +
                                "\", and choose one with " + spell("variable", "value"));
        }
        if (row.numbers.size() != 3) {
            throw FileError(
                table.path, row.line,
                "expected a latitude, a longitude and a value, or a title row that names the columns");
        }
    }
    if (!hints.variable.empty()) {
        throw FileError(table.path, "has no title row from which " + spell("variable") + " could choose");
    }
    const bool isLongitudeFirst = !holdsLatitudes(table, 0);
    if (holdsLatitudes(table, 0) && holdsLatitudes(table, 1)) {
        warn(table.path, "it has no title row, and its first column is taken for the latitude");
    }
    // A title such as "west" names no angle, and still says which way it runs.
    std::vector<std::string> names{"lat", "lon", "value"};
    std::swap(names[0], names[isLongitudeFirst ? 1 : 0]);
    for (std::size_t column = 0; column < 2 && table.columnNames.size() == 3; ++column) {
        table.angleTitles[names[column]].push_back(table.columnNames[column]);
    }
    table.columnNames = names;
    table.selectColumns({"lat", "lon", "value"});
}

std::vector<double> distinctIn(const NumberTable& table, std::size_t column) {
    std::vector<double> angles;
    for (const NumberRow& row : table.rows) {
        if (std::isnan(row.numbers[column])) {
            throw FileError(table.path, row.line, "has no latitude or no longitude");
        }
        angles.push_back(row.numbers[column]);
    }
    std::ranges::sort(angles);
    angles.erase(std::unique(angles.begin(), angles.end()), angles.end());
    return angles;
}

} // namespace

bool declaresLatLonRows(std::string_view start) {
    // The last line may be cut short.
    const std::string_view lines = start.substr(0, start.substr(0, 1 << 14).rfind('\n'));
    try {
        const NumberTable table = parseNumberTable(lines, {}, Voids::Allowed);
        if (std::ranges::count(table.columnNames, "lat") == 1 &&
            std::ranges::count(table.columnNames, "lon") == 1) {
            return true;
        }
        const std::size_t width = table.rows.front().numbers.size();
        if (table.rows.size() < 4 || width < 3 || std::ranges::any_of(table.rows, [&](const NumberRow& row) {
                return row.numbers.size() != width;
            })) {
            return false;
        }
        // More columns are refused, but with the right advice.
        return width == 3 ? std::ranges::count(table.columnNames, "g") == 0 &&
                                (startsLikeGrid(table) || spansGlobe(table))
                          : table.columnNames.empty() && startsLikeGrid(table) &&
                                (holdsLatitudes(table, 0) || holdsLatitudes(table, 1));
    } catch (const FileError&) {
        return false;
    }
}

GriddedData readLatLonRows(const InputFile& file, const ReadHints& hints) {
    NumberTable table = readNumberTable(file, Voids::Allowed);
    keepThreeColumns(table, hints);
    GriddedData data{{}, 1, distinctIn(table, 0), distinctIn(table, 1)};
    const std::size_t columns = data.longitudes.size(), nodes = data.latitudes.size() * columns;
    const auto refuseAsScattered = [&] {
        throw FileError(table.path, "holds scattered points, which must be gridded first: its " +
                                        std::to_string(table.rows.size()) +
                                        " rows do not fill the grid of their " +
                                        std::to_string(data.latitudes.size()) + " latitudes and " +
                                        std::to_string(columns) + " longitudes");
    };
    if (nodes > table.rows.size() + 2 * columns) {
        refuseAsScattered();
    }
    data.values.resize(nodes);
    std::vector<const NumberRow*> givenBy(nodes);
    for (const NumberRow& row : table.rows) {
        const auto indexIn = [&](const std::vector<double>& angles, std::size_t column) {
            return std::size_t(std::ranges::lower_bound(angles, row.numbers[column]) - angles.begin());
        };
        const NumberRow* earlier =
            std::exchange(givenBy[indexIn(data.latitudes, 0) * columns + indexIn(data.longitudes, 1)], &row);
        if (earlier != nullptr && earlier->numbers[2] != row.numbers[2]) {
            throw FileError(table.path, row.line,
                            "gives the place of line " + std::to_string(earlier->line) + " another value");
        }
    }
    for (std::size_t node = 0; node < nodes; ++node) {
        const NumberRow* row = givenBy[node];
        if (row == nullptr && std::abs(data.latitudes[node / columns]) == 90) {
            // One row may stand for all of a pole.
            row = *std::ranges::find_if(std::span(givenBy).subspan(node - node % columns, columns),
                                        std::identity());
        } else if (row == nullptr) {
            refuseAsScattered();
        }
        data.values[node] = row->numbers[2];
    }
    return data;
}

} // namespace sphermite::toolkit
