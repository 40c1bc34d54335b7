#include "scene/scene_requests.hpp"
#include "make/requests.hpp"

#include <glm/gtc/color_space.hpp>

namespace sphermite::toolkit {
namespace {

Input inputAt(const std::string& path) {
    return path.empty() ? Input{} : Input{path};
}

vulkan::GlyphOptions glyphDrawingOf(const Settings& settings) {
    vulkan::GlyphOptions drawing;
    drawing.negative = settings.text("negative") == "abs" ? Negative::Abs : Negative::Hide;
    drawing.amplitude = float(settings.number("amplitude").value_or(0));
    if (const std::string color = settings.text("color");
        std::ranges::count(wordsOf(colorNames), color) > 0) {
        drawing.color = valueOf(colorNames, color);
    } else {
        drawing.color = vulkan::GlyphColor::Solid;
        drawing.solidColor = glm::convertSRGBToLinear(glm::vec3(parseColor(color)));
    }
    drawing.resolution = settings.integer("resolution").value_or(0);
    drawing.normals =
        settings.text("normals") == "analytic" ? vulkan::Normals::Analytic : vulkan::Normals::Differences;
    drawing.format = settings.text("format") == "f32" ? vulkan::TableFormat::F32 : vulkan::TableFormat::F16;
    drawing.bakeOn = settings
                         .choice<vulkan::BakeOn>(
                             "bake-on", {{"device", vulkan::BakeOn::Device}, {"host", vulkan::BakeOn::Host}})
                         .value_or(vulkan::BakeOn::Automatic);
    drawing.memoryBudget = std::size_t(settings.integer("memory").value()) << 20;
    return drawing;
}

GlyphSceneOptions glyphSceneOf(const Settings& settings, const Input& volume) {
    GlyphSceneOptions scene;
    scene.volume = volume;
    scene.reading = volumeReadingOf(settings);
    if (settings.text("basis") != "all") {
        scene.reading.basis = settings.choice("basis", diffusionBasisSpellings);
    }
    scene.reading.tensorOrder = settings.choice("tensor-order", tensorOrderNames);
    scene.reading.sphere = settings.text("sphere");
    for (const std::string& slice : settings.texts("slice")) {
        std::ranges::copy(parseSlices(slice), std::back_inserter(scene.slices));
    }
    scene.mosaic = settings.integer("mosaic").value_or(0);
    if (const std::string region = settings.text("region"); !region.empty()) {
        const auto [low, high] = parseRegion(region);
        scene.region = {low, high};
    }
    scene.mask = inputAt(settings.text("mask"));
    scene.weight = inputAt(settings.text("weight"));
    scene.colorBy = inputAt(settings.text("color-by"));
    scene.threshold = settings.number("threshold");
    scene.underlay = inputAt(settings.text("underlay"));
    scene.underlayVolume = settings.integer("underlay-volume");
    scene.underlayWindow = settings.pair("underlay-window");
    scene.crop = settings.flag("crop");
    scene.radiological = settings.flag("radiological");
    scene.scaling = settings.choice("normalize", scalingNames).value();
    scene.minMax = settings.flag("min-max");
    scene.scale = settings.number("scale").value();
    scene.maxDegree = settings.integer("max-degree");
    if (settings.text("method") != "auto") {
        scene.method = settings.choice("method", methodNames);
    }
    scene.drawing = glyphDrawingOf(settings);
    return scene;
}

} // namespace

ShotOptions shotOptionsOf(const Settings& settings) {
    ShotOptions shot;
    shot.size = settings.pair("size");
    shot.background = parseColor(settings.text("background"));
    shot.azimuth = settings.number("azimuth");
    shot.elevation = settings.number("elevation");
    shot.device = settings.text("device");
    if (settings.find("zoom") != nullptr) {
        shot.antialias = std::stoi(settings.text("antialias"));
        shot.zoom = settings.number("zoom").value();
        shot.fieldOfView = settings.number("fov");
    }
    if (settings.find("output") != nullptr) {
        shot.output = settings.text("output");
    }
    if (settings.find("stats") != nullptr) {
        shot.gbuffer = settings.text("gbuffer");
        shot.stats = settings.text("stats");
        shot.repeat = settings.integer("repeat").value();
    }
    return shot;
}

GlyphsOptions glyphsOptionsOf(const Settings& settings, const Input& volume) {
    GlyphsOptions options;
    options.scene = glyphSceneOf(settings, volume);
    options.shot = shotOptionsOf(settings);
    options.allBases = settings.text("basis") == "all";
    if (settings.flag("no-letters")) {
        options.letters = false;
    } else if (settings.number("letters")) {
        options.letters = settings.flag("letters");
    }
    options.colorKey = settings.flag("color-key");
    options.scaleBar = settings.flag("scale-bar");
    options.wholeVolume = settings.find("whole-volume") != nullptr && settings.flag("whole-volume");
    return options;
}

BodySceneOptions bodyOptionsOf(const Settings& settings) {
    BodySceneOptions body;
    body.radius = settings.number("radius");
    body.exaggeration = settings.number("exaggeration");
    body.seaLevel = settings.number("sea-level");
    body.ramp = settings.text("ramp");
    body.albedo = settings.text("albedo");
    if (const auto sun = settings.triple("sun")) {
        body.sun = glm::normalize(*sun);
    }
    body.ambient = settings.number("ambient");
    body.shadows = settings.flag("shadows");
    body.level = settings.number("level");
    body.yUp = settings.choice("up", upNames);
    body.count = settings.integer("count").value();
    body.seed = settings.integer("seed").value();
    return body;
}

RenderOptions renderOptionsOf(const Settings& settings, const Input& map) {
    RenderOptions options{bodyOptionsOf(settings), shotOptionsOf(settings)};
    options.scene.map = map;
    options.scene.filter = settings.text("method");
    options.scene.resolution = settings.integer("resolution").value_or(0);
    options.shot.eye = settings.triple("eye");
    options.shot.target = settings.triple("target");
    return options;
}

} // namespace sphermite::toolkit
