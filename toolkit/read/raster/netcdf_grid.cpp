// One slice of a netCDF variable on latitude and longitude.
#include "read/raster/cf_axes.hpp"
#include "read/raster/cf_values.hpp"
#include "read/raster/gridded_data.hpp"
#include "read/raster/netcdf_file.hpp"

namespace sphermite::toolkit {
namespace {

/// Unless the user names one, variables on axes of their own come first, and coordinates do not count.
const CfVariable& chooseAmong(std::span<const CfVariable> all, const ReadHints& hints, const Path& path) {
    std::map<CfPlacing, std::vector<std::string>> names;
    for (const CfVariable& variable : all) {
        const CfPlacing placing = placingOf(variable, all);
        if (hints.variable.empty() && placing != CfPlacing::None && isAuxiliary(variable, all)) {
            continue;
        }
        names[hints.variable.empty() || placing == CfPlacing::None ? placing : CfPlacing::OnAxes].push_back(
            variable.name);
    }
    if (names.empty() || names.rbegin()->first == CfPlacing::None) {
        throw FileError(
            path, "has no variable on an axis of latitude and one of longitude. Scattered points, and "
                  "projected, rotated or curvilinear grids, must be regridded first. Its variables are: " +
                      joinWords(names[CfPlacing::None], ", "));
    }
    const std::vector<std::string>& placed = names.rbegin()->second;
    const std::string& name = placed[chooseVariable(placed, hints, path)];
    return *std::ranges::find(all, name, &CfVariable::name);
}

std::vector<std::size_t> startOfSlice(const CfVariable& variable, const CfGrid& grid, const ReadHints& hints,
                                      const Path& path) {
    std::vector<std::size_t> start(variable.dimensions.size());
    std::vector<std::string> unchosen;
    auto unused = hints.indices;
    for (std::size_t i = 0; i < start.size(); ++i) {
        const auto& [id, name, length] = variable.dimensions[i];
        if (i == grid.latitude.dimension || i == grid.longitude.dimension) {
            continue;
        }
        const bool isGiven = unused.erase(name) > 0;
        start[i] = isGiven ? std::size_t(hints.indices.at(name)) : 0;
        if (length == 0) {
            throw FileError(path, "holds no data: its dimension " + name + " is empty");
        }
        if (start[i] >= length || (!isGiven && length > 1)) {
            unchosen.push_back(spell("index", name + "=I") + " with I from 0 to " +
                               std::to_string(length - 1));
        }
    }
    if (!unchosen.empty()) {
        throw FileError(path, variable.name + " has several slices. Choose one with " +
                                  joinWords(unchosen, ", and "));
    }
    if (!unused.empty()) {
        throw FileError(path, variable.name + " has no dimension \"" + unused.begin()->first + "\" for " +
                                  spell("index") + " to choose from");
    }
    return start;
}

} // namespace

bool declaresNetcdf(std::string_view start) {
    return start.starts_with("CDF\x01") || start.starts_with("CDF\x02") || start.starts_with("CDF\x05") ||
           start.starts_with("\x89HDF");
}

GriddedData readNetcdf(const InputFile& file, const ReadHints& hints) {
    if (file.start(1).empty()) {
        throw FileError(file.path(), "is empty");
    }
    const Path& path = file.path();
    const NetcdfFile netcdf(file);
    const std::vector<CfVariable> all = netcdf.variables();
    const CfVariable& chosen = chooseAmong(all, hints, path);
    const CfGrid grid = gridOf(chosen, all, path);
    const std::vector<std::size_t> start = startOfSlice(chosen, grid, hints, path);
    GriddedData data{{}, 1, grid.latitude.degrees, grid.longitude.degrees};
    const std::size_t rows = data.latitudes.size(), columns = data.longitudes.size();
    requireReadableSize(std::int64_t(columns), std::int64_t(rows), path, 0);
    requireFitFor(hints.gridUse, data, path);

    std::vector<std::size_t> count(start.size(), 1);
    count[grid.latitude.dimension] = rows;
    count[grid.longitude.dimension] = columns;
    data.values = chosen.read(start, count);
    if (grid.latitude.dimension > grid.longitude.dimension) {
        requireMemory(double(rows * columns * sizeof(double)), path, "its values");
        const std::vector<double> byColumn = data.values;
        for (std::size_t i = 0; i < byColumn.size(); ++i) {
            data.values[i % rows * columns + i / rows] = byColumn[i];
        }
    }
    CfVariable variable = chosen;
    if (hints.nodata && (variable.type == CfType::Byte || variable.type == CfType::UnsignedByte)) {
        variable.hasDefaultFill = false;
    }
    const CfMeaning meaning = decodeCf(variable, data.values, path);
    if (meaning.outOfRange > 0 &&
        std::ranges::all_of(data.values, [](double value) { return std::isnan(value); })) {
        throw FileError(path, "all of " + variable.name + " lies outside the valid range that it declares");
    }
    if (meaning.outOfRange > 0) {
        note(path.string() + ": " + std::to_string(meaning.outOfRange) + " values of " + variable.name +
             " lie outside its valid range, and are voids");
    }
    data.encoding = meaning.encoding;
    data.validRange = meaning.validRange;
    data.isComponent = isVectorComponent(variable);
    data.seemsComponent = seemsVectorComponent(variable);
    data.attributes["variable"] = variable.name;
    if (const std::string unit = variable.text("units"); !unit.empty()) {
        data.attributes["unit"] = unit;
    }
    return data;
}

} // namespace sphermite::toolkit
