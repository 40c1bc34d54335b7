// A HEALPix map in a FITS table, as healpy reads it.
#include "read/raster/fits_table.hpp"
#include "read/raster/gridded_data.hpp"
#include "read/text/word_lines.hpp"

namespace sphermite::toolkit {
namespace {

/// Whether the first column lists the pixels that the map has.
bool isPartial(const FitsTable& table, const Path& path) {
    const std::string scheme = lowerCase(table.keyword("INDXSCHM")),
                      object = lowerCase(table.keyword("OBJECT"));
    if ((scheme == "explicit" && object == "fullsky") || (scheme == "implicit" && object == "partial")) {
        throw FileError(path,
                        "says by INDXSCHM and OBJECT both that it lists its pixels, and that it does not");
    }
    return scheme == "explicit" || object == "partial";
}

bool isInNestedOrder(const FitsTable& table, const Path& path) {
    const std::string ordering = lowerCase(table.keyword("ORDERING"));
    if (!ordering.empty() && !ordering.starts_with("ring") && !ordering.starts_with("nest")) {
        throw FileError(path, (ordering == "nuniq"
                                   ? "is a multi-order map, which must be brought to one NSIDE first: it "
                                   : "") +
                                  ("has the ORDERING \"" + table.keyword("ORDERING")) +
                                  "\", and only RING and NESTED can be read");
    }
    return ordering.starts_with("nest");
}

/// Without an NSIDE, a whole map's length tells.
double pixelCount(const FitsTable& table, std::optional<double> wholeLength, const Path& path) {
    const std::string declared = table.keyword("NSIDE");
    const double side =
        declared.empty() ? std::sqrt(wholeLength.value_or(0) / 12) : finiteNumber(declared).value_or(0);
    if (declared.empty() && (side < 1 || side != std::floor(side))) {
        throw FileError(
            path, "is a FITS file with no HEALPix map: no table in it has an NSIDE, or the length of a map");
    }
    constexpr int largestSide = 8192;
    if (side < 1 || side > largestSide || side != std::floor(side)) {
        throw FileError(path, "has the NSIDE " + declared + ", which must be a whole number up to " +
                                  std::to_string(largestSide));
    }
    return 12 * side * side;
}

/// A partial map lists its pixels' numbers in its first column. All others are voids.
std::vector<double> scatter(std::span<const double> indices, std::span<const double> values,
                            std::size_t pixels, const Path& path) {
    if (indices.size() != values.size()) {
        throw FileError(path, "lists " + std::to_string(indices.size()) + " pixels for " +
                                  std::to_string(values.size()) + " values");
    }
    requireMemory(double(pixels) * sizeof(double), path, "the whole sky at its NSIDE");
    std::vector<double> all(pixels, std::numeric_limits<double>::quiet_NaN());
    for (std::size_t i = 0; i < indices.size(); ++i) {
        if (!(indices[i] >= 0 && indices[i] < double(pixels))) {
            throw FileError(path, "lists a pixel that its NSIDE does not have");
        }
        all[std::size_t(indices[i])] = values[i];
    }
    return all;
}

/// No standard says whether BAD_DATA is a stored number or a scaled one. It is scaled unless no value has it.
void voidBadData(std::span<double> values, const FitsTable& table, std::size_t column, const Path& path) {
    const double marker = finiteNumber(table.keyword("BAD_DATA")).value_or(healpixUnseen);
    const auto voidAll = [&](const auto& isBad) {
        const bool hasAny = std::ranges::any_of(values, isBad);
        std::ranges::replace_if(values, isBad, std::numeric_limits<double>::quiet_NaN());
        return hasAny;
    };
    const std::string number = std::to_string(column + 1);
    const double scale = finiteNumber(table.keyword("TSCAL" + number)).value_or(1),
                 zero = finiteNumber(table.keyword("TZERO" + number)).value_or(0);
    const auto isMarked = [&](double value) { return isMarker(value, marker); };
    const auto wasMarked = [&](double value) {
        return isMarker(value, zero + scale * marker) || isMarked((value - zero) / scale);
    };
    if (!voidAll(isMarked) && (scale != 1 || zero != 0) && voidAll(wasMarked)) {
        warn(path, "its mark of bad data is taken for a stored number, before TSCAL and TZERO, so those "
                   "pixels are voids");
    }
}

} // namespace

bool declaresFits(std::string_view start) {
    return start.starts_with("SIMPLE  =");
}

GriddedData readHealpixFits(const InputFile& file, const ReadHints& hints) {
    const Path& path = file.path();
    const FitsTable table(file, "NSIDE");
    const bool isNested = isInNestedOrder(table, path);
    const std::size_t firstMap = isPartial(table, path) ? 1 : 0;
    std::vector<std::string> names = table.columnNames();
    if (names.size() <= firstMap) {
        throw FileError(path, "has no column of values");
    }
    names.erase(names.begin(), names.begin() + std::ptrdiff_t(firstMap));
    // By HEALPix's convention the first column is the map, and others are its polarisation or its weights.
    const std::size_t chosen = hints.variable.empty() ? 0 : chooseVariable(names, hints, path),
                      column = firstMap + chosen;
    const double length = table.lengthOf(column),
                 pixels = pixelCount(table, firstMap == 0 ? std::optional(length) : std::nullopt, path);
    if (firstMap == 0 && length != pixels) {
        throw FileError(path, "has " + std::to_string(std::llround(length)) +
                                  " values, and its NSIDE needs " + std::to_string(std::llround(pixels)));
    }
    if (hints.variable.empty() && names.size() > 1) {
        note(path.string() + ": of its columns " + joinWords(names, ", ") + ", the first is taken (see " +
             spell("variable") + ")");
    }
    if (table.keyword("ORDERING").empty()) {
        warn(path, "it has no ORDERING, and is taken to be a HEALPix map in ring order");
    }
    GriddedData data{.values = table.read(column), .isNested = isNested};
    // Stokes' Q and U have names such as Q_POLARISATION.
    data.seemsComponent = std::ranges::any_of(
        wordsIn(names[chosen]), [](const std::string& word) { return word == "q" || word == "u"; });
    if (firstMap > 0) {
        data.values = scatter(table.read(0), data.values, std::size_t(pixels), path);
    }
    voidBadData(data.values, table, column, path);
    data.attributes = {{"variable", names[chosen]},
                       {"unit", table.keyword("TUNIT" + std::to_string(column + 1))},
                       {"coordinates", table.keyword("COORDSYS")}};
    std::erase_if(data.attributes, [](const auto& attribute) { return attribute.second.empty(); });
    if (data.attributes.contains("coordinates")) {
        note(path.string() + ": latitudes and longitudes are in its own system, \"" +
             data.attributes["coordinates"] + '"');
    }
    return data;
}

} // namespace sphermite::toolkit
