#include "commands.hpp"
#include "make/map_bake.hpp"
#include "scene/outputs.hpp"

namespace sphermite::cli {
namespace {

struct BakeCommandOptions : TableRequest {
    Path output;
    std::string compression = "none";
};

void runBake(const BakeCommandOptions& options) {
    checkOutputs({options.output}, {options.input.from.path()});
    const BakedTable baked = bakeTable(options);
    writeTableFile(options.output, baked.file, options.compression);
    printTableInfo(baked.file, options.output);
    const MapError& error = baked.error;
    std::cout << "largest error: " << error.largest << "\nrms error: " << error.rootMeanSquare << '\n';
    if (std::isfinite(error.psnr()) && error.psnr() > 0) {
        std::cout << "psnr: " << std::round(10 * error.psnr()) / 10 << " dB\n";
    }
    if (error.rootMeanSquareSlope > 0) {
        std::cout << "largest gradient error: " << error.largestGradient
                  << "\nrms gradient error: " << error.rootMeanSquareGradient
                  << "\nrms gradient: " << error.rootMeanSquareSlope << '\n';
    }
}

void addInputFlags(Command& command, InputOptions& input) {
    command.group("Input");
    command.choice("--basis", basisHelp, basisNames, input.hints.basis);
    command.number("--epoch", "YEAR", epochHelp, input.hints.epoch, -1e5, 1e5);
    command.number("--nodata", "VALUE", "The stored number that marks a void; default: the file's",
                   input.hints.nodata, -1e39, 1e39);
    command.choice("--encoding", "Of heights in a colour image",
                   Names<HeightEncoding>{{"terrain-rgb", HeightEncoding::TerrainRgb},
                                         {"terrarium", HeightEncoding::Terrarium}},
                   input.hints.encoding);
    command.choice("--registration",
                   "gridline: a planet's image includes the poles and both ends of the longitudes; default: "
                   "by the file, or its size",
                   Names<bool>{{"pixel", false}, {"gridline", true}}, input.isGridline);
    command.number("--west", "DEGREES", "The longitude at a planet's left edge; default: the file's, or -180",
                   input.west, -720, 720);
    addLayerFlag(command, input.hints);
    command.choice(
        "--mapping", "Of an image; default planet",
        Names<ImageMapping>{{"planet", ImageMapping::Planet}, {"environment", ImageMapping::Environment}},
        input.mapping);
    command.option("--center", "X,Y,Z", "Of a mesh; default: the centroid of its surface",
                   [&input](const std::string& text) { input.center = parseTriple(text); });
    command.flag("--no-color", "Leave out a mesh's colours", [&input] { input.keepsColor = false; });
    command.choice(
        "--terrain", "Procedural terrain, in place of INPUT",
        Names<TerrainOptions>{{"planet", TerrainOptions::planet()}, {"asteroid", TerrainOptions::asteroid()}},
        input.terrain);
    command.integer("--seed", "S", "Of the terrain", input.seed, 0, std::numeric_limits<int>::max());
    command.choice("--up", "Where north goes; default z, and y for glTF. Meshes and SH keep their own axes",
                   Names<bool>{{"z", false}, {"y", true}}, input.yUp);
    command.number("--scale", "S", "Stored value = O + S x input; default: the file's, or 1", input.scale);
    command.number("--offset", "O", "Integer pixels count as they are, not as 0..1", input.offset);
}

void addGridFlags(Command& command, GridRequest& grid) {
    command.group("Grids");
    command.integer("--order", "0|1|2", "Of the stored derivatives; default 1", grid.order, 0, 2);
    command.choice("--mixed", "Mixed derivatives at order 1; default zero for sdf, and exact for heightfield",
                   Names<MixedDerivatives>{{"zero", MixedDerivatives::Zero},
                                           {"adini", MixedDerivatives::Adini},
                                           {"exact", MixedDerivatives::Exact}},
                   grid.mixed);
    command.number("--pixel-size", "D",
                   "The distance between a height image's pixels; default: the file's, or 1", grid.pixelSize,
                   1e-20, 1e20);
    command.number("--margin", "SHARE", "Room around a mesh, as a share of its longest side; default 0.1",
                   grid.margin, 0, 10);
}

} // namespace

void addLayerFlag(Command& command, ReadHints& hints) {
    command.option("--layer", "NAME", "Of an OpenEXR file: a layer, a part or one channel",
                   [&hints](const std::string& text) { hints.layer = text; });
}

void addTableFlags(Command& command, TableRequest& options) {
    BakeRequest& request = options.request;
    std::vector<std::string> layouts = layoutNames();
    layouts.insert(layouts.end(), gridLayoutNames.begin(), gridLayoutNames.end());
    command.word("--layout", "Default cube. sdf takes a mesh, and heightfield any image", layouts,
                 request.layout);
    command.word("--filter", "Default: the layout's best", filterNames(), request.filter);
    command.integer("--resolution", "N",
                    "Cells along a cube face's edge, the octahedral square or a grid's longest side, or "
                    "Fibonacci points; the "
                    "default follows from the input",
                    request.resolution, 1, 1 << 24);
    command.number("--tolerance", "E",
                   "Choose a small N whose largest error is within E, in the stored value's units",
                   request.tolerance, 1e-300);
    command.number("--gradient-tolerance", "G",
                   "The same for the gradient's error, per radian; alone, or with --tolerance",
                   request.options.gradientTolerance, 1e-300);
    command.exclude("--resolution", "--tolerance");
    command.exclude("--resolution", "--gradient-tolerance");
    command.integer("--max-resolution", "N",
                    "The cube resolution at whose size --tolerance gives up; default 1024",
                    request.maxResolution, 1, 8192);
    command.option("--format", "f32|f16|packed", "Default f32. packed is for grids, at 4 bytes per node",
                   [&request, &grid = options.grid](const std::string& text) {
                       const std::size_t format = indexOfWord(text, {"f32", "f16", "packed"});
                       request.halves = format == 1;
                       grid.packed = format == 2;
                   });
    command.flag("--mips", "Add every coarser level", request.mips);
    command.choice("--method",
                   "How the stored numbers are chosen; default fit, where the layout and filter have one",
                   Names<BakeMethod>{{"fit", BakeMethod::Fit},
                                     {"seamless", BakeMethod::Seamless},
                                     {"interpolate", BakeMethod::Interpolate}},
                   request.options.method);
    command.flag("--six-faces", "Store all faces even for an even function",
                 [&request] { request.options.symmetry = Symmetry::None; });
    addInputFlags(command, options.input);
    addGridFlags(command, options.grid);
}

void addBakeCommand(Command& root) {
    const auto options = std::make_shared<BakeCommandOptions>();
    Command command =
        root.subcommand("bake", "Turn SH, an image or a mesh into a map",
                        "sphermite bake coefficients.txt --tolerance 1e-3 --format f16 --mips -o map.ktx2",
                        [options] { runBake(*options); });
    command.input(
        "INPUT", "",
        "SH as text or a published model, an image or elevation (PNG, JPEG, HDR, EXR, GeoTIFF, HGT, ASC, "
        "PDS, ISIS, R16), a cube map, or a mesh (OBJ, PLY, STL, OFF, glTF, FBX, DAE, plates)",
        options->input.from.file);
    command.path("-o,--output", "MAP.ktx2", "The map", options->output, true);
    addTableFlags(command, *options);
    command.group("Options");
    command.word("--compress", "The texels in the file, without loss; default none", {"none", "zstd", "zlib"},
                 options->compression);
}

} // namespace sphermite::cli
