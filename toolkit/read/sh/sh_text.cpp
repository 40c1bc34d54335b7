#include "read/sh/sh_text.hpp"

#include "options/names.hpp"

namespace sphermite::toolkit {
namespace {

std::optional<sh::Band> bandWith(std::size_t count) {
    try {
        return sh::Band::fromCount(count);
    } catch (const std::invalid_argument&) {
        return std::nullopt;
    }
}

bool startsWithIndices(const NumberRow& row) {
    const std::vector<double>& n = row.numbers;
    return n.size() >= 3 && n[0] == std::floor(n[0]) && n[1] == std::floor(n[1]) && std::abs(n[1]) <= n[0];
}

/// Most rows, so that one bad row is reported and does not change how the file is read. A single row is a
/// list, unless no band has its length.
bool isIndexed(const NumberTable& table) {
    const std::size_t width = table.rows.front().numbers.size();
    const auto indexed = std::size_t(std::count_if(table.rows.begin(), table.rows.end(), startsWithIndices));
    const auto zeros = std::size_t(std::count_if(table.rows.begin(), table.rows.end(),
                                                 [](const NumberRow& row) { return row.numbers[0] == 0; }));
    return (width == 3 || width == 4 || width == 6) && 2 * indexed > table.rows.size() &&
           (table.rows.size() > 1 ? 2 * zeros <= table.rows.size() : !bandWith(width));
}

void requireEqualRows(const NumberTable& table) {
    const std::size_t width = table.rows.front().numbers.size();
    for (const NumberRow& row : table.rows) {
        if (row.numbers.size() != width) {
            throw FileError(table.path, row.line,
                            "has " + std::to_string(row.numbers.size()) +
                                " numbers, and the rows above have " + std::to_string(width));
        }
    }
}

sh::Expansion fromIndexedRows(const NumberTable& table) {
    requireEqualRows(table);
    const bool paired = table.rows.front().numbers.size() > 3;
    int degree = 0;
    bool even = true;
    for (const NumberRow& row : table.rows) {
        if (!startsWithIndices(row) || (paired && row.numbers[1] < 0) ||
            row.numbers[0] > sh::Band::maxDegree) {
            throw FileError(table.path, row.line,
                            std::string("expected a whole degree l up to ") +
                                std::to_string(sh::Band::maxDegree) + ", and an order from " +
                                (paired ? "0" : "-l") + " to l");
        }
        degree = std::max(degree, int(row.numbers[0]));
        even = even && int(row.numbers[0]) % 2 == 0;
    }
    requireMemory(2 * sizeof(double) * std::pow(degree + 1, 2), table.path, "its coefficients");
    sh::Expansion expansion(sh::Band(degree, even ? Symmetry::Even : Symmetry::None));
    std::vector<std::size_t> firstLine(expansion.band().count());
    for (const NumberRow& row : table.rows) {
        const int l = int(row.numbers[0]);
        const int m = int(row.numbers[1]);
        if (const std::size_t earlier = std::exchange(firstLine[expansion.band().index(l, m)], row.line);
            earlier != 0) {
            throw FileError(table.path, row.line,
                            "repeats the degree and order of line " + std::to_string(earlier));
        }
        expansion(l, -m) = paired ? row.numbers[3] : expansion(l, -m);
        expansion(l, m) = row.numbers[2];
    }
    return expansion;
}

std::vector<sh::Expansion> fromList(const NumberTable& table, bool namedChannels) {
    std::vector<double> numbers;
    for (const NumberRow& row : table.rows) {
        numbers.insert(numbers.end(), row.numbers.begin(), row.numbers.end());
    }
    const std::size_t width = table.rows.front().numbers.size();
    const auto listBand = namedChannels ? std::nullopt : bandWith(numbers.size());
    const auto rowBand =
        width == 3 && numbers.size() == 3 * table.rows.size() ? bandWith(table.rows.size()) : std::nullopt;
    if (listBand && rowBand) {
        throw FileError(table.path, table.rows.front().line,
                        "is ambiguous: these may be one function or three channels. Write one number per "
                        "line, or add the title row \"r g b\"");
    }
    if (rowBand) {
        std::vector<sh::Expansion> channels(3, sh::Expansion(*rowBand));
        for (std::size_t i = 0; i < numbers.size(); ++i) {
            channels[i % 3].coefficients()[i / 3] = numbers[i];
        }
        return channels;
    }
    // A list may wrap, or give each degree a line. A stray number in a column would shift all that follow it.
    const auto lineOfDegree = [&](std::size_t row) {
        return 1 + row * (listBand && listBand->even() ? 4 : 2);
    };
    for (std::size_t row = 1; row < table.rows.size(); ++row) {
        const std::size_t length = table.rows[row].numbers.size();
        if (length != width && !(width == 1 && length == lineOfDegree(row)) &&
            !(length < width && row + 1 == table.rows.size())) {
            throw FileError(table.path, table.rows[row].line,
                            "has " + std::to_string(length) + " numbers, and the first row has " +
                                std::to_string(width));
        }
    }
    if (!listBand) {
        throw FileError(table.path, table.rows.back().line,
                        "the list ends after " +
                            std::to_string(namedChannels ? table.rows.size() : numbers.size()) +
                            " coefficients: SH have 1, 6, 15, 28, 45, ... for even degrees, or 1, 4, 9, 16, "
                            "25, ... for all");
    }
    return {sh::Expansion(*listBand, std::move(numbers))};
}

/// A model may start with a row of its constants, such as its radius and its epoch. Those can pass for a
/// degree and an order, but then they lie far beyond those of a model that is otherwise nearly complete.
void dropRowOfConstants(NumberTable& table) {
    const auto terms = std::span(table.rows).subspan(1);
    if (terms.size() < 5 || !std::ranges::all_of(terms, startsWithIndices)) {
        return;
    }
    const double degree =
        std::ranges::max(terms, {}, [](const NumberRow& row) { return row.numbers[0]; }).numbers[0];
    if (table.rows.front().numbers[0] > 2 * degree + 10 && 3 * double(terms.size()) > degree * degree) {
        warn(table.path,
             "line " + std::to_string(table.rows.front().line) +
                 " is taken for the model's constants and left out, since all other rows end at degree " +
                 std::to_string(int(degree)));
        table.rows.erase(table.rows.begin());
    }
}

/// The sine of order 0 is always zero, and some writers leave it out, with its uncertainty.
void restoreSinesOfOrderZero(NumberTable& table) {
    const std::size_t width = std::ranges::max(table.rows, {}, [](const NumberRow& row) {
                                  return row.numbers.size();
                              }).numbers.size();
    const auto isShort = [&](const NumberRow& row) {
        return startsWithIndices(row) && row.numbers[1] == 0 && row.numbers.size() == width / 2 + 1;
    };
    if ((width == 4 || width == 6) && std::ranges::all_of(table.rows, [&](const NumberRow& row) {
            return startsWithIndices(row) && (row.numbers.size() == width || isShort(row));
        })) {
        for (NumberRow& row : table.rows) {
            if (isShort(row)) {
                row.numbers.insert(row.numbers.begin() + 3, 0);
                row.numbers.resize(width);
            }
        }
    }
}

/// A count of numbers that happens to fit a band does not make them SH.
void checkHeadings(const NumberTable& table, bool hasBasis) {
    const auto isAmong = [](const std::string& word, std::string_view words) {
        return words.find(' ' + word + ' ') != std::string_view::npos;
    };
    for (const std::vector<std::string>& words : table.headings) {
        const auto countAmong = [&](std::string_view known) {
            return std::size_t(
                std::ranges::count_if(words, [&](const std::string& word) { return isAmong(word, known); }));
        };
        const std::size_t places = countAmong(
            " x y z lon long lat longitude latitude easting northing theta phi azimuth time date bval bvec ");
        if (countAmong(" l n degree sh harmonic harmonics coefficient coefficients ") > 0) {
            continue;
        }
        if ((places >= 2 && 2 * places >= words.size()) ||
            (!words.empty() &&
             isAmong(words[0],
                     " ncols nrows cellsize xllcorner nodata vtk dataset vertices dsaa nrrd pointcloud "))) {
            throw FileError(table.path, "has a heading that starts with \"" + words[0] +
                                            "\", so its numbers are no SH coefficients");
        }
    }
    for (const std::vector<std::string>& words : table.headings) {
        for (const std::string& word : words) {
            if (!hasBasis && isAmong(word, " schmidt unnormalized unnormalised ")) {
                throw FileError(table.path, "says \"" + word +
                                                "\" above its numbers: say which basis they are in with " +
                                                spell("basis"));
            }
        }
    }
}

} // namespace

ShText interpretShText(NumberTable table, std::optional<sh::Convention> basis) {
    checkHeadings(table, basis.has_value());
    dropRowOfConstants(table);
    restoreSinesOfOrderZero(table);
    if (table.columnNames == std::vector<std::string>{"l", "m", "c"} &&
        std::ranges::all_of(
            table.rows, [](const NumberRow& row) { return row.numbers.size() < 2 || row.numbers[1] >= 0; })) {
        throw FileError(table.path, table.rows.front().line,
                        "has a column C but no column S, and no negative order");
    }
    const bool namedChannels = table.selectColumns({"r", "g", "b"});
    const bool indexed = !namedChannels && (table.selectColumns({"l", "m", "c", "s"}) ||
                                            table.selectColumns({"l", "m", "value"}) || isIndexed(table));
    const bool paired = indexed && table.rows.front().numbers.size() > 3;
    ShText text{indexed ? std::vector{fromIndexedRows(table)} : fromList(table, namedChannels),
                basis.value_or(paired ? sh::Convention::Geodesy : sh::Convention::Mrtrix)};
    for (sh::Expansion& channel : text.channels) {
        channel = sh::convert(std::move(channel), text.basis);
    }
    return text;
}

ShText readShText(const InputFile& file, const ReadHints& hints) {
    ShText text = interpretShText(readNumberTable(file), hints.basis);
    if (hints.epoch) {
        warn(file.path(), "it does not change with time, so " + spell("epoch") + " does nothing");
    }
    if (!hints.basis) {
        note(file.path().string() + ": " + describe(text.channels.front().band()) +
             ", assumed to be in the " + nameOf(basisNames, text.basis) + " basis (" + spell("basis") + ")");
    }
    return text;
}

std::string describe(const sh::Band& band) {
    return (band.even() ? "even" : "full") + std::string(" SH of degree ") + std::to_string(band.degree());
}

} // namespace sphermite::toolkit
