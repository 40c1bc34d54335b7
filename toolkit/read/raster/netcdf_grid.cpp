// One slice of a netCDF variable on latitude and longitude, by the CF conventions.
#include "read/raster/gridded_data.hpp"
#include "read/raster/netcdf_file.hpp"

namespace sphermite::toolkit {
namespace {

using Variable = NetcdfFile::Variable;

struct AxisKind {
    /// In lower case, each between spaces.
    std::string_view units, names;
    /// GMT names an axis so if it was not told that a grid is geographic.
    std::string_view plainName;
    double wholeSpan;
};

constexpr AxisKind latitudeAxis{" degrees_north degree_north degrees_n degree_n degreesn degreen ",
                                " lat latitude lats ", "y", 180},
    longitudeAxis{" degrees_east degree_east degrees_e degree_e degreese degreee degrees_west degree_west ",
                  " lon longitude lons long ", "x", 360};

bool isAmong(const std::string& word, std::string_view words) {
    return words.find(' ' + lowerCase(word) + ' ') != std::string_view::npos;
}

/// A variable that gives one of another's dimensions its coordinates.
struct Axis {
    const Variable* coordinates;
    std::size_t dimension;
};

struct Candidate {
    const Variable* variable;
    Axis latitude, longitude;
};

class GridReader {
public:
    GridReader(const InputFile& file, const ReadHints& hints)
        : path_(file.path()), hints_(hints), file_(file), variables_(file_.variables()) {}

    GriddedData read() const {
        const auto [variable, latitude, longitude] = choose();
        const std::size_t rows = variable->dimensions[latitude.dimension].length,
                          columns = variable->dimensions[longitude.dimension].length;
        requireReadableSize(std::int64_t(columns), std::int64_t(rows), path_);
        std::vector<std::size_t> count(variable->dimensions.size(), 1);
        count[latitude.dimension] = rows;
        count[longitude.dimension] = columns;
        GriddedData data{{}, 1, degreesOf(*latitude.coordinates), degreesOf(*longitude.coordinates)};
        data.values = file_.read(*variable, startOfSlice(*variable, latitude, longitude), count);
        if (latitude.dimension > longitude.dimension) {
            const std::vector<double> byColumn = data.values;
            for (std::size_t i = 0; i < byColumn.size(); ++i) {
                data.values[i % rows * columns + i / rows] = byColumn[i];
            }
        }
        data.encoding = packingOf(*variable);
        markVoids(*variable, data);
        data.attributes["variable"] = variable->name;
        if (const std::string unit = file_.text(*variable, "units"); !unit.empty()) {
            data.attributes["unit"] = unit;
        }
        return data;
    }

private:
    /// Whether an axis that names no unit spans the globe, if it is in degrees.
    bool spansGlobe(const Variable& axis, const AxisKind& kind) const {
        const std::size_t length = axis.dimensions[0].length;
        if (axis.name != kind.plainName || !file_.text(axis, "units").empty() || length < 4) {
            return false;
        }
        const double span = std::abs(file_.read(axis, {length - 1}, {1})[0] - file_.read(axis, {0}, {1})[0]);
        return span < kind.wholeSpan + 0.01 &&
               span * double(length) / double(length - 1) > kind.wholeSpan - 0.01;
    }

    std::optional<Axis> findAxis(const Variable& variable, const AxisKind& kind) const {
        std::optional<Axis> found;
        for (const Variable& other : variables_) {
            const auto along = other.dimensions.size() == 1
                                   ? std::ranges::find(variable.dimensions, other.dimensions[0])
                                   : variable.dimensions.end();
            const std::string standardName = file_.text(other, "standard_name");
            // A rotated pole's angles are no latitudes and longitudes.
            if (along != variable.dimensions.end() && !standardName.starts_with("grid_") &&
                (!found || other.group == variable.group) &&
                (spansGlobe(other, kind) || isAmong(file_.text(other, "units"), kind.units) ||
                 isAmong(standardName, kind.names) || isAmong(file_.text(other, "long_name"), kind.names) ||
                 isAmong(other.name.substr(other.name.rfind('/') + 1), kind.names))) {
                found = Axis{&other, std::size_t(along - variable.dimensions.begin())};
            }
        }
        return found;
    }

    Candidate choose() const {
        std::vector<Candidate> candidates;
        std::vector<std::string> names, others;
        for (const Variable& variable : variables_) {
            const auto latitude = findAxis(variable, latitudeAxis),
                       longitude = findAxis(variable, longitudeAxis);
            const bool isOnGrid = latitude && longitude && latitude->dimension != longitude->dimension;
            (isOnGrid ? names : others).push_back(variable.name);
            if (isOnGrid) {
                candidates.push_back({&variable, *latitude, *longitude});
            }
        }
        if (candidates.empty()) {
            throw FileError(path_, "has no variable on an axis of latitude and one of longitude. Scattered "
                                   "points, and projected, rotated "
                                   "or curvilinear grids, must be regridded first. Its variables are: " +
                                       joinWords(others, ", "));
        }
        return candidates[chooseVariable(names, hints_, path_)];
    }

