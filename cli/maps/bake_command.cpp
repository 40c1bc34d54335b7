#include "maps/bake_command.hpp"
#include "files/codecs.hpp"

#include "files/outputs.hpp"
#include "info_command.hpp"
#include "progress.hpp"

#include <sphermite/bake/tolerance.hpp>
#include <sphermite/io/grid_ktx2.hpp>
#include <sphermite/io/ktx2.hpp>

namespace sphermite::cli {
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
        requireMemory(numbers * (sizeof(double) + sizeof(float)), request.resolution, path);
    }
}

void appendChannels(MapFile& file, const MapFile& more) {
    file.encodings.insert(file.encodings.end(), more.encodings.begin(), more.encodings.end());
    for (std::size_t level = 0; level < file.levels.size(); ++level) {
        file.levels[level].insert(file.levels[level].end(), more.levels[level].begin(),
                                  more.levels[level].end());
    }
}

BakeResult bakeWithProgress(const BakeInput& input, BakeRequest request, const Path& path) {
    request.resolution = chooseResolution(request, input.defaultResolution);
    request.filtered = input.sampled && request.options.method == BakeMethod::Automatic;
    request.measures = true;
    requireMemoryFor(input, request, path);
    Progress progress("baking");
    request.options.progress = [&](double share) { progress.report(share); };
    try {
        BakeResult result = bakeAnyMap(input.source, request);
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

void printErrors(double largest, double rms) {
    std::cout << "largest error: " << largest << "\nrms error: " << rms << '\n';
}

} // namespace

void runBake(const BakeCommandOptions& options) {
    checkOutputs({options.output}, {options.input.path});
    const GridRequest& grid = options.grid;
    if (std::ranges::count(gridLayoutNames, options.request.layout) > 0) {
        const GridResult result = bakeGridFile(options.input, options.request, grid);
        writeGridKtx2(options.output, result.file, compressedWith(options.compression));
        printGridInfo(result.file, options.output);
        printErrors(result.largestError, result.rmsError);
        return;
    }
    if (grid.order || grid.mixed || grid.packed || grid.pixelSize || grid.margin) {
        throw UsageError("--order, --mixed, --format packed, --pixel-size and --margin are for --layout sdf "
                         "or heightfield");
    }
    const BakeInput input = openBakeInput(options.input);
    BakeResult result =
        bakeWithProgress(input, options.request, options.input.terrain ? "the terrain" : options.input.path);
    result.file.attributes = input.attributes;
    writeKtx2(options.output, result.file, compressedWith(options.compression));
    printMapInfo(result.file, options.output);
    printErrors(result.largestError, result.rmsError);
    if (std::isfinite(result.psnr) && result.psnr > 0) {
        std::cout << "psnr: " << std::round(10 * result.psnr) / 10 << " dB\n";
    }
}

} // namespace sphermite::cli
