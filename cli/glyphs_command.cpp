#include "commands.hpp"
#include "scene/outputs.hpp"
#include "scene/web_page.hpp"

namespace sphermite::cli {
namespace {

constexpr int anyIndex = std::numeric_limits<int>::max() - 1;

SliceChoice parseSlice(const std::string& text) {
    const std::size_t equals = text.find('=');
    const auto word =
        int(indexOfWord(text.substr(0, equals), {"x", "y", "z", "sagittal", "coronal", "axial"}));
    return {word % 3, word >= 3,
            equals == std::string::npos
                ? std::nullopt
                : std::optional(parseInteger(text.substr(equals + 1), -anyIndex, anyIndex))};
}

/// MRtrix's ranges: both ends count, and either may be left out.
VoxelBox parseRegion(const std::string& text) {
    VoxelBox region;
    int axis = 0;
    for (const std::string& range : splitList(text, ',', 3, "I0:I1,J0:J1,K0:K1")) {
        const auto ends = range.find(':') == std::string::npos ? std::vector{range, range}
                                                               : splitList(range, ':', 2, "FIRST:LAST");
        region.low[axis] = ends[0].empty() ? 0 : parseInteger(ends[0], 0, anyIndex);
        region.high[axis] =
            1 + (ends[1].empty() ? anyIndex : parseInteger(ends[1], region.low[axis], anyIndex));
        ++axis;
    }
    return region;
}

void addSelectionFlags(Command& command, GlyphsOptions& options) {
    GlyphSceneOptions& scene = options.scene;
    command.group("Voxels");
    command.repeatable("--slice", "x=I|y=J|z=K",
                       "Along the file's own axes; or axial, coronal or sagittal, with =INDEX or not; or "
                       "all. Each use adds a panel. Default: the middle axial slice",
                       [&scene](const std::string& text) {
                           const auto added = text == "all" ? std::vector<SliceChoice>{{0}, {1}, {2}}
                                                            : std::vector{parseSlice(text)};
                           scene.slices.insert(scene.slices.end(), added.begin(), added.end());
                       });
    command.integer(
        "--mosaic", "COUNT",
        "This many slices, spread over the data and cropped to it, with a colour key and a scale bar",
        scene.mosaic, 1, 256);
    command.option("--region", "I0:I1,J0:J1,K0:K1",
                   "A 3D box of voxels, ends included; \":,:,:\" is everything",
                   [&scene](const std::string& text) { scene.region = parseRegion(text); });
    command.exclude("--region", "--slice");
    command.input("--mask", "IMAGE", "Draw only where it is not zero; on any grid", scene.mask.file);
    command.number(
        "--threshold", "T",
        "Draw only where the first coefficient, or the size of another kind of glyph, is at least T",
        scene.threshold);
    command.input("--underlay", "IMAGE", "An anatomical image behind the glyphs; on any grid",
                  scene.underlay.file);
    command.integer(
        "--underlay-volume", "INDEX",
        "Of a 4D underlay, from 0; by default three volumes are a colour, and else the first is shown",
        scene.underlayVolume, 0, anyIndex);
    command.option("--underlay-window", "LOW,HIGH", "The values shown as black and white",
                   [&scene](const std::string& text) {
                       const auto ends = splitList(text, ',', 2, "LOW,HIGH");
                       scene.underlayWindow = {parseNumber(ends[0]), parseNumber(ends[1])};
                       if (scene.underlayWindow->x == scene.underlayWindow->y) {
                           throw UsageError("the two ends must differ");
                       }
                   });
    command.flag("--color-key", "Say below the picture what the colours mean", options.colorKey);
    command.flag("--scale-bar", "Show a length in millimetres below the picture", options.scaleBar);
    command.flag("--crop", "Fit the picture to the drawn voxels, not to the whole slice", scene.crop);
    command.flag("--radiological", "The subject's left on the picture's right; the default is neurological",
                 scene.radiological);
    command.flag("--letters", "Show the orientation letters, even in a small picture",
                 [&options] { options.letters = true; });
    command.flag("--no-letters", "Leave them out", [&options] { options.letters = false; });
}

void addDrawingFlags(Command& command, GlyphSceneOptions& scene) {
    vulkan::GlyphOptions& drawing = scene.drawing;
    command.group("Glyphs");
    command.choice("--negative", "Negative lobes; default hide",
                   Names<Negative>{{"hide", Negative::Hide}, {"abs", Negative::Abs}}, drawing.negative);
    command.choice("--normalize",
                   "auto (default): typical white matter nearly fills its voxel. global: the strongest glyph "
                   "does. glyph: each does",
                   scalingNames, scene.scaling);
    command.flag("--min-max", "Take each voxel's least value off, for q-ball and GQI", scene.minMax);
    command.number("--scale", "S",
                   "The largest radius, in halves of the smallest voxel size in view; default 1", scene.scale,
                   1e-6, 1e6);
    command.option(
        "--amplitude", "A",
        "The value that is drawn at full size, and at the top of the colour scale; default: by --normalize",
        [&drawing](const std::string& text) { drawing.amplitude = float(parseNumber(text, 1e-30)); });
    command.option("--color", "direction|sign|amplitude|RRGGBB",
                   "Default direction: red for left-right, green for front-back, blue for up-down",
                   [&drawing](const std::string& text) {
                       try {
                           setColor(drawing, text);
                       } catch (const UsageError&) {
                           throw UsageError("expected direction, sign, amplitude, white or RRGGBB, not \"" +
                                            text + '"');
                       }
                   });
    command.integer("--max-degree", "L", "Leave out higher degrees", scene.maxDegree, 0, 1000);
    Names<std::optional<vulkan::Method>> methods(methodNames.begin(), methodNames.end());
    methods.insert(methods.begin(), {"auto", std::nullopt});
    command.choice(
        "--method",
        "Default auto: the faster of exact and hermite for the degree, or hermite with --resolution", methods,
        scene.method);
    command.integer("--resolution", "N", "Cells along a cube face's edge; default 1.5 x degree",
                    drawing.resolution, 1, 128);
    command.choice("--normals", "For the methods bicubic, fast-bicubic and bilinear; default differences",
                   normalsNames, drawing.normals);
    command.choice("--format", "Of the tables; default f16", formatNames, drawing.format);
    command.choice("--bake-on", "Default: the device, unless it is a software one",
                   Names<vulkan::BakeOn>{{"device", vulkan::BakeOn::Device}, {"host", vulkan::BakeOn::Host}},
                   drawing.bakeOn);
    command.option("--memory", "MIB", "For tables at any one time; default 512",
                   [&drawing](const std::string& text) {
                       drawing.memoryBudget = std::size_t(parseInteger(text, 1, 1 << 20)) << 20;
                   });
}

} // namespace

void addVolumeFlags(Command& command, VolumeReading& reading) {
    command.choice("--kind", "What the volume holds; default: what it declares, and else sh", kindNames,
                   reading.kind);
    command.repeatable("--flip", "x|y|z", "Reverse this axis of the numbers",
                       [&reading](const std::string& text) {
                           reading.flips[int(indexOfWord(text, {"x", "y", "z"}))] = true;
                       });
    command.choice("--frame",
                   "The axes of a volume's numbers; default scanner for MRtrix's, and voxel for DIPY's. fsl "
                   "is for a fit from FSL's bvecs",
                   frameNames, reading.frame);
    command.flag("--assume-sh", "Read the volume even if it looks like a raw diffusion series",
                 reading.assumeSh);
}

void addGlyphFlags(Command& command, GlyphsOptions& options) {
    command.group("Input");
    std::vector<std::string> words = wordsOf(diffusionBasisSpellings);
    words.emplace_back("all");
    command.option("--basis", joinWords(words, "|"),
                   "Few files record it; default mrtrix. \"all\" draws a sheet of the candidates",
                   [&options, words](const std::string& text) {
                       options.allBases = text == "all";
                       if (!options.allBases) {
                           options.scene.reading.basis =
                               diffusionBasisSpellings[indexOfWord(text, words)].second;
                       }
                   });
    addVolumeFlags(command, options.scene.reading);
    command.choice("--tensor-order", "xx yy zz xy xz yz (default); xx xy xz yy yz zz; or xx xy yy xz yz zz",
                   tensorOrderNames, options.scene.reading.tensorOrder);
    command.path("--sphere", "DIRECTIONS", "For amplitudes: one \"x y z\" per line, for each volume",
                 options.scene.reading.sphere);
    addSelectionFlags(command, options);
    addDrawingFlags(command, options.scene);
}

void addPageFlags(Command& command, GlyphsOptions& options) {
    command.flag("--whole-volume",
                 "Put every slice in a web page; by default it has the chosen ones, or the three middle ones",
                 options.wholeVolume);
}

void addGlyphsCommand(Command& root) {
    const auto options = std::make_shared<GlyphsOptions>();
    Command command = root.subcommand(
        "glyphs", "Draw a diffusion-MRI volume: SH, tensors, peaks or amplitudes",
        "sphermite glyphs fod.mif --underlay fa.nii.gz --slice coronal -o fod.png", [options] {
            const GlyphSceneOptions& scene = options->scene;
            checkOutputs({options->shot.output, options->shot.gbuffer, options->shot.stats},
                         {scene.volume.path(), scene.mask.path(), scene.underlay.path()});
            if (namesWebPage(options->shot.output)) {
                savePage(options->shot.output, glyphPage(*options));
            } else {
                drawGlyphs(*options).save();
            }
        });
    command.input("VOLUME", "", "NIfTI, MRtrix, a fixel folder or .fib.gz; without one, a built-in phantom",
                  options->scene.volume.file);
    addGlyphFlags(command, *options);
    addPageFlags(command, *options);
    addShotFlags(command, options->shot);
}

} // namespace sphermite::cli