    std::vector<std::size_t> startOfSlice(const Variable& variable, const Axis& latitude,
                                          const Axis& longitude) const {
        std::vector<std::size_t> start(variable.dimensions.size());
        std::vector<std::string> unchosen;
        auto unused = hints_.indices;
        for (std::size_t i = 0; i < start.size(); ++i) {
            const auto& [name, length] = variable.dimensions[i];
            if (i == latitude.dimension || i == longitude.dimension) {
                continue;
            }
            const bool isGiven = unused.erase(name) > 0;
            start[i] = isGiven ? std::size_t(hints_.indices.at(name)) : 0;
            if (length == 0) {
                throw FileError(path_, "holds no data: its dimension " + name + " is empty");
            }
            if (start[i] >= length || (!isGiven && length > 1)) {
                unchosen.push_back(spell("index", name + "=I") + " with I from 0 to " +
                                   std::to_string(length - 1));
            }
        }
        if (!unchosen.empty()) {
            throw FileError(path_, variable.name + " has several slices. Choose one with " +
                                       joinWords(unchosen, ", and "));
        }
        if (!unused.empty()) {
            throw FileError(path_, variable.name + " has no dimension \"" + unused.begin()->first +
                                       "\" for " + spell("index") + " to choose from");
        }
        return start;
    }

    Encoding packingOf(const Variable& variable) const {
        const auto number = [&](const char* attribute, double fallback) {
            const std::vector<double> given = file_.numbers(variable, attribute);
            if (file_.typeOf(variable, attribute) && (given.size() != 1 || !std::isfinite(given[0]))) {
                throw FileError(path_, std::string("the ") + attribute + " of " + variable.name +
                                           " is not one finite number");
            }
            return given.empty() ? fallback : given[0];
        };
        return {number("scale_factor", 1), number("add_offset", 0)};
    }

    std::vector<double> degreesOf(const Variable& axis) const {
        const std::string unit = lowerCase(file_.text(axis, "units"));
        if (!unit.empty() && !unit.starts_with("deg") && !unit.starts_with("rad")) {
            throw FileError(path_, "gives " + axis.name + " in \"" + unit +
                                       "\", which is neither degrees nor radians");
        }
        const double toDegrees = unit.starts_with("rad")  ? glm::degrees(1.0)
                                 : unit.ends_with("west") ? -1
                                                          : 1;
        const Encoding packing = packingOf(axis);
        std::vector<double> angles = file_.read(axis, {0}, {axis.dimensions[0].length});
        std::ranges::for_each(
            angles, [&](double& angle) { angle = toDegrees * (packing.offset + packing.scale * angle); });
        return angles;
    }

    /// What the library writes where a program wrote nothing. Bytes have no number to spare for that.
    static std::vector<double> defaultFill(NetcdfFile::Type type) {
        static const std::map<NetcdfFile::Type, double> fills{
            {NetcdfFile::Short, -32767},        {NetcdfFile::Int, -2147483647},
            {NetcdfFile::Float, 0x1.ep122},     {NetcdfFile::Double, 0x1.ep122},
            {NetcdfFile::UnsignedShort, 65535}, {NetcdfFile::UnsignedInt, 4294967295}};
        return fills.contains(type) ? std::vector{fills.at(type)} : std::vector<double>();
    }

    void markVoids(const Variable& variable, GriddedData& data) const {
        // netCDF 3 has only signed integers, and an attribute says if they are meant otherwise.
        const bool isUnsigned =
            lowerCase(file_.text(variable, "_Unsigned")) == "true" && variable.type <= NetcdfFile::Int;
        const double wrap = !isUnsigned                          ? 0
                            : variable.type == NetcdfFile::Byte  ? 0x1p8
                            : variable.type == NetcdfFile::Short ? 0x1p16
                                                                 : 0x1p32;
        const auto asStored = [&](double number) {
            return variable.type == NetcdfFile::Float ? double(float(number))
                   : number < 0                       ? number + wrap
                                                      : number;
        };
        const auto attribute = [&](const char* name) {
            std::vector<double> numbers = file_.numbers(variable, name);
            std::ranges::transform(numbers, numbers.begin(), asStored);
            return numbers;
        };
        std::vector<double> markers = file_.typeOf(variable, "_FillValue") || isUnsigned
                                          ? attribute("_FillValue")
                                          : defaultFill(variable.type);
        std::ranges::copy(attribute("missing_value"), std::back_inserter(markers));

        std::array limits{-HUGE_VAL, HUGE_VAL};
        bool areLimitsUnpacked = false;
        for (const auto& [name, first] :
             {std::pair("valid_range", 0U), {"valid_min", 0U}, {"valid_max", 1U}}) {
            if (const std::vector<double> given = attribute(name);
                !given.empty() && first + given.size() <= 2) {
                std::ranges::copy(given, limits.begin() + first);
                // NOAA's reanalyses give the limits of packed integers in the unpacked floats.
                const auto type = file_.typeOf(variable, name);
                areLimitsUnpacked =
                    type != variable.type && (type == NetcdfFile::Float || type == NetcdfFile::Double);
            }
        }
        const Encoding toLimits = areLimitsUnpacked ? data.encoding : Encoding{};
        for (double& value : data.values) {
            value = asStored(value);
            const double judged = toLimits.offset + toLimits.scale * value;
            if (judged < limits[0] || judged > limits[1] || std::ranges::count(markers, value) > 0) {
                value = std::numeric_limits<double>::quiet_NaN();
            }
        }
    }

    Path path_;
    const ReadHints& hints_;
    NetcdfFile file_;
    std::vector<Variable> variables_;
};

} // namespace

bool declaresNetcdf(std::string_view start) {
    return start.starts_with("CDF\x01") || start.starts_with("CDF\x02") || start.starts_with("CDF\x05") ||
           start.starts_with("\x89HDF");
}

GriddedData readNetcdf(const InputFile& file, const ReadHints& hints) {
    if (file.start(1).empty()) {
        throw FileError(file.path(), "is empty");
    }
    return GridReader(file, hints).read();
}

} // namespace sphermite::toolkit
