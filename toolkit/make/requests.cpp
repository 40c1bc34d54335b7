#include "make/requests.hpp"

namespace sphermite::toolkit {
namespace {

InputOptions bakeInputOptionsOf(const Settings& settings, const Input& from) {
    InputOptions input = inputOptionsOf(settings, from);
    input.mapping =
        settings.text("mapping") == "environment" ? ImageMapping::Environment : ImageMapping::Planet;
    input.center = settings.triple("center");
    input.keepsColor = !settings.flag("no-color");
    input.terrain = settings.choice<TerrainOptions>(
        "terrain", {{"planet", TerrainOptions::planet()}, {"asteroid", TerrainOptions::asteroid()}});
    input.seed = settings.integer("seed").value();
    input.yUp = settings.choice("up", upNames);
    return input;
}

bool readsSpline(const InputOptions& input, const BakeRequest& request) {
    if (input.from.empty() || std::ranges::count(gridLayoutNames, request.layout) > 0) {
        return false;
    }
    return input.from.content() == Content::Image
               ? input.mapping == ImageMapping::Planet && input.reading.between != Between::Nearest
               : input.from.content() == Content::Gridded && input.reading.between == Between::Spline;
}

BakeRequest bakeRequestOf(const Settings& settings, const InputOptions& input) {
    const Names<BakeMethod> methods{{"fit", BakeMethod::Fit},
                                    {"seamless", BakeMethod::Seamless},
                                    {"interpolate", BakeMethod::Interpolate}};
    BakeRequest request;
    request.layout = settings.text("layout");
    request.filter = settings.text("filter");
    request.resolution = settings.integer("resolution").value_or(0);
    request.tolerance = settings.number("tolerance");
    request.options.gradientTolerance = settings.number("gradient-tolerance");
    request.maxResolution = settings.integer("max-resolution").value();
    if (const std::string format = settings.text("format"); !format.empty()) {
        request.format = format == "f16" ? MapFormat::F16 : format == "f64" ? MapFormat::F64 : MapFormat::F32;
    }
    request.splineDegree = settings.integer("spline-degree");
    if (request.inDoubles() && !holdsSplines(request.layout)) {
        throw UsageError("format", spell("format", "f64") + " is for " + spell("layout", "lat-lon"));
    }
    if (request.splineDegree && !holdsSplines(request.layout) && !readsSpline(input, request)) {
        throw UsageError("spline-degree", spell("spline-degree") + " is for " + spell("layout", "lat-lon") +
                                              ", and for data that are read through a spline");
    }
    request.removesMean = settings.flag("remove-mean");
    request.mips = settings.flag("mips");
    request.options.method = settings.choice("method", methods).value_or(BakeMethod::Automatic);
    if (settings.flag("six-faces")) {
        request.options.symmetry = Symmetry::None;
    }
    return request;
}

GridRequest gridRequestOf(const Settings& settings) {
    return {.order = settings.integer("order"),
            .mixed = settings.choice<MixedDerivatives>("mixed", {{"zero", MixedDerivatives::Zero},
                                                                 {"adini", MixedDerivatives::Adini},
                                                                 {"exact", MixedDerivatives::Exact}}),
            .packed = settings.text("format") == "packed",
            .pixelSize = settings.number("pixel-size"),
            .margin = settings.number("margin")};
}

} // namespace

InputOptions inputOptionsOf(const Settings& settings, const Input& from) {
    InputOptions input;
    input.from = from;
    input.hints.basis = settings.choice("basis", basisNames);
    input.hints.epoch = settings.number("epoch");
    input.hints.nodata = settings.number("nodata");
    input.hints.encoding = settings.choice<HeightEncoding>(
        "encoding", {{"terrain-rgb", HeightEncoding::TerrainRgb}, {"terrarium", HeightEncoding::Terrarium}});
    input.hints.layer = settings.text("layer");
    input.isGridline = settings.choice<bool>("registration", {{"pixel", false}, {"gridline", true}});
    input.west = settings.number("west");
    input.scale = settings.number("scale");
    input.offset = settings.number("offset");
    input.hints.variable = settings.text("variable");
    for (const std::string& index : settings.texts("index")) {
        const auto [dimension, place] = parseIndex(index);
        input.hints.indices[dimension] = place;
    }
    if (const std::string degrees = settings.text("degrees"); !degrees.empty()) {
        input.degrees = parseRange(degrees);
    }
    const std::string filter = settings.text("filter");
    input.reading = {filter == "nearest"    ? Between::Nearest
                     : filter == "bilinear" ? Between::Bilinear
                                            : Between::Spline,
                     settings.integer("spline-degree"), settings.text("voids") != "fill"};
    input.isComponent = settings.flag("vector");
    return input;
}

TableRequest tableRequestOf(const Settings& settings, const Input& input) {
    const InputOptions options = bakeInputOptionsOf(settings, input);
    return {options, bakeRequestOf(settings, options), gridRequestOf(settings)};
}

VolumeReading volumeReadingOf(const Settings& settings) {
    VolumeReading reading;
    reading.kind = settings.choice("kind", kindNames);
    reading.frame = settings.choice("frame", frameNames);
    reading.assumeSh = settings.flag("assume-sh");
    for (const std::string& axis : settings.texts("flip")) {
        reading.flips[axis.front() - 'x'] = true;
    }
    return reading;
}

} // namespace sphermite::toolkit
