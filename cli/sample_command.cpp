#include "commands.hpp"

#include "make/any_grid.hpp"
#include "make/any_map.hpp"
#include "make/bake_input.hpp"
#include "make/local_axes.hpp"
#include "make/requests.hpp"
#include "read/sh/sh_text.hpp"

#include <sphermite/bake/sh_source.hpp>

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
    std::optional<double> epoch;
};

using ChannelSampler = std::function<Sample<double>(const glm::dvec3&, std::size_t channel)>;

void printSample(double value, const glm::dvec3& gradient, char end) {
    // Adding zero turns -0 into 0.
    std::printf("%.9g %.9g %.9g %.9g%c", value + 0.0, gradient.x + 0.0, gradient.y + 0.0, gradient.z + 0.0,
                end);
}

/// East, north and up at each direction that is asked for.
std::vector<glm::dmat3> readQueries(const SampleOptions& options, bool isYUp) {
    const glm::dmat3 upright = isYUp ? zUpToYUp : glm::dmat3(1);
    std::vector<glm::dmat3> queries;
    for (const glm::dvec2& place :
         options.places.empty() ? std::vector<glm::dvec2>() : readLatitudesAndLongitudes(options.places)) {
        queries.push_back(upright * localAxes(place.x, place.y));
    }
    for (const glm::dvec3& direction :
         options.places.empty() ? readDirections(options.directions) : std::vector<glm::dvec3>()) {
        const glm::dvec3 own = direction * upright;
        queries.push_back(upright * localAxes(glm::degrees(std::atan2(own.z, std::hypot(own.x, own.y))),
                                              glm::degrees(std::atan2(own.y, own.x))));
        queries.back()[2] = detail::unitVector(direction);
    }
    return queries;
}

/// `frame` turns the sampler's axes into the world's.
void print(const SampleOptions& options, std::size_t channels, const ChannelSampler& sampler,
           const glm::dmat3& frame, bool isYUp = false) {
    for (const glm::dmat3& axes : readQueries(options, isYUp)) {
        for (std::size_t channel = 0; channel < channels; ++channel) {
            const Sample<double> sample = sampler(axes[2] * frame, channel);
            const glm::dvec3 gradient = frame * sample.gradient;
            const char end = channel + 1 < channels ? ' ' : '\n';
            if (options.givesEastAndNorth) {
                std::printf("%.9g %.9g %.9g%c", sample.value + 0.0, glm::dot(gradient, axes[0]) + 0.0,
                            glm::dot(gradient, axes[1]) + 0.0, end);
            } else {
                printSample(sample.value, gradient, end);
            }
        }
    }
}

void printMap(const SampleOptions& options, const MapFile& file, const glm::dmat3& frame = glm::dmat3(1)) {
    const auto map = openAnyMap(file, options.input.path());
    if (options.level > double(file.levels.size() - 1)) {
        throw FileError(options.input.path(), "has levels 0 to " + std::to_string(file.levels.size() - 1) +
                                                  " only (bake --mips adds them)");
    }
    print(
        options, file.encodings.size(),
        [&](const glm::dvec3& direction, std::size_t channel) {
            return map->sample(direction, options.level, channel);
        },
        frame, file.attributes.contains("up") && file.attributes.at("up") == "y");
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
        const std::vector<sh::Evaluator<double>> evaluators(channels.begin(), channels.end());
        print(
            options, channels.size(),
            [&](const glm::dvec3& direction, std::size_t channel) {
                return evaluators[channel].sample(direction);
            },
            frame);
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
    volume.announce(volume.reading().describe());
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
    if (options.filter == "bilinear" || options.filter == "trilinear") {
        const auto values = detail::convertNumbers(detail::fileToNumbers(file), 0, GridStorage::Total,
                                                   MixedDerivatives::Zero);
        file = detail::numbersToFile(values, 4, Range::Normalized, file.settings.outside);
        grid = openAnyGrid(file, options.input.path());
    } else if (!options.filter.empty() && options.filter != "hermite") {
        throw UsageError("a grid's --filter is hermite, or bilinear or trilinear");
    }
    for (const glm::dvec3& point : readPoints(options.points, file.axes.size())) {
        const auto [value, gradient] = grid(point);
        printSample(value, gradient, '\n');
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
    options.epoch = settings.number("epoch");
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
    } else if (content != Content::Sh) {
        throw FileError(options.input.path(), "is an image or a mesh: bake it, and sample the result");
    } else {
        sampleExpansions(options,
                         options.input.read<ShText>({options.reading.basis, options.epoch})->channels);
    }
}

} // namespace

Command sampleCommand() {
    return {"sample",
            "Print \"value gx gy gz\" for each direction or point, in world axes",
            "sphermite sample fod.nii.gz --voxel 5,5,5 --directions directions.txt",
            Positional{"INPUT", "A map, SH as text, or a volume"},
            sampleOptions,
            runSample};
}

} // namespace sphermite::cli
