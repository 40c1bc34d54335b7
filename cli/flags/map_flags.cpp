#include "flags/flags.hpp"
#include "info_command.hpp"
#include "maps/bake_command.hpp"
#include "sample_command.hpp"

namespace sphermite::cli {
namespace {

const std::string basisHelp = "Of the SH; default mrtrix, or geodesy for rows \"l m C S\"";

void addInputFlags(Command& command, InputOptions& input) {
    command.group("Input");
    command.choice("--basis", basisHelp, basisNames, input.basis);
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
    command.choice("--up", "Where north goes; default z. Meshes and SH keep their own axes",
                   Names<bool>{{"z", false}, {"y", true}}, input.yUp);
    command.number("--scale", "S", "Stored value = O + S x input", input.scale);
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
    command.number("--pixel-size", "D", "The distance between a height image's pixels; default 1",
                   grid.pixelSize, 1e-20, 1e20);
    command.number("--margin", "SHARE", "Room around a mesh, as a share of its longest side; default 0.1",
                   grid.margin, 0, 10);
}

} // namespace

void addBakeCommand(Command& root) {
    const auto options = std::make_shared<BakeCommandOptions>();
    BakeRequest& request = options->request;
    Command command =
        root.subcommand("bake", "Turn SH, an image or a mesh into a map",
                        "sphermite bake coefficients.txt --tolerance 1e-3 --format f16 --mips -o map.ktx2",
                        [options] { runBake(*options); });
    command.path(
        "INPUT", "",
        "SH as text, an equirectangular image (PNG, JPEG, HDR, EXR), or a mesh (OBJ, PLY, STL, glTF)",
        options->input.path);
    command.path("-o,--output", "MAP.ktx2", "The map", options->output, true);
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
    command.exclude("--resolution", "--tolerance");
    command.integer("--max-resolution", "N",
                    "The cube resolution at whose size --tolerance gives up; default 1024",
                    request.maxResolution, 1, 8192);
    command.option("--format", "f32|f16|packed", "Default f32. packed is for grids, at 4 bytes per node",
                   [&request, &grid = options->grid](const std::string& text) {
                       const std::size_t format = indexOfWord(text, {"f32", "f16", "packed"});
                       request.halves = format == 1;
                       grid.packed = format == 2;
                   });
    command.word("--compress", "The texels in the file, without loss; default none", {"none", "zstd", "zlib"},
                 options->compression);
    command.flag("--mips", "Add every coarser level", request.mips);
    command.choice("--method",
                   "How the stored numbers are chosen; default fit, where the layout and filter have one",
                   Names<BakeMethod>{{"fit", BakeMethod::Fit},
                                     {"seamless", BakeMethod::Seamless},
                                     {"interpolate", BakeMethod::Interpolate}},
                   request.options.method);
    command.flag("--six-faces", "Store all faces even for an even function",
                 [&request] { request.options.symmetry = Symmetry::None; });
    addInputFlags(command, options->input);
    addGridFlags(command, options->grid);
}

void addSampleCommand(Command& root) {
    const auto options = std::make_shared<SampleOptions>();
    Command command =
        root.subcommand("sample", "Print \"value gx gy gz\" for each direction or point, in world axes",
                        "sphermite sample fod.nii.gz --voxel 5,5,5 --directions directions.txt",
                        [options] { runSample(*options); });
    command.path("INPUT", "", "A map, SH as text, or a volume", options->input, true);
    command.path("--directions", "FILE", "One \"x y z\" per line; - is standard input", options->directions);
    command.path("--points", "FILE",
                 "For a grid, in its own units: \"x y z\" for an sdf, and \"x y\" for a height field",
                 options->points);
    command.exclude("--directions", "--points");
    command.option("--voxel", "I,J,K", "Of a volume, along the file's own axes, from 0",
                   [&voxel = options->voxel](const std::string& text) {
                       const auto parts = splitList(text, ',', 3, "I,J,K");
                       constexpr int any = 1 << 30;
                       voxel = {parseInteger(parts[0], -any, any), parseInteger(parts[1], -any, any),
                                parseInteger(parts[2], -any, any)};
                   });
    command.choice("--basis", basisHelp, basisNames, options->reading.basis);
    addVolumeFlags(command, options->reading, options->assumeSh);
    std::vector<std::string> filters = filterNames();
    filters.insert(filters.end(), {"trilinear", "exact"});
    command.word("--filter", "Default: a map's own, and exact for SH", filters, options->filter);
    command.integer("--resolution", "N", "Of the table that --filter makes from SH", options->resolution, 1,
                    2048);
    command.number("--level", "L", "The mip level; fractions blend", options->level, 0, 32);
}

void addInfoCommand(Command& root) {
    const auto input = std::make_shared<Path>();
    Command command = root.subcommand("info", "Describe and check a file", "sphermite info map.ktx2",
                                      [input] { runInfo(*input); });
    command.path("INPUT", "", "A map, SH as text, or a volume", *input, true);
}

} // namespace sphermite::cli
