#include "read/raster/cf_axes.hpp"

#include "read/raster/cf_values.hpp"
#include "read/raster/image_file.hpp"
#include "read/text/angle_titles.hpp"
#include "read/text/word_lines.hpp"

#include <iterator>

namespace sphermite::toolkit {
namespace {

struct AxisKind {
    std::string_view standardName, forward, backward;
    /// Each between spaces.
    std::string_view names;
    /// GMT names an axis so if it was not told that a grid is geographic.
    std::string_view plainName;
    double wholeSpan;
};

constexpr AxisKind latitudeKind{"latitude", "north", "south", " lat latitude lats ", "y", 180},
    longitudeKind{"longitude", "east", "west", " lon longitude lons long ", "x", 360};

/// 1 or -1 if the word is one of this axis's directions, as "w", "west" and "westward" are. Else 0.
int senseOfWord(const std::string& word, const AxisKind& kind) {
    return namesWay(word, kind.forward) ? 1 : namesWay(word, kind.backward) ? -1 : 0;
}

/// The letters of the units, with "deg" for the sign of degrees.
std::string unitOf(const CfVariable& variable) {
    const std::string given = variable.text("units");
    std::vector<std::string> words = wordsIn(given);
    std::erase_if(words, [](const std::string& word) {
        return word == "decimal" || word == "arc" || word == "angular";
    });
    return (given.starts_with("\u00b0") ? "deg" : "") + joinWords(words, "");
}

/// The same for units such as "degrees_west" and "degreeN".
int senseOfUnits(const CfVariable& variable, const AxisKind& kind) {
    const std::string unit = unitOf(variable);
    for (const std::string_view angle : {"degrees", "degree", "degs", "deg", "radians", "radian"}) {
        if (unit.starts_with(angle) && (unit == angle || senseOfWord(unit.substr(angle.size()), kind) != 0)) {
            // "degree_S" has the letters of "degrees".
            const std::vector<std::string> words = wordsIn(variable.text("units"));
            return senseOfWord(unit == angle && words.size() == 2 ? words[1] : unit.substr(angle.size()),
                               kind);
        }
    }
    return 0;
}

/// For a name of this axis, such as "lon" or "Longitude (west)": its sense, or 0 if it gives none.
std::optional<int> senseOfName(const std::string& name, const AxisKind& kind) {
    int sense = 0, names = 0;
    for (const std::string& word : wordsIn(name)) {
        if (word.size() > 1 && senseOfWord(word, kind) != 0) {
            sense = senseOfWord(word, kind);
        } else if (kind.names.find(' ' + word + ' ') != std::string_view::npos) {
            ++names;
        } else if (word != "positive" && word != "degrees") {
            return std::nullopt;
        }
    }
    return names == 1 ? std::optional(sense) : std::nullopt;
}

/// For a description such as "longitude (W)", "longitude (west of Greenwich)" or "west is negative".
/// "Longitude of the west wall" gives none.
int senseOfDescription(const std::string& text, const AxisKind& kind) {
    const std::vector<std::string> aside = wordsIn(text.substr(std::min(text.find('('), text.size())));
    const bool isWayAlone = aside.size() == 1 || (aside.size() > 2 && aside[1] == "of");
    const int bySign = senseBySign(text, kind.standardName.substr(0, 3));
    return bySign != 0 ? bySign
           : isWayAlone && senseOfName(text.substr(0, text.find('(')), kind) && !text.ends_with("(s)")
               ? senseOfWord(aside[0], kind)
               : senseOfName(text, kind).value_or(0);
}

bool isDeclared(const CfVariable& variable, const AxisKind& kind) {
    return senseOfUnits(variable, kind) != 0 || variable.text("standard_name") == kind.standardName;
}

bool isNamed(const CfVariable& variable, const AxisKind& kind) {
    return senseOfName(variable.ownName(), kind) || senseOfName(variable.text("long_name"), kind) ||
           senseOfName(variable.text("standard_name"), kind);
}

std::vector<double> readWhole(const CfVariable& variable) {
    std::vector<std::size_t> count(variable.dimensions.size());
    std::ranges::transform(variable.dimensions, count.begin(), &CfVariable::Dimension::length);
    return variable.read(std::vector<std::size_t>(count.size()), count);
}

/// Whether an axis that names no unit spans the globe, if it is in degrees.
bool spansGlobe(const CfVariable& axis, const AxisKind& kind) {
    const std::size_t length = axis.dimensions.size() == 1 ? axis.dimensions[0].length : 0;
    if (axis.ownName() != kind.plainName || !axis.text("units").empty() || length < 4) {
        return false;
    }
    const double span = std::abs(axis.read({length - 1}, {1})[0] - axis.read({0}, {1})[0]);
    return span < kind.wholeSpan + 0.01 && span * double(length) / double(length - 1) > kind.wholeSpan - 0.01;
}

bool isOfKind(const CfVariable& variable, const AxisKind& kind) {
    // A rotated pole's angles are no latitudes and longitudes.
    return holdsNumbers(variable.type) && !variable.text("standard_name").starts_with("grid_") &&
           (isDeclared(variable, kind) ||
            ((isNamed(variable, kind) || spansGlobe(variable, kind)) &&
             !isDeclared(variable, &kind == &latitudeKind ? longitudeKind : latitudeKind)));
}

/// The variable's own group is nearest, then those above it, and then the others from the top down.
std::ptrdiff_t nearness(const CfVariable& other, const CfVariable& variable) {
    const std::ptrdiff_t depth = std::ranges::count(other.name, '/');
    return variable.name.starts_with(other.group()) ? depth : -depth;
}

/// What an attribute names: by a path, or else the nearest of that name. Null if there is none.
const CfVariable* resolve(const std::string& name, const CfVariable& variable,
                          std::span<const CfVariable> all) {
    const std::string byPath = (Path("/" + variable.group()) / name).lexically_normal().string().substr(1);
    const CfVariable* found = nullptr;
    for (const CfVariable& other : all) {
        if ((name.find('/') != std::string::npos ? other.name == byPath : other.ownName() == name) &&
            (found == nullptr || nearness(other, variable) > nearness(*found, variable))) {
            found = &other;
        }
    }
    return found;
}

std::vector<std::string> namesIn(const CfVariable& variable, const std::string& attribute) {
    std::string text = variable.text(attribute);
    std::ranges::replace(text, ',', ' ');
    std::istringstream words(text);
    return {std::istream_iterator<std::string>(words), {}};
}

bool lists(const CfVariable& variable, const CfVariable& coordinate, std::span<const CfVariable> all) {
    return std::ranges::any_of(namesIn(variable, "coordinates"), [&](const std::string& name) {
        return name.ends_with(coordinate.ownName()) && resolve(name, variable, all) == &coordinate;
    });
}

/// Which of the variable's dimensions this is. xarray gives each group its own, so a name and a length will
/// do.
std::optional<std::size_t> indexIn(const CfVariable& variable, const CfVariable::Dimension& dimension) {
    const auto found = std::ranges::find_if(variable.dimensions, [&](const CfVariable::Dimension& own) {
        return own.name == dimension.name && own.length == dimension.length;
    });
    return found != variable.dimensions.end()
               ? std::optional(std::size_t(found - variable.dimensions.begin()))
               : std::nullopt;
}

/// The variables that have the best claim to give this one's latitudes, or its longitudes.
std::vector<const CfVariable*> coordinatesOf(const CfVariable& variable, const AxisKind& kind,
                                             std::span<const CfVariable> all) {
    std::vector<const CfVariable*> best;
    std::array<std::ptrdiff_t, 7> bestClaim{};
    for (const CfVariable& other : all) {
        if (&other == &variable || other.dimensions.empty() ||
            !std::ranges::all_of(other.dimensions, [&](const auto& dimension) {
                return indexIn(variable, dimension).has_value();
            })) {
            continue;
        }
        const bool isListed = lists(variable, other, all), isAxis = other.dimensions.size() == 1;
        if ((!isAxis && !isListed) || !isOfKind(other, kind)) {
            continue;
        }
        const CfVariable::Dimension& first = other.dimensions[0];
        const bool isOfDimension = isAxis && other.ownName() == first.name;
        // Axes beside coordinates of several dimensions are only nominal.
        const std::array<std::ptrdiff_t, 7> claim{
            !isAxis,
            variable.dimensions[indexIn(variable, first).value_or(0)].id == first.id,
            isOfDimension && isDeclared(other, kind),
            isListed,
            isOfDimension,
            senseOfName(other.ownName(), kind).has_value(),
            nearness(other, variable)};
        if (best.empty() || claim > bestClaim) {
            best.clear();
            bestClaim = claim;
        }
        if (claim == bestClaim) {
            best.push_back(&other);
        }
    }
    return best;
}

std::vector<double> degreesOf(const CfVariable& coordinate, const Path& path) {
    const double factor = degreesPerUnit(coordinate, path);
    std::vector<double> angles = readWhole(coordinate);
    // Angles are often rounded past their valid range, or wrapped without a change to it.
    CfVariable unbounded = coordinate;
    std::erase_if(unbounded.attributes,
                  [](const auto& attribute) { return attribute.first.starts_with("valid_"); });
    unbounded.hasDefaultFill = unbounded.hasDefaultFill && coordinate.type != CfType::Byte &&
                               coordinate.type != CfType::UnsignedByte;
    const Encoding packing = decodeCf(unbounded, angles, path).encoding;
    std::ranges::for_each(angles,
                          [&](double& angle) { angle = factor * (packing.offset + packing.scale * angle); });
    return angles;
}

/// Nothing if the coordinate varies along more than one dimension.
std::optional<CfAxis> axisOf(const CfVariable& coordinate, const CfVariable& variable, const Path& path) {
    const std::vector<double> angles = degreesOf(coordinate, path);
    std::size_t stride = angles.size();
    for (const CfVariable::Dimension& dimension : coordinate.dimensions) {
        stride /= std::max<std::size_t>(dimension.length, 1);
        std::vector<double> line(dimension.length, std::numeric_limits<double>::quiet_NaN());
        bool agrees = dimension.length > 1 || angles.size() <= 1;
        for (std::size_t i = 0; i < angles.size() && agrees; ++i) {
            double& angle = line[i / stride % line.size()];
            angle = std::isnan(angle) ? angles[i] : angle;
            agrees = !(std::abs(angle - angles[i]) > 1e-4);
        }
        if (agrees) {
            return CfAxis{indexIn(variable, dimension).value_or(0), std::move(line)};
        }
    }
    return std::nullopt;
}

CfAxis agreedAxis(const std::vector<const CfVariable*>& coordinates, const CfVariable& variable,
                  const Path& path) {
    std::optional<CfAxis> agreed;
    for (const CfVariable* coordinate : coordinates) {
        std::optional<CfAxis> axis = axisOf(*coordinate, variable, path);
        if (!axis) {
            throw FileError(path, variable.name + " is on a curvilinear grid, by its coordinate " +
                                      coordinate->name + ", and must be regridded first");
        }
        if (agreed && (agreed->dimension != axis->dimension || agreed->degrees != axis->degrees)) {
            throw FileError(path, "does not say whether " + coordinates[0]->name + " or " + coordinate->name +
                                      " places " + variable.name +
                                      ": name one in its attribute \"coordinates\"");
        }
        agreed = std::move(axis);
    }
    return std::move(agreed).value();
}

/// The attribute is one name, or lists such as "rotated: rlat rlon plain: lat lon".
std::string mappingName(const CfVariable& variable, const CfVariable& latitude) {
    const std::vector<std::string> words = namesIn(variable, "grid_mapping");
    std::string mapping;
    for (const std::string& word : words) {
        if (word.ends_with(':')) {
            mapping = word.substr(0, word.size() - 1);
        } else if (words.size() == 1 || Path(word).filename() == latitude.ownName()) {
            return words.size() == 1 ? word : mapping;
        }
    }
    return {};
}

/// Returns the longitude from which the grid's own count. Throws if its angles are not the true ones.
double primeMeridian(const CfVariable& variable, const CfVariable& latitude, std::span<const CfVariable> all,
                     const Path& path) {
    const std::string name = mappingName(variable, latitude);
    const CfVariable* mapping = name.empty() ? nullptr : resolve(name, variable, all);
    if (mapping == nullptr) {
        if (!name.empty()) {
            warn(path, "the grid mapping " + name +
                           " is missing, so the grid is taken to be neither rotated nor projected. xarray "
                           "keeps it with decode_coords=\"all\"");
        }
        return 0;
    }
    const std::string kind = mapping->text("grid_mapping_name");
    const bool isRotated = kind == "rotated_latitude_longitude";
    // Auxiliary coordinates are the true ones, whatever the mapping. A rotated grid's axes often claim
    // "degrees_north".
    const bool areTrue = isRotated
                             ? latitude.dimensions.size() > 1 || latitude.text("standard_name") == "latitude"
                             : isDeclared(latitude, latitudeKind) || latitude.dimensions.size() > 1;
    if (!kind.empty() && kind != "latitude_longitude" && !areTrue) {
        throw FileError(path, variable.name + " is on a " + (isRotated ? "rotated" : "projected") +
                                  " grid, by its mapping " + kind + ", and must be regridded first");
    }
    const auto meridian = mapping->attributes.find("longitude_of_prime_meridian");
    return meridian != mapping->attributes.end() && meridian->second.numbers.size() == 1
               ? meridian->second.numbers[0]
               : 0;
}

bool areAxes(const CfVariable& latitude, const CfVariable& longitude) {
    const auto &north = latitude.dimensions, &east = longitude.dimensions;
    return north.size() == 1 && east.size() == 1 && north[0].name != east[0].name;
}

} // namespace

CfPlacing placingOf(const CfVariable& variable, std::span<const CfVariable> all) {
    if (!holdsNumbers(variable.type) || variable.dimensions.empty()) {
        return CfPlacing::None;
    }
    const auto latitudes = coordinatesOf(variable, latitudeKind, all),
               longitudes = coordinatesOf(variable, longitudeKind, all);
    if (latitudes.empty() || longitudes.empty()) {
        return CfPlacing::None;
    }
    return areAxes(*latitudes[0], *longitudes[0]) ? CfPlacing::OnAxes : CfPlacing::ByCoordinates;
}

bool isAuxiliary(const CfVariable& variable, std::span<const CfVariable> all) {
    return std::ranges::any_of(
        all, [&](const CfVariable& other) { return &other != &variable && lists(other, variable, all); });
}

CfGrid gridOf(const CfVariable& variable, std::span<const CfVariable> all, const Path& path) {
    const auto latitudes = coordinatesOf(variable, latitudeKind, all),
               longitudes = coordinatesOf(variable, longitudeKind, all);
    const double meridian = primeMeridian(variable, *latitudes.at(0), all, path);
    if (areAxes(*latitudes[0], *longitudes.at(0))) {
        const auto lengthOf = [](const CfVariable* axis) {
            return std::int64_t(std::min<std::size_t>(axis->dimensions[0].length, 1U << 31));
        };
        requireReadableSize(lengthOf(longitudes[0]), lengthOf(latitudes[0]), path, 0);
    }
    CfGrid grid{agreedAxis(latitudes, variable, path), agreedAxis(longitudes, variable, path)};
    if (grid.latitude.dimension == grid.longitude.dimension) {
        throw FileError(path,
                        variable.name +
                            " holds scattered points or an unstructured grid, which must be gridded first");
    }
    std::ranges::for_each(grid.longitude.degrees, [&](double& longitude) { longitude += meridian; });
    return grid;
}

double degreesPerUnit(const CfVariable& coordinate, const Path& path) {
    const std::string unit = unitOf(coordinate);
    if (!coordinate.text("units").empty() && !unit.starts_with("deg") && !unit.starts_with("rad")) {
        throw FileError(path, "gives " + coordinate.name + " in \"" + coordinate.text("units") +
                                  "\", which is neither degrees nor radians");
    }
    int sense = 0;
    for (const AxisKind* kind : {&latitudeKind, &longitudeKind}) {
        for (const int spelt :
             {senseOfUnits(coordinate, *kind), senseOfWord(lowerCase(coordinate.text("positive")), *kind),
              senseOfDescription(coordinate.text("long_name"), *kind),
              senseOfName(coordinate.ownName(), *kind).value_or(0)}) {
            if (spelt * sense < 0) {
                throw FileError(path,
                                "says that " + coordinate.name + " runs both " + std::string(kind->forward) +
                                    " and " + std::string(kind->backward) +
                                    ": its name, units, long_name and attribute \"positive\" must agree");
            }
            sense = spelt != 0 ? spelt : sense;
        }
    }
    return (unit.starts_with("rad") ? glm::degrees(1.0) : 1) * (sense < 0 ? -1 : 1);
}

} // namespace sphermite::toolkit
