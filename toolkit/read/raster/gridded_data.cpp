#include "read/raster/gridded_data.hpp"

namespace sphermite::toolkit {
namespace {

/// Of coordinates that run one way in even steps. Longitudes may wrap around on their way.
double evenStep(std::span<const double> coordinates, const Path& path) {
    double length = 0;
    for (std::size_t i = 1; i < coordinates.size(); ++i) {
        length += std::remainder(coordinates[i] - coordinates[i - 1], 360);
    }
    const double step = length / double(coordinates.size() - 1);
    for (std::size_t i = 0; i < coordinates.size(); ++i) {
        if (!std::isnormal(step) ||
            !(std::abs(std::remainder(coordinates[i] - coordinates[0] - double(i) * step, 360)) <=
              0.1 * std::abs(step))) {
            throw FileError(path, "is no height field: that needs at least 2 x 2 nodes, evenly spaced in "
                                  "latitude and in longitude");
        }
    }
    return step;
}

} // namespace

std::size_t chooseVariable(const std::vector<std::string>& names, const ReadHints& hints, const Path& path) {
    if (hints.variable.empty() && names.size() == 1) {
        return 0;
    }
    auto found = std::ranges::find(names, hints.variable);
    if (found == names.end()) {
        found = std::ranges::find(names, lowerCase(hints.variable), lowerCase);
    }
    // A variable in a group goes by its path from the root too, or by any end of that which no other has.
    const auto endsSo = [&](const std::string& name) { return name.ends_with('/' + hints.variable); };
    if (found == names.end() && hints.variable.starts_with('/')) {
        found = std::ranges::find(names, hints.variable.substr(1));
    } else if (found == names.end() && std::ranges::count_if(names, endsSo) == 1) {
        found = std::ranges::find_if(names, endsSo);
    }
    if (hints.variable.empty() || found == names.end()) {
        throw FileError(path, (hints.variable.empty()
                                   ? "has several variables"
                                   : "has no variable \"" + hints.variable + "\" on the sphere") +
                                  ". Choose one with " + spell("variable") + ": " + joinWords(names, ", "));
    }
    return std::size_t(found - names.begin());
}

detail::GridOrder orderOf(const GriddedData& data, const Path& path) {
    try {
        return data.isHealpix() ? detail::GridOrder{{},
                                                    {},
                                                    detail::healpixRings(data.values.size() / data.channels,
                                                                         data.isNested)}
                                : detail::orderOfGrid(data.latitudes, data.longitudes);
    } catch (const detail::NotGlobal& error) {
        throw FileError(path, error.what() +
                                  (". For a regional grid, bake it with " + spell("layout", "heightfield")));
    } catch (const std::invalid_argument& error) {
        throw FileError(path, error.what());
    }
}

void requireFitFor(GridUse use, const GriddedData& data, const Path& path) {
    if (use == GridUse::Globe) {
        orderOf(data, path);
    } else if (use == GridUse::HeightField) {
        evenStep(data.latitudes, path);
        evenStep(data.longitudes, path);
    }
}

ImageFile imageOf(const GriddedData& data, const Path& path) {
    if (data.latitudes.empty() || data.channels != 1) {
        throw FileError(
            path, "is no height field: that needs one variable on rows of latitude and columns of longitude");
    }
    const glm::dvec2 step(evenStep(data.longitudes, path), evenStep(data.latitudes, path));
    ImageFile image{int(data.longitudes.size()), int(data.latitudes.size()), 1, 0, {}, data.encoding};
    requireReadableSize(image.width, image.height, path, 2 * sizeof(float));
    image.append(data.values);
    image.reorient(false, step.x<0, step.y> 0);
    image.attributes = data.attributes;
    const glm::dvec2 first(step.x < 0 ? data.longitudes.back() : data.longitudes.front(),
                           std::ranges::max(data.latitudes));
    const double middle = (data.latitudes.front() + data.latitudes.back()) / 2;
    const double unit =
        data.attributes.contains("unit") ? metresPerUnit(data.attributes.at("unit")).value_or(1) : 1;
    image.placement =
        Placement{glm::abs(step) * metresPerDegree(middle, earthRadii) / unit, first, glm::abs(step)};
    image.placement->doubt = "its degrees are taken to be the Earth's, and its values to be in " +
                             (unit == 1 ? "metres" : data.attributes.at("unit"));
    return image;
}

} // namespace sphermite::toolkit
