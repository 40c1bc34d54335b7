// The options of the commands that draw.
#include "options/shared_rows.hpp"
#include "options/syntax.hpp"

#include <glm/geometric.hpp>

namespace sphermite::toolkit {
namespace rows {
namespace {

using namespace type;

void checkPictureName(const OptionValue& name) {
    try {
        requirePngName(name.text);
    } catch (const FileError& error) {
        throw BadValue(error.what());
    }
}

void checkPictureOrPageName(const OptionValue& name) {
    if (!namesWebPage(name.text)) {
        checkPictureName(name);
    }
}

void checkGlyphColor(const OptionValue& color) {
    try {
        if (color.text != "direction" && color.text != "sign" && color.text != "amplitude") {
            parseColor(color.text);
        }
    } catch (const BadValue&) {
        throw BadValue("expected direction, sign, amplitude, white or RRGGBB, not \"" + color.text + '"');
    }
}

void checkEndsDiffer(const OptionValue& ends) {
    if (float(ends.numbers[0]) == float(ends.numbers[1])) {
        throw BadValue("the two ends must differ");
    }
}

void checkDirection(const OptionValue& vector) {
    if (!(glm::length(glm::dvec3(vector.numbers[0], vector.numbers[1], vector.numbers[2])) > 0)) {
        throw BadValue("the zero vector has no direction");
    }
}

OptionGroup glyphInput() {
    return {"Input", Rows{{"basis", word(wordsOf(diffusionBasisSpellings) + std::vector<std::string>{"all"}),
                           "Few files record it; default mrtrix. \"all\" draws a sheet of the candidates"}} +
                         volume() +
                         Rows{{"tensor-order", word(wordsOf(tensorOrderNames)),
                               "xx yy zz xy xz yz (default); xx xy xz yy yz zz; or xx xy yy xz yz zz"},
                              {"sphere", file("DIRECTIONS"),
                               "For amplitudes: one \"x y z\" per line, for each volume. Or the table that a "
                               "DSI Studio file lacks"}}};
}

OptionGroup voxels() {
    return {
        "Voxels",
        {
            {.name = "slice",
             .type = text("x=I|y=J|z=K").checkedBy([](const OptionValue& slice) { parseSlices(slice.text); }),
             .help = "Along the file's own axes; or axial, coronal or sagittal, with =INDEX or not; or all. "
                     "Each use adds a panel. Default: the middle axial slice",
             .repeats = true},
            {"mosaic", integer("COUNT", 1, 256),
             "This many slices, spread over the data and cropped to it, with a colour key and a scale bar"},
            {.name = "region",
             .type = text("I0:I1,J0:J1,K0:K1").times(3).checkedBy([](const OptionValue& region) {
                 parseRegion(region.text);
             }),
             .help = "A 3D box of voxels, ends included; \":,:,:\" is everything",
             .excludes = {"slice"}},
            {"mask", file("IMAGE"), "Draw only where it is not zero; on any grid"},
            {"weight", file("IMAGE"),
             "Scale each glyph by this, such as a fractional anisotropy; on any grid, or a fixel data file"},
            {"threshold", number("T"),
             "Draw only where the weight is at least T; without one, the first coefficient, each fixel's "
             "value, each peak's length, or the size of another kind of glyph"},
            {"underlay", file("IMAGE"), "An anatomical image behind the glyphs; on any grid"},
            {"underlay-volume", integer("INDEX", 0, anyCount - 1),
             "Of a 4D underlay, from 0; by default three volumes are a colour, and else the first is shown"},
            {"underlay-window", number("LOW,HIGH").times(2).checkedBy(checkEndsDiffer),
             "The values shown as black and white"},
            switchOn("color-key", "Say below the picture what the colours mean"),
            switchOn("scale-bar", "Show a length in millimetres below the picture"),
            switchOn("crop", "Fit the picture to the drawn voxels, not to the whole slice"),
            switchOn("radiological",
                     "The subject's left on the picture's right; the default is neurological"),
            {"letters", flag(), "Show the orientation letters, even in a small picture"},
            switchOn("no-letters", "Leave them out"),
        }};
}

OptionGroup glyphs() {
    return {"Glyphs",
            {
                {"negative", word({"hide", "abs"}), "Negative lobes; default {}", "hide"},
                {"normalize", word({"auto", "glyph", "global"}),
                 "auto (default): typical white matter nearly fills its voxel. global: the strongest glyph "
                 "does. glyph: each does",
                 "auto"},
                switchOn("min-max", "Take each voxel's least value off, for q-ball and GQI"),
                {"scale", number("S", 1e-6, 1e6),
                 "The largest radius, in halves of the smallest voxel size in view; default {}", "1"},
                {"amplitude", number("A", 1e-30),
                 "The value that is drawn at full size, and at the top of the colour scale; default: by " +
                     spell("normalize")},
                {"color", text("direction|sign|amplitude|RRGGBB").checkedBy(checkGlyphColor),
                 "Default {}: red for left-right, green for front-back, blue for up-down", "direction"},
                {"color-by", file("IMAGE"),
                 "Colour each glyph by this, with a colour bar; on any grid, or a fixel data file"},
                {"max-degree", integer("L", 0, 1000), "Leave out higher degrees"},
                {"method",
                 word({"auto", "hermite", "bicubic", "fast-bicubic", "bilinear", "nearest", "exact",
                       "bicubic-gather", "bspline"}),
                 "Default {}: the faster of exact and hermite for the degree, or hermite with " +
                     spell("resolution"),
                 "auto"},
                {"resolution", integer("N", 1, 128), "Cells along a cube face's edge; default 1.5 x degree"},
                {"normals", word({"differences", "analytic"}),
                 "For the methods bicubic, fast-bicubic and bilinear; default {}", "differences"},
                {"format", word({"f32", "f16"}), "Of the tables; default {}", "f16"},
                {"bake-on", word({"device", "host"}), "Default: the device, unless it is a software one"},
                {"memory", integer("MIB", 1, 1 << 20), "For tables at any one time; default {}", "512"},
            }};
}

OptionGroup bodies() {
    return {"Bodies and grids",
            {
                {"radius", number("R"), "Added to the map's values, for a map of heights"},
                {"exaggeration", number("K", 1e-6, 1e6), "Of the relief; default 1"},
                {"sea-level", number("VALUE"), "Flood the ground below this value of the map"},
                {.name = "ramp",
                 .type = text("earth|grey|height|moon|rock|FILE"),
                 .help = "Colour by value; a file has rows \"value r g b\", with colours from 0 to 255",
                 .excludes = {"albedo"}},
                {"albedo", file("IMAGE"), "Colour from an equirectangular image"},
                {"sun", number("X,Y,Z").times(3).checkedBy(checkDirection),
                 "Toward the sun; default: from the viewer's upper left"},
                {"ambient", number("SHARE", 0, 1),
                 "Of the light that reaches every point; default 0.04, and 0.12 for a grid"},
                switchOn("shadows", "Let each body shade itself"),
                {"level", number("L", 0, 32), "The mip level; default: by size on the screen"},
                {"up", word(wordsOf(upNames)), "Default z, or what the map was baked with"},
                {"count", integer("N", 1, 10000000),
                 "Draw a belt of this many, in random sizes and rotations", "1"},
                {"seed", integer("S", 0, anyCount), "Of the belt", "1"},
            }};
}

OptionGroup view() {
    return {"View", canvas(16384) + Rows{
                                        {"antialias", word({"1", "2", "4"}),
                                         "Rays along a pixel's edge; default {}", "2"},
                                        {"zoom", number("FACTOR", 1e-3, 1e4), "Magnify the middle", "1"},
                                        {"fov", number("DEGREES", 0, 150),
                                         "Perspective, with this vertical field of view; 0 is orthographic"},
                                    }};
}

OptionGroup outputs() {
    return {"Output",
            {
                output(file("OUT.png|OUT.html").checkedBy(checkPictureOrPageName),
                       "The picture, or a web page that draws it and needs no other file"),
                {"gbuffer", file("G.npy"),
                 "World position and unit normal at each pixel centre: float32 HxWx6, NaN for a miss"},
                {"stats", file("S.json"),
                 "Device, glyphs, table_bytes, bake_ms, the median frame_ms, and the glyphs' amplitude"},
                {"repeat", integer("K", 1, 100000), "Frames to time", "1"},
            },
            false};
}

} // namespace

Rows volume() {
    return {
        {"kind", word(wordsOf(kindNames)), "What the volume holds; default: what it declares, and else sh"},
        {.name = "flip",
         .type = word({"x", "y", "z"}),
         .help = "Reverse this axis of the numbers",
         .repeats = true},
        {"frame", word(wordsOf(frameNames)),
         "The axes of a volume's numbers; default scanner for MRtrix's, and voxel for DIPY's. fsl is for a "
         "fit from FSL's bvecs"},
        switchOn("assume-sh", "Read the volume even if it looks like a raw diffusion series"),
    };
}

Rows canvas(int maxEdge) {
    return {
        {"size", integer("WxH", 1, maxEdge).times(2, "xX"),
         "In pixels, up to " + std::to_string(maxEdge) + " each"},
        {"background", text("COLOR").checkedBy([](const OptionValue& color) { parseColor(color.text); }),
         "{} (default), white, transparent or RRGGBB", "black"},
        {"azimuth", number("DEGREES", -360, 360), "Move the viewer to the right"},
        {"elevation", number("DEGREES", -360, 360), "Move the viewer up"},
        {"device", text("NAME"), "Part of the Vulkan device's name"},
    };
}

Option pictureOutput() {
    return output(file("OUT.png").checkedBy(checkPictureName), "The picture");
}

} // namespace rows

const OptionTable& glyphsOptions() {
    using namespace rows;
    static const OptionTable groups{
        glyphInput(),
        voxels(),
        glyphs(),
        {"Glyphs",
         {switchOn(
             "whole-volume",
             "Put every slice in a web page; by default it has the chosen ones, or the three middle ones")}},
        outputs(),
        view()};
    return groups;
}

const OptionTable& renderOptions() {
    using namespace rows;
    static const OptionTable groups{
        {"Options",
         {{"method", word(cubeFilters() + std::vector<std::string>{"trilinear", "hermite-normals"}),
           "Show the map as this filter would. A grid takes hermite, bilinear or trilinear, and "
           "hermite-normals for linear hits with Hermite normals"},
          {"resolution", integer("N", 1, 2048), "Show the map at this resolution"}}},
        bodies(),
        {"View",
         {{"eye", number("X,Y,Z").times(3), "Where the viewer stands, in the map's own units and axes"},
          {"target", number("X,Y,Z").times(3), "What the viewer looks at; default: the middle"}}},
        outputs(),
        view()};
    return groups;
}

const OptionTable& viewOptions() {
    using namespace rows;
    static const OptionTable groups{glyphInput(), voxels(), glyphs(), bodies(), view()};
    return groups;
}

} // namespace sphermite::toolkit
