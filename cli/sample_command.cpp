#include "commands.hpp"

#include "make/any_grid.hpp"
#include "make/any_map.hpp"
#include "make/requests.hpp"
#include "make/sh_sampler.hpp"
#include "read/sh/sh_text.hpp"

#include <sphermite/bake/sh_source.hpp>
#include <sphermite/detail/number_text.hpp>

#include <cstdio>

namespace sphermite::cli {
namespace {

struct SampleOptions {
    Input input;
    Path directions;
    Path points;
    Path places;
    bool givesEastAndNorth = false;
    std::optional<glm::ivec3> voxel;
    VolumeReading reading;
    /// Empty takes the map's own, and exact evaluation for SH.
    std::string filter;
    int resolution = 0;
    double level = 0;
    /// How to read a model or data.
    InputOptions source;
};

/// Adding zero turns -0 into 0.
void printNumbers(std::initializer_list<double> numbers, int digits, char end) {
    for (std::size_t left = numbers.size(); const double number : numbers) {
        std::printf("%.*g%c", digits, std::isnan(number) ? std::abs(number) : number + 0.0,
                    --left > 0 ? ' ' : end);
    }
}

/// The points that are asked for. One of the two is empty.
struct Queries {
    std::vector<Place> places;
    std::vector<glm::dvec3> directions;

    explicit Queries(const SampleOptions& options) {
        if (options.places.empty()) {
            directions = readDirections(options.directions);
            std::ranges::transform(directions, directions.begin(),
                                   [](const glm::dvec3& direction) { return detail::unitVector(direction); });
            return;
        }
        for (const glm::dvec2& place : readLatitudesAndLongitudes(options.places)) {
            places.push_back({place.x, place.y});
        }
    }

