#include "commands.hpp"
#include "make/any_map.hpp"
#include "scene/outputs.hpp"
#include "scene/table_picture.hpp"
#include "scene/web_page.hpp"

namespace sphermite::cli {

void addBodyFlags(Command& command, BodySceneOptions& options) {
    command.group("Bodies and grids");
    command.number("--radius", "R", "Added to the map's values, for a map of heights", options.radius);
    command.number("--exaggeration", "K", "Of the relief; default 1", options.exaggeration, 1e-6, 1e6);
    command.number("--sea-level", "VALUE", "Flood the ground below this value of the map", options.seaLevel);
    command.option("--ramp", joinWords(rampNames(), "|") + "|FILE",
                   "Colour by value; a file has rows \"value r g b\", with colours from 0 to 255",
                   [&options](const std::string& text) { options.ramp = text; });
    command.path("--albedo", "IMAGE", "Colour from an equirectangular image", options.albedo);
    command.exclude("--ramp", "--albedo");
    command.option("--sun", "X,Y,Z", "Toward the sun; default: from the viewer's upper left",
                   [&options](const std::string& text) {
                       const glm::dvec3 direction = parseTriple(text);
                       if (!(glm::length(direction) > 0)) {
                           throw UsageError("the zero vector has no direction");
                       }
                       options.sun = glm::normalize(direction);
                   });
    command.number("--ambient", "SHARE",
                   "Of the light that reaches every point; default 0.04, and 0.12 for a grid",
                   options.ambient, 0, 1);
    command.flag("--shadows", "Let each body shade itself", options.shadows);
    command.number("--level", "L", "The mip level; default: by size on the screen", options.level, 0, 32);
    command.choice("--up", "Default z, or what the map was baked with",
                   Names<bool>{{"z", false}, {"y", true}}, options.yUp);
    command.integer("--count", "N", "Draw a belt of this many, in random sizes and rotations", options.count,
                    1, 10000000);
    command.integer("--seed", "S", "Of the belt", options.seed, 0, std::numeric_limits<int>::max());
}

void addRenderFlags(Command& command, RenderOptions& options) {
    std::vector<std::string> methods = filterNames("cube");
    methods.insert(methods.end(), {"trilinear", "hermite-normals"});
    command.word("--method",
                 "Show the map as this filter would. A grid takes hermite, bilinear or trilinear, and "
                 "hermite-normals for linear hits with Hermite normals",
                 methods, options.scene.filter);
    command.integer("--resolution", "N", "Show the map at this resolution", options.scene.resolution, 1,
                    2048);
    addBodyFlags(command, options.scene);
    command.group("View");
    command.option("--eye", "X,Y,Z", "Where the viewer stands, in the map's own units and axes",
                   [&shot = options.shot](const std::string& text) { shot.eye = parseTriple(text); });
    command.option("--target", "X,Y,Z", "What the viewer looks at; default: the middle",
                   [&shot = options.shot](const std::string& text) { shot.target = parseTriple(text); });
}

void addRenderCommand(Command& root) {
    const auto options = std::make_shared<RenderOptions>();
    Command command = root.subcommand(
        "render", "Draw an impostor, a planet, a height field or a distance field",
        "sphermite render moon.ktx2 --exaggeration 4 --shadows --azimuth 180 -o far-side.png", [options] {
            const BodySceneOptions& scene = options->scene;
            checkOutputs({options->shot.output, options->shot.gbuffer, options->shot.stats},
                         {scene.map.path(), scene.albedo, scene.ramp});
            if (namesWebPage(options->shot.output)) {
                savePage(options->shot.output, bodyPage(*options));
            } else {
                drawTable(*options).save();
            }
        });
    command.input("MAP", "", "From bake", options->scene.map.file, true);
    addRenderFlags(command, *options);
    addShotFlags(command, options->shot);
}

} // namespace sphermite::cli
