#include "make/map_bake.hpp"
#include "make/radiance_bake.hpp"
#include "make/source_mean.hpp"

#include <sphermite/detail/number_text.hpp>

namespace sphermite::toolkit {
namespace {

void requireMemoryFor(const BakeInput& input, const BakeRequest& request, const Path& path) {
    const double side =
        request.layout == "fibonacci" ? std::sqrt(request.resolution) : request.resolution + 4;
    // The other layouts hold their nodes too, and a cube's fit holds only its faces.
    const double perTexel = request.layout == LatLon::name            ? (request.doubles == true ? 4 : 2)
                            : !request.layout.ends_with("cube")       ? 8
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
                return map->sampleAtLevel(direction, 0, 0).value < 0;
            })) {
            warn(path, "in this layout and filter its light rings below zero. The default, a Hermite cube, "
                       "never does");
        }
        return result;
    }
    request.resolution =
        request.tolerance ? bakeAnyMap(input.source, request).file.resolution : request.resolution;
    BakeResult result{bakeRadiance(*input.radiance, request)};
    const MapError error = request.measure(openAnyMap(result.file, path)->source());
    if (error.largest > request.tolerance.value_or(error.largest)) {
        throw FileError(path, "the tolerance is out of reach without ringing below zero: give " +
                                  spell("resolution"));
    }
    return {std::move(result.file), error};
}

int resolutionFor(const BakeInput& input, const BakeRequest& request) {
    const int likeCube = chooseResolution(request, input.defaultResolution);
    if (request.layout != LatLon::name || request.resolution > 0) {
        return likeCube;
    }
    if (input.nodes) {
        return std::min(rowsForNodes(input.nodes->rings), LatLon::maxResolution);
    }
    // SH need no more rows than their floats can repay.
    int rows = 0;
    for (const sh::Expansion* expansion : detail::expansionsOf(input.source, request.options.threads)) {
        const int needed =
            detail::rowsForShare(*expansion, request.splineDegree.value_or(LatLon::DefaultFilter::degree),
                                 request.doubles == true ? 1e-12 : 1e-6);
        rows = std::max({rows, needed > 0 ? needed : likeCube, 8});
    }
    return rows > 0 ? std::min(rows, likeCube) : likeCube;
}

/// A tolerance chooses the degree and the format, unless they are given.
BakeResult bakeSpline(const BakeInput& input, BakeRequest request) {
    if (!request.tolerance) {
        return bakeAnyMap(input.source, request);
    }
    // A slope's error is some tens of times that of the value.
    const double share =
        std::min(*request.tolerance, request.options.gradientTolerance.value_or(HUGE_VAL) / 30) /
        surveyOf(input.source, request.options.threads).spread;
    request.splineDegree = request.splineDegree.value_or(share < 1e-9 ? 15 : share < 1e-6 ? 11 : 7);
    std::vector<BakeRequest> attempts;
    for (const bool doubles : {false, true}) {
        if (request.doubles ? *request.doubles == doubles : doubles || !(share < 1e-6)) {
            attempts.push_back(request);
            attempts.back().doubles = doubles;
        }
    }
    for (BakeRequest& attempt : attempts) {
        try {
            return bakeAnyMap(input.source, attempt);
        } catch (const ToleranceError&) {
            if (input.nodes) {
                // The search skips most resolutions, and so the one whose nodes are the data's.
                attempt.tolerance.reset();
                BakeResult result = bakeAnyMap(input.source, attempt);
                if (result.error.largest <= *request.tolerance &&
                    result.error.largestGradient <= request.options.gradientTolerance.value_or(0)) {
                    return result;
                }
            }
            if (&attempt == &attempts.back()) {
                throw;
            }
        }
    }
    throw std::logic_error("no format was tried");
}

/// Shaders rely on plain values in f32, so the mean stays in them unless the user or the tolerance asks.
BakeResult bakeValues(const BakeInput& input, const BakeRequest& request, const Path& path) {
    if (request.layout == LatLon::name) {
        return bakeSpline(input, request);
    }
    if (request.removesMean) {
        return bakeWithoutMeans(input.source, surveyOf(input.source, request.options.threads).means, request);
    }
    if (request.halves) {
        return bakeAnyMap(input.source, request);
    }
    try {
        BakeResult result = bakeAnyMap(input.source, request);
        warnOfRounding(result, path);
        return result;
    } catch (const ToleranceError&) {
        const Survey survey = surveyOf(input.source, request.options.threads);
        if (!survey.hasLargeMean()) {
            throw;
        }
        note(path.string() + ": the tolerance needs the mean in the map's encoding, as with " +
             spell("remove-mean"));
        return bakeWithoutMeans(input.source, survey.means, request);
    }
}

/// Says so before the search, which would take minutes to find it out.
void requireReachable(const DataNodes& nodes, const BakeRequest& request) {
    const double beyond = detailBeyondCube(nodes, request.maxResolution, request.options.threads);
    if (beyond > request.tolerance.value_or(beyond)) {
        throw ToleranceError("the tolerance is out of reach: toward the poles its nodes lie so close that a "
                             "cube of resolution " +
                             std::to_string(request.maxResolution) + " would miss them by about " +
                             detail::numberText(float(beyond)) + ". Use a larger tolerance");
    }
}

BakeResult bakeWithProgress(const BakeInput& input, BakeRequest request, const Path& path) {
    request.resolution = resolutionFor(input, request);
    const bool keepsClasses = input.nodes && request.filter == "nearest";
    request.filtered = input.sampled && request.options.method == BakeMethod::Automatic && !keepsClasses;

    request.measures = true;
    if (input.nodes) {
        request.measure = [&input, threads = request.options.threads](const Source& map) {
            return errorAtNodes(*input.nodes, map, threads);
        };
    }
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
        if (input.nodes && request.tolerance && request.layout != LatLon::name) {
            requireReachable(*input.nodes, request);
        }
        BakeResult result = input.radiance && request.layout != LatLon::name && !request.removesMean
                                ? bakeLight(input, request, path)
                                : bakeValues(input, request, path);
        if (input.color) {
            request.resolution = result.file.resolution;
            request.tolerance.reset();
            request.measures = false;
            if (request.layout == LatLon::name) {
                request.doubles = result.file.bytesPerNumber == 8;
                request.splineDegree = result.file.shape.height - result.file.resolution;
            }
            appendChannels(result.file, bakeAnyMap(*input.color, request).file);
        }
        return result;
    } catch (const ToleranceError& error) {
        throw FileError(path,
                        error.what() +
                            (request.layout == LatLon::name ? "" : ", or " + spell("layout", "lat-lon")));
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
        if (options.request.removesMean) {
            throw UsageError("remove-mean", spell("remove-mean") + " is for maps on the sphere");
        }
        GridResult result = bakeGridFile(options.input, options.request, grid);
        return {std::move(result.file), {result.largestError, result.rmsError}};
    }
    if (grid.order || grid.mixed || grid.packed || grid.pixelSize || grid.margin) {
        throw UsageError("order", spell("order") + ", " + spell("mixed") + ", " + spell("format", "packed") +
                                      ", " + spell("pixel-size") + " and " + spell("margin") + " are for " +
                                      spell("layout", "sdf") + " or heightfield");
    }
    InputOptions input = options.input;
    input.threads = options.request.options.threads;
    // A tolerance is against every pixel, and a spline has room for them all.
    input.keepsPolarDetail = options.request.tolerance || options.request.layout == LatLon::name;
    return bakeTable(openBakeInput(input), options.request,
                     options.input.terrain ? "the terrain" : options.input.from.path());
}

} // namespace sphermite::toolkit
