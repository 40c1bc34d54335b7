// The options of the commands that make and read tables.
#include "options/shared_rows.hpp"
#include "options/syntax.hpp"

namespace sphermite::toolkit {
namespace rows {

using namespace type;

Rows model() {
    return {
        {"basis", word(wordsOf(basisNames)), "Of the SH; default mrtrix, or geodesy for rows \"l m C S\""},
        {"epoch", number("YEAR", -1e5, 1e5), "For a published model that changes with time"}};
}

Option layer() {
    return {"layer", text("NAME"), "Of an OpenEXR file: a layer, a part or one channel"};
}

namespace {

std::vector<std::string> allFilters() {
    return cubeFilters() + std::vector<std::string>{"taylor", "cubic", "barycentric", "gradients", "smooth"};
}

void requireOdd(const OptionValue& value) {
    if (int(value.numbers.front()) % 2 == 0) {
        throw BadValue("expected an odd number");
    }
}

Option splineDegree(const std::string& help) {
    return {"spline-degree", integer("P", 3, 15).checkedBy(requireOdd), help};
}

Rows data() {
    return {
        {"degrees", text("LOW:HIGH").checkedBy([](const OptionValue& value) { parseRange(value.text); }),
         "Keep only these degrees of the SH; either end may be left out"},
        {"variable", text("NAME"), "Of a netCDF file, or the column of a FITS or text table"},
        {.name = "index",
         .type = text("DIMENSION=I").checkedBy([](const OptionValue& value) { parseIndex(value.text); }),
         .help = "The slice of a netCDF variable along another dimension, from 0; once for each",
         .repeats = true},
        {"voids", word({"fill", "nan"}),
         "What a point gives whose nearest node is a void; default nan. A baked table is always filled"},
        switchOn("vector",
                 "The data are the east or the north component of a vector; default: by the standard name"),
    };
}

Rows table() {
    return {
        {"layout",
         word({"cube", "padded-cube", "native-cube", "octahedral", "fibonacci", "lat-lon", "sdf",
               "heightfield"}),
         "Default {}. native-cube takes one fetch, lat-lon is the most accurate, sdf takes a mesh, and "
         "heightfield any image",
         "cube"},
        {"filter", word(allFilters()),
         "Default: the layout's best. nearest keeps the input's own values, and bilinear the range of "
         "gridded data"},
        splineDegree(
            "3, 5, ... 15. Of lat-lon: default 7, or what a tolerance needs. And of the spline through data"),
        {.name = "resolution",
         .type = integer("N", 1, 1 << 24),
         .help =
             "Cells along a cube face's edge, the octahedral square, a meridian or a grid's longest side, or "
             "Fibonacci points; the default follows from the input",
         .excludes = {"tolerance", "gradient-tolerance"}},
        {"tolerance", number("E", 1e-300),
         "Choose a small N whose largest error is within E, in the stored value's units"},
        {"gradient-tolerance", number("G", 1e-300),
         "The same for the gradient's error, per radian; alone, or with " + spell("tolerance")},
        {"max-resolution", integer("N", 1, 8192),
         "The cube resolution at whose size " + spell("tolerance") + " gives up; default {}", "1024"},
        {"format", word({"f32", "f16", "f64", "packed"}),
         "Default f32, and f16 for native-cube. f64 is for lat-lon, and packed is for grids, at 4 bytes per "
         "node"},
        switchOn("remove-mean",
                 "Keep the mean in the map's encoding, so that the texels hold more of the detail"),
        switchOn("mips", "Add every coarser level; native-cube always has them"),
        {"method", word({"fit", "seamless", "interpolate"}),
         "How the stored numbers are chosen; default fit, where the layout and filter have one"},
        switchOn("six-faces", "Store all faces even for an even function"),
    };
}

Rows image() {
    return {
        {"nodata", number("VALUE", -1e39, 1e39), "The stored number that marks a void; default: the file's"},
        {"encoding", word({"terrain-rgb", "terrarium"}), "Of heights in a colour image"},
        {"registration", word({"pixel", "gridline"}),
         "gridline: a planet's image includes the poles and both ends of the longitudes; default: by the "
         "file, or its size"},
        {"west", number("DEGREES", -720, 720),
         "The longitude at a planet's left edge; default: the file's, or -180"},
        layer(),
    };
}

Rows otherInput() {
    return {
        {"mapping", word({"planet", "environment"}), "Of an image; default {}", "planet"},
        {"center", number("X,Y,Z").times(3), "Of a mesh; default: the centroid of its surface"},
        switchOn("no-color", "Leave out a mesh's colours"),
        {"terrain", word({"planet", "asteroid"}), "Procedural terrain, in place of INPUT"},
        {"seed", integer("S", 0, anyCount), "Of the terrain", "1"},
        {"up", word(wordsOf(upNames)),
         "Where north goes; default z, and y for glTF. Meshes and SH keep their own axes"},
    };
}

Rows scaling() {
    return {
        {"scale", number("S"), "Value = O + S x input; default: the file's, or 1"},
        {"offset", number("O"), "Integer pixels count as they are, not as 0..1"},
    };
}

Rows grid() {
    return {
        {"order", integer("0|1|2", 0, 2), "Of the stored derivatives; default 1"},
        {"mixed", word({"zero", "adini", "exact"}),
         "Mixed derivatives at order 1; default zero for sdf, and exact for heightfield"},
        {"pixel-size", number("D", 1e-20, 1e20),
         "The distance between a height image's pixels; default: the file's, or 1"},
        {"margin", number("SHARE", 0, 10), "Room around a mesh, as a share of its longest side; default 0.1"},
    };
}

Rows queries() {
    return {
        {.name = "directions",
         .type = file("FILE"),
         .help = "One \"x y z\" per line; - is standard input",
         .excludes = {"points", "lat-lon"}},
        {.name = "points",
         .type = file("FILE"),
         .help = "For a grid, in its own units: \"x y z\" for an sdf, and \"x y\" for a height field",
         .excludes = {"lat-lon"}},
        {"lat-lon", file("FILE"), "One \"latitude longitude\" per line, in degrees"},
        switchOn("east-north", "Print \"value east north\", with the slopes per radian of arc"),
        {"voxel", integer("I,J,K", -(1 << 30), 1 << 30).times(3),
         "Of a volume, along the file's own axes, from 0"},
    };
}

Rows lookup() {
    return {
        {"filter", word(allFilters() + std::vector<std::string>{"trilinear", "exact"}),
         "Default: a map's own, exact for SH, and a spline for data, which also have bilinear and nearest"},
        splineDegree("For data: 3, 5, ... 15; default: 3, 5 or 7, by how smooth they are"),
        {"resolution", integer("N", 1, 2048), "Of the table that " + spell("filter") + " makes from SH"},
        {"level", number("L", 0, 32), "The mip level; fractions blend", "0"},
    };
}

} // namespace
} // namespace rows

const OptionTable& bakeOptions() {
    using namespace rows;
    static const OptionTable groups{{"Options", {output(file("MAP.ktx2"), "The map")}, false},
                                    {"Options", table()},
                                    {"Input", model() + data() + image() + otherInput() + scaling()},
                                    {"Grids", grid()},
                                    {"Options",
                                     {{"compress", word({"none", "zstd", "zlib"}),
                                       "The texels in the file, without loss; default {}", "none"}},
                                     false}};
    return groups;
}

const OptionTable& shadersOptions() {
    using namespace rows;
    static const OptionTable groups{{"Options", {output(file("FOLDER"), "Where the files go")}, false},
                                    {"Options",
                                     {{.name = "only",
                                       .type = text("NAME,NAME"),
                                       .help = "Write just these functions, and what they need",
                                       .repeats = true}}},
                                    {"Input", model()}};
    return groups;
}

const OptionTable& sampleOptions() {
    using namespace rows;
    static const OptionTable groups{{"Options", queries() + model() + volume() + lookup()},
                                    {"Data", data() + image() + scaling()}};
    return groups;
}

} // namespace sphermite::toolkit
