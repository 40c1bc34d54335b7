#include "make/map_bake.hpp"
#include "make/radiance_bake.hpp"
#include "read/messages.hpp"

#include <sphermite/bake/tolerance.hpp>

namespace sphermite::toolkit {
namespace {

void requireMemoryFor(const BakeInput& input, const BakeRequest& request, const Path& path) {
    const double side =
        request.layout == "fibonacci" ? std::sqrt(request.resolution) : request.resolution + 4;
    // The other layouts hold their nodes too, and a cube's fit holds only its faces.
    const double perTexel = !request.layout.ends_with("cube")         ? 8
                            : input.source.symmetry == Symmetry::Even ? 12
                                                                      : 24;
    const double numbers = side * side * double(input.source.channels) * perTexel;
    if (!request.tolerance) {
        requireMemory(numbers * double(input.source.mirrored && request.layout == "cube"
                                           ? 2 * sizeof(float)
                                           : sizeof(double) + sizeof(float)),
                      request.resolution, path);
    }
}

void appendChannels(MapFile& file, const MapFile& more) {
    file.encodings.insert(file.encodings.end(), more.encodings.begin(), more.encodings.end());
    for (std::size_t level = 0; level < file.levels.size(); ++level) {
        file.levels[level].insert(file.levels[level].end(), more.levels[level].begin(),
                                  more.levels[level].end());
    }
}

/// Only a Hermite cube can be held above zero by its texels. Any other kind is checked.
BakeResult bakeLight(const BakeInput& input, BakeRequest request, const Path& path) {
    const bool isHermiteCube =
        request.layout == "cube" && (request.filter.empty() || request.filter == "hermite");
    if (!isHermiteCube) {
        BakeResult result = bakeAnyMap(input.source, request);
        const auto map = openAnyMap(result.file, path);
        if (std::ranges::any_of(detail::spiralDirections(100000), [&](const glm::dvec3& direction) {
                return map->sample(direction, 0, 0).value < 0;
            })) {
            warn(path, "in this layout and filter its light rings below zero. The default, a Hermite cube, "
                       "never does");
        }
        return result;
    }
    request.resolution =
        request.tolerance ? bakeAnyMap(input.source, request).file.resolution : request.resolution;
    BakeResult result{bakeRadiance(*input.radiance, request)};
    const MapError error =
        detail::compareSources(input.source, openAnyMap(result.file, path)->source(),
                               std::max(4 * request.resolution, int(2 / input.source.sampleSpacing)), 0);
    if (error.largest > request.tolerance.value_or(error.largest)) {
        throw FileError(path, "the tolerance is out of reach without ringing below zero: give " +
                                  spell("resolution"));
    }
    return {std::move(result.file), error};
}

BakeResult bakeWithProgress(const BakeInput& input, BakeRequest request, const Path& path) {
    request.resolution = chooseResolution(request, input.defaultResolution);
    request.filtered = input.sampled && request.options.method == BakeMethod::Automatic;
    request.measures = true;
    constexpr double noBound = std::numeric_limits<double>::max();
    if (request.options.gradientTolerance) {
        request.tolerance = request.tolerance.value_or(noBound);
    } else if (!input.sampled) {
        // Pixels and facets have no gradient of their own to compare with.
        request.options.gradientTolerance = noBound;
    }
    requireMemoryFor(input, request, path);
    Progress progress("baking");
    request.options.progress = [&](double share) { progress.report(share); };
    try {
        BakeResult result =
            input.radiance ? bakeLight(input, request, path) : bakeAnyMap(input.source, request);
        if (input.color) {
            request.resolution = result.file.resolution;
            request.tolerance.reset();
            request.measures = false;
            appendChannels(result.file, bakeAnyMap(*input.color, request).file);
        }
        return result;
    } catch (const ToleranceError& error) {
        throw FileError(path, error.what());
    } catch (const std::invalid_argument& error) {
        throw FileError(path, error.what());
    }
}

} // namespace

BakedTable bakeTable(const BakeInput& input, const BakeRequest& request, const Path& name) {
    BakeResult result = bakeWithProgress(input, request, name);
    result.file.attributes = input.attributes;
    return {std::move(result.file), result.error};
}

BakedTable bakeTable(const TableRequest& options) {
    const GridRequest& grid = options.grid;
    if (std::ranges::count(gridLayoutNames, options.request.layout) > 0) {
        if (options.request.options.gradientTolerance) {
            throw UsageError("gradient-tolerance",
                             spell("gradient-tolerance") + " is for maps on the sphere");
        }
        GridResult result = bakeGridFile(options.input, options.request, grid);
        return {std::move(result.file), {result.largestError, result.rmsError}};
    }
    if (grid.order || grid.mixed || grid.packed || grid.pixelSize || grid.margin) {
        throw UsageError("order", spell("order") + ", " + spell("mixed") + ", " + spell("format", "packed") +
                                      ", " + spell("pixel-size") + " and " + spell("margin") + " are for " +
                                      spell("layout", "sdf") + " or heightfield");
    }
    return bakeTable(openBakeInput(options.input), options.request,
                     options.input.terrain ? "the terrain" : options.input.from.path());
}

} // namespace sphermite::toolkit