    std::size_t size() const { return places.size() + directions.size(); }
};

/// Calls `printOne(point, result, end)` for each channel of each point.
template <class Result, class Point, class PrintOne>
void printEach(const std::vector<Point>& points, const Sampler& sampler, const PrintOne& printOne) {
    std::vector<Result> results(points.size() * sampler.channels);
    sampleAll<Point, Result>(
        sampler, points.size(), 0,
        [&](std::size_t first, std::span<Point> batch) {
            std::copy_n(&points[first], batch.size(), batch.begin());
        },
        [&](std::size_t index, const Result& result) { results[index] = result; });
    for (std::size_t i = 0; i < results.size(); ++i) {
        printOne(points[i / sampler.channels], results[i], (i + 1) % sampler.channels == 0 ? '\n' : ' ');
    }
}

void print(const SampleOptions& options, const Queries& queries, const Sampler& sampler) {
    const glm::dmat3 upright = sampler.isYUp ? zUpToYUp : glm::dmat3(1);
    const auto printGradient = [&](double value, const glm::dvec3& gradient, char end) {
        printNumbers({value, gradient.x, gradient.y, gradient.z}, sampler.digits, end);
    };
    printEach<PlaceSample>(
        queries.places, sampler, [&](const Place& place, const PlaceSample& found, char end) {
            if (options.givesEastAndNorth) {
                return printNumbers({found.value, found.east, found.north}, sampler.digits, end);
            }
            printGradient(found.value, upright * localAxes(place) * glm::dvec3(found.east, found.north, 0),
                          end);
        });
    printEach<Sample<double>>(
        queries.directions, sampler, [&](const glm::dvec3& direction, const Sample<double>& found, char end) {
            if (!options.givesEastAndNorth) {
                return printGradient(found.value, found.gradient, end);
            }
            const glm::dvec3 slopes = found.gradient * (upright * localAxes(placeOf(direction * upright)));
            printNumbers({found.value, slopes.x, slopes.y}, sampler.digits, end);
        });
}

void printMap(const SampleOptions& options, const MapFile& file, const glm::dmat3& frame = glm::dmat3(1)) {
    const auto sampler = samplerAtLevel(openAnyMap(file, options.input.path()), options.level);
    if (options.level > double(file.levels.size() - 1)) {
        throw FileError(options.input.path(), "has levels 0 to " + std::to_string(file.levels.size() - 1) +
                                                  " only (bake --mips adds them)");
    }
    print(options, Queries(options), *turnedSampler(sampler, frame));
}

void sampleData(const SampleOptions& options) {
    const DataReading& reading = options.source.reading;
    if ((!options.filter.empty() && reading.between == Between::Spline) || options.resolution > 0 ||
        options.level > 0) {
        throw UsageError(
            "data are sampled where they lie, by a spline or with --filter bilinear or nearest. For "
            "another filter, a resolution or a level, bake them first");
    }
    const auto data = openGlobalData(options.source);
    if (!reading.showsVoids && data->voidCount() > 0) {
        warnOfFilledVoids(data->voidCount(), data->valueCount(), options.input.path());
    }
    const auto [sampler, error, degrees] = openDataSampler(data, reading, 0);
    if (error > 0) {
        note(options.input.path().string() + ": the spline misses its nodes by up to " +
             detail::numberText(float(error)));
    }
    print(options, Queries(options), *sampler);
}

void sampleMap(const SampleOptions& options, MapFile file) {
    if (options.filter == "exact") {
        throw UsageError("--filter exact needs SH, and " + options.input.path().string() + " is a map");
    }
    if (!options.filter.empty() && options.filter != file.filter) {
        // Filters differ in storage. Baking at the same texels keeps their values, and adds the gutter.
        const auto stored = openAnyMap(file, options.input.path());
        const auto attributes = file.attributes;
        file = bakeAnyMap(stored->source(),
                          {.layout = file.layout,
                           .filter = options.filter,
                           .resolution = file.resolution,
                           .mips = file.levels.size() > 1,
                           .options = {.method = BakeMethod::Interpolate, .range = Range::Normalized}})
                   .file;
        file.attributes = attributes;
    }
    printMap(options, file);
}

std::string layoutWith(const std::string& filter) {
    for (const std::string& layout : layoutNames()) {
        if (std::ranges::count(filterNames(layout), filter) > 0) {
            return layout;
        }
    }
    return {};
}

void sampleExpansions(const SampleOptions& options, const std::vector<sh::Expansion>& channels,
                      const glm::dmat3& frame = glm::dmat3(1)) {
    if (options.filter.empty() || options.filter == "exact") {
        const Queries queries(options);
        auto table = passingShSampler(channels, queries.size(), 0);
        print(options, queries, *turnedSampler(table ? std::move(table) : directShSampler(channels), frame));
        return;
    }
    BakeRequest request{
        .layout = layoutWith(options.filter), .filter = options.filter, .resolution = options.resolution};
    request.resolution = chooseResolution(request, defaultShResolution(channels.front().band().degree()));
    printMap(options, bakeAnyMap(makeSource(channels), request).file, frame);
}

void sampleVoxel(const SampleOptions& options) {
    const DiffusionVolume volume(options.input, options.reading);
    if (volume.kind() != VolumeKind::Sh) {
        throw FileError(options.input.path(),
                        "holds " + volume.describeContent() + ", and only SH can be sampled (see --kind)");
    }
    if (!options.voxel) {
        throw UsageError(options.input.path().string() + " is a volume: choose a voxel with --voxel I,J,K");
    }
    const glm::ivec3 voxel = *options.voxel;
    const VoxelBox all = volume.header().box();
    const std::string name =
        "voxel " + std::to_string(voxel.x) + "," + std::to_string(voxel.y) + "," + std::to_string(voxel.z);
    if (!all.contains(voxel)) {
        throw FileError(options.input.path(), name + " is out of range: the volume has " +
                                                  volume.header().describeSize() + " voxels, counted from 0");
    }
    // The neighbours give the test for a raw diffusion series enough to go on.
    const VoxelBox around{glm::max(voxel - 1, all.low), glm::min(voxel + 2, all.high)};
    const std::vector<float> values = volume.read(around);
    const auto own =
        std::span(values).subspan(around.indexOf(voxel) * volume.band().count(), volume.band().count());
    if (!std::all_of(own.begin(), own.end(), [](float value) { return std::isfinite(value); })) {
        throw FileError(options.input.path(), name + " holds NaN or infinity");
    }
    volume.announce();
    sampleExpansions(options,
                     {sh::convert(sh::Expansion(volume.band(), {own.begin(), own.end()}),
                                  volume.reading().basisOrDefault())},
                     volume.frame(volume.reading()));
}

void sampleGridFile(const SampleOptions& options, GridFile file) {
    if (options.points.empty() || options.givesEastAndNorth || options.voxel || options.level > 0) {
        throw UsageError(
            options.input.path().string() +
            " is a grid: give --points, and none of --directions, --east-north, --voxel and --level");
    }
    AnyGrid grid = openAnyGrid(file, options.input.path());
    const std::vector<glm::dvec3> points = readPoints(options.points, file.axes.size());
    OutsidePoints outside(file);
    std::ranges::for_each(points, [&](const glm::dvec3& point) { outside.check(point); });
    outside.warn(options.input.path());
    if (options.filter == "bilinear" || options.filter == "trilinear") {
        const auto values = detail::convertNumbers(detail::fileToNumbers(file), 0, GridStorage::Total,
                                                   MixedDerivatives::Zero);
        file = detail::numbersToFile(values, 4, Range::Normalized, file.settings.outside);
        grid = openAnyGrid(file, options.input.path());
    } else if (!options.filter.empty() && options.filter != "hermite") {
        throw UsageError("a grid's --filter is hermite, or bilinear or trilinear");
    }
    for (const glm::dvec3& point : points) {
        const auto [value, gradient] = grid(point, true);
        printNumbers({value, gradient.x, gradient.y, gradient.z}, 9, '\n');
    }
}

SampleOptions sampleOptionsOf(const Invocation& invocation) {
    const Settings& settings = invocation.settings;
    SampleOptions options;
    options.input = invocation.input();
    options.directions = settings.text("directions");
    options.points = settings.text("points");
    options.places = settings.text("lat-lon");
    options.givesEastAndNorth = settings.flag("east-north");
    options.voxel = settings.triple("voxel");
    options.reading = volumeReadingOf(settings);
    options.reading.basis = settings.choice("basis", basisNames);
    options.source = inputOptionsOf(settings, options.input);
    options.filter = settings.text("filter");
    options.resolution = settings.integer("resolution").value_or(0);
    options.level = settings.number("level").value();
    return options;
}

void runSample(const Invocation& invocation) {
    const SampleOptions options = sampleOptionsOf(invocation);
    if (options.directions.empty() && options.points.empty() && options.places.empty()) {
        throw UsageError("--directions or --lat-lon is required, or --points for a grid");
    }
    const Content content = options.input.content();
    requireOptionsFit(options.source);
    if ((options.source.scale || options.source.offset) &&
        (content == Content::Table || content == Content::Volume)) {
        throw UsageError("--scale and --offset are for models, data and images");
    }
    if (options.source.reading.splineDegree &&
        ((content != Content::Gridded && content != Content::Image) || !options.filter.empty())) {
        throw UsageError("--spline-degree is for data, and goes with no --filter");
    }
    const auto table = content == Content::Table ? readTable(options.input) : nullptr;
    if (const auto* grid = std::get_if<GridFile>(table.get())) {
        sampleGridFile(options, *grid);
    } else if (!options.points.empty() || options.filter == "trilinear") {
        throw UsageError("--points and --filter trilinear are for grids, and " +
                         options.input.path().string() + " takes --directions");
    } else if (options.voxel || content == Content::Volume) {
        sampleVoxel(options);
    } else if (table) {
        sampleMap(options, std::get<MapFile>(*table));
    } else if (content == Content::Mesh) {
        throw FileError(options.input.path(), "is a mesh: bake it, and sample the result");
    } else if (content == Content::Sh) {
        sampleExpansions(options, openShText(options.source).channels);
    } else {
        sampleData(options);
    }
}

} // namespace

Command sampleCommand() {
    return {
        "sample",
        "Print \"value gx gy gz\" for each direction or point, in world axes",
        "sphermite sample fod.nii.gz --voxel 5,5,5 --directions directions.txt",
        Positional{"INPUT",
                   "A map, SH as text, gridded data (netCDF, HEALPix, rows), a global image, or a volume"},
        sampleOptions,
        runSample};
}

} // namespace sphermite::cli
