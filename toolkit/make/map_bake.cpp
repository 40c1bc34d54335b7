#include "make/map_bake.hpp"
#include "make/map_kind.hpp"
#include "make/rounding.hpp"
#include "make/source_mean.hpp"
#include "read/memory.hpp"

#include <sphermite/detail/number_text.hpp>

namespace sphermite::toolkit {
namespace {

void requireMemoryFor(const BakeInput& input, const BakeRequest& request, const Path& path) {
    const MapKind& kind = kindFor(request);
    const auto numbers = double(
        input.source.channels *
        kind.numberCount(request.resolution, request.options.symmetry.value_or(input.source.symmetry)));
    const int bytes = detail::hasMirroredRows(input.source) && kind.abilities.fitsInPlace
                          ? 8
                          : kind.abilities.bakeBytes * (kind.isInDoubles ? 2 : 1);
    if (!request.tolerance) {
        requireMemory(numbers * bytes, path, "baking at resolution " + std::to_string(request.resolution));
    }
}

void appendChannels(MapFile& file, const MapFile& more) {
    file.encodings.insert(file.encodings.end(), more.encodings.begin(), more.encodings.end());
    for (std::size_t level = 0; level < file.levels.size(); ++level) {
        file.levels[level].insert(file.levels[level].end(), more.levels[level].begin(),
                                  more.levels[level].end());
    }
}

/// A kind that cannot keep light from ringing is checked.
BakeResult bakeLight(const BakeInput& input, BakeRequest request, const Path& path) {
    const auto bakeWithoutRinging = kindFor(request).bakeLight;
    BakeResult result = bakeWithoutRinging != nullptr && !request.tolerance
                            ? BakeResult{}
                            : bakeAnyMap(input.source, request);
    if (!result.shortfall.empty()) {
        return result;
    }
    if (bakeWithoutRinging == nullptr) {
        const auto map = openAnyMap(result.file, path);
        std::size_t tried = 0;
        if (std::ranges::any_of(detail::spiralDirections(100000), [&](const glm::dvec3& direction) {
                const auto level = double(tried++ % result.file.levels.size());
                return std::min(map->sampleAtLevel(direction, 0, 0).value,
                                map->sampleAtLevel(direction, level, 0).value) < 0;
            })) {
            warn(path, "in this layout and filter its light rings below zero. The default, a Hermite cube, "
                       "never does");
        }
        return result;
    }
    request.resolution = request.tolerance ? result.file.resolution : request.resolution;
    result = {bakeWithoutRinging(*input.radiance, request)};
    const MapError error = request.measure(openAnyMap(result.file, path)->source());
    if (error.largest > request.tolerance.value_or(error.largest)) {
        throw FileError(path, "the tolerance is out of reach without ringing below zero: give " +
                                  spell("resolution"));
    }
    return {std::move(result.file), error};
}

int resolutionFor(const BakeInput& input, const BakeRequest& request) {
    const int likeCube = chooseResolution(request, input.defaultResolution);
    const MapKind& kind = kindFor(request);
    if (request.resolution == 0 && kind.abilities.holdsRings && input.nodes) {
        return std::min(rowsForNodes(input.nodes->rings), LatLon::maxResolution);
    }
    if (request.resolution > 0 || !kind.splineDegree) {
        return likeCube;
    }
    // SH need no more rows than their floats can repay.
    int rows = 0;
    for (const sh::Expansion* expansion : detail::expansionsOf(input.source)) {
        const int needed =
            detail::rowsForShare(*expansion, *kind.splineDegree, request.inDoubles() ? 1e-12 : 1e-6);
        rows = std::max({rows, needed > 0 ? needed : likeCube, 8});
    }
    return rows > 0 ? std::min(rows, likeCube) : likeCube;
}

/// The search skips most resolutions, and so the one whose nodes are the data's. That is tried last.
BakeResult bakeThroughNodes(const BakeInput& input, BakeRequest request) {
    BakeResult searched = bakeAnyMap(input.source, request);
    if (searched.shortfall.empty() || !input.nodes) {
        return searched;
    }
    const double tolerance = std::exchange(request.tolerance, std::nullopt).value();
    BakeResult result = bakeAnyMap(input.source, request);
    const bool meets = result.error.largest <= tolerance &&
                       result.error.largestGradient <= request.options.gradientTolerance.value_or(0);
    return std::move(meets ? result : searched);
}

/// A tolerance chooses the degree and the format, unless they are given, and leaves its choice in the
/// request.
BakeResult bakeSpline(const BakeInput& input, BakeRequest& request) {
    if (!request.tolerance) {
        return bakeAnyMap(input.source, request);
    }
    // A slope's error is some tens of times that of the value.
    const double share =
        std::min(*request.tolerance, request.options.gradientTolerance.value_or(HUGE_VAL) / 30) /
        surveyOf(input.source).spread;
    request.splineDegree = request.splineDegree.value_or(share < 1e-9 ? 15 : share < 1e-6 ? 11 : 7);
    const bool mayWiden = !request.format && !(share < 1e-6);
    request.format = request.format.value_or(share < 1e-6 ? MapFormat::F64 : MapFormat::F32);
    BakeResult result = bakeThroughNodes(input, request);
    if (!result.shortfall.empty() && mayWiden) {
        request.format = MapFormat::F64;
        return bakeThroughNodes(input, request);
    }
    return result;
}

/// Shaders rely on plain values in f32, so the mean stays in them unless the user or the tolerance asks.
BakeResult bakeValues(const BakeInput& input, const BakeRequest& request, const Path& path) {
    BakeResult result = request.removesMean
                            ? bakeWithoutMeans(input.source, surveyOf(input.source).means, request)
                            : bakeAnyMap(input.source, request);
    if (result.shortfall.empty()) {
        warnOfRounding(result, request, path);
    }
    if (result.shortfall.empty() || request.inHalves() || request.removesMean) {
        return result;
    }
    const Survey survey = surveyOf(input.source);
    if (!survey.hasLargeMean()) {
        return result;
    }
    if (kindFor(request).abilities.isPlainTexture) {
        result.shortfall += ", or " + spell("remove-mean");
        return result;
    }
    note(path.string() + ": the tolerance needs the mean in the map's encoding, as with " +
         spell("remove-mean"));
    return bakeWithoutMeans(input.source, survey.means, request);
}

/// Why no map that is like a cube meets the tolerance, or nothing. The search would take minutes to find it
/// out.
std::string shortfallAtPoles(const BakeInput& input, const BakeRequest& request) {
    const double beyond = input.nodes && request.tolerance
                              ? detailBeyondCube(*input.nodes, request.maxResolution, request.options.threads)
                              : 0;
    if (!(beyond > request.tolerance.value_or(beyond))) {
        return {};
    }
    return "the tolerance is out of reach: toward the poles its nodes lie so close that a cube of "
           "resolution " +
           std::to_string(request.maxResolution) + " would miss them by about " +
           detail::numberText(float(beyond)) + ". Use a larger tolerance";
}

BakeResult bakeByKind(const BakeInput& input, BakeRequest& request, const Path& path) {
    if (kindFor(request).splineDegree) {
        return bakeSpline(input, request);
    }
    BakeResult result{.file = {}, .shortfall = shortfallAtPoles(input, request)};
    if (result.shortfall.empty()) {
        result = input.radiance && !request.removesMean ? bakeLight(input, request, path)
                                                        : bakeValues(input, request, path);
    }
    result.shortfall += result.shortfall.empty() ? "" : ", or " + spell("layout", "lat-lon");
    return result;
}

/// Every GPU filters f16, so that is taken unless the user says otherwise or it cannot do.
BakeResult bakeTexture(const BakeInput& input, BakeRequest& request, const Path& path) {
    const bool choosesFormat = !request.format;
    request.format = request.format.value_or(MapFormat::F16);
    request.mips = true;
    BakeResult result;
    bool isTooLarge = false;
    std::string cause = "the tolerance is out of reach in f16";
    try {
        result = bakeByKind(input, request, path);
    } catch (const detail::BeyondHalves& error) {
        isTooLarge = true;
        cause = error.what();
        result.shortfall = cause + ". Use " + spell("format", "f32") + ", or scale the values down";
    }
    if (result.shortfall.empty() || !choosesFormat) {
        return result;
    }
    request.format = MapFormat::F32;
    result = bakeByKind(input, request, path);
    if (result.shortfall.empty()) {
        warn(path, cause + ", so the map is in f32, which some GPUs cannot filter. For f16, " +
                       (isTooLarge ? "scale the values down" : "use a larger " + spell("tolerance")) +
                       (gainsWithoutMean(result.error, request) ? ", or try " + spell("remove-mean") : ""));
    }
    return result;
}

/// Whether the map must average its input, which would alias otherwise.
bool needsFilter(const BakeInput& input, const BakeRequest& request) {
    const MapKind& kind = kindFor(request);
    if (input.unfilteredFrom && (*input.unfilteredFrom == 0 ||
                                 request.resolution >= kind.resolutionLikeCube(*input.unfilteredFrom))) {
        return false;
    }
    const auto rows = std::size_t(request.resolution);
    const bool holdsEveryNode = kind.abilities.holdsRings && input.nodes &&
                                rows + 1 >= input.nodes->rings.size() &&
                                2 * rows >= detail::longestRing(input.nodes->rings);
    return input.sampled && request.options.method == BakeMethod::Automatic && !holdsEveryNode;
}

/// Warns of what the map cannot keep of its data.
void warnOfLosses(const BakeInput& input, const BakeRequest& request, const MapFile& file, const Path& path) {
    if (input.nodes && input.nodes->isComponent &&
        (!kindFor(request).abilities.holdsRings || input.nodes->toMap != glm::dmat3(1))) {
        warn(path,
             "a vector's component has no one value at a pole, so this map is wrong beside the poles. " +
                 spell("layout", "lat-lon") + " holds it, with north along z");
    }
    if (input.bounds.empty() || (input.unfilteredFrom && !needsFilter(input, request))) {
        return;
    }
    const auto map = openAnyMap(file, path);
    const std::vector<glm::dvec3> directions = detail::spiralDirections(100000);
    std::vector<double> values(directions.size());
    for (std::size_t channel = 0; channel < input.bounds.size(); ++channel) {
        map->sample<glm::dvec3, double>(directions, channel, values);
        if (const std::string* warning = breachOf<double>(input.bounds[channel], values)) {
            currentListener().warn(*warning + ", at its default resolution");
            return;
        }
    }
}

BakeResult bakeWithProgress(const BakeInput& input, BakeRequest request, const Path& path) {
    request.resolution = resolutionFor(input, request);
    request.filtered = needsFilter(input, request);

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
        BakeResult result = kindFor(request).abilities.isPlainTexture ? bakeTexture(input, request, path)
                                                                      : bakeByKind(input, request, path);
        if (!result.shortfall.empty()) {
            throw FileError(path, result.shortfall);
        }
        warnOfLosses(input, request, result.file, path);
        if (input.color) {
            request.resolution = result.file.resolution;
            request.tolerance.reset();
            request.measures = false;
            appendChannels(result.file, bakeAnyMap(*input.color, request).file);
        }
        return result;
    } catch (const std::invalid_argument& error) {
        throw FileError(path, error.what());
    }
}

} // namespace

BakedTable bakeTable(const BakeInput& input, const BakeRequest& request, const Path& name) {
    BakeResult result = bakeWithProgress(input, request, name);
    if (const auto& terraces = input.terraces) {
        const int cells = std::max(int(terraces->density * input.defaultResolution), 8);
        warnOfTerraces(*terraces, result.file.resolution, kindFor(request).resolutionLikeCube(cells), request,
                       name);
    }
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
        if (options.input.isComponent) {
            throw UsageError("vector", spell("vector") + " is for maps on the sphere");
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
    input.keepsPolarDetail = options.request.tolerance || kindFor(options.request).abilities.holdsRings;
    return bakeTable(openBakeInput(input), options.request,
                     options.input.terrain ? "the terrain" : options.input.from.path());
}

} // namespace sphermite::toolkit
