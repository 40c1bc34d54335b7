#include "commands.hpp"
#include "scene/outputs.hpp"
#include "scene/web_page.hpp"

namespace sphermite::cli {

void addPictureOutput(Command& command, Path& output, bool allowsPage) {
    command.option(
        "-o,--output", allowsPage ? "OUT.png|OUT.html" : "OUT.png",
        allowsPage ? "The picture, or a web page that draws it and needs no other file" : "The picture",
        [&output, allowsPage](const std::string& text) {
            if (text.empty()) {
                throw UsageError("expected a file name");
            }
            output = text;
            try {
                if (!allowsPage || !namesWebPage(output)) {
                    requirePngName(output);
                }
            } catch (const FileError& error) {
                throw UsageError(error.what());
            }
        },
        true);
}

void addCanvasFlags(Command& command, ShotOptions& options, int maxEdge) {
    command.group("View");
    command.option(
        "--size", "WxH", "In pixels, up to " + std::to_string(maxEdge) + " each",
        [&options, maxEdge](const std::string& text) {
            const auto parts = splitList(text, text.find('X') == std::string::npos ? 'x' : 'X', 2, "WxH");
            options.size = {parseInteger(parts[0], 1, maxEdge), parseInteger(parts[1], 1, maxEdge)};
        });
    command.option("--background", "COLOR", "black (default), white, transparent or RRGGBB",
                   [&options](const std::string& text) { options.background = parseColor(text); });
    command.number("--azimuth", "DEGREES", "Move the viewer to the right", options.azimuth, -360, 360);
    command.number("--elevation", "DEGREES", "Move the viewer up", options.elevation, -360, 360);
    command.option("--device", "NAME", "Part of the Vulkan device's name",
                   [&options](const std::string& text) { options.device = text; });
}

void addViewFlags(Command& command, ShotOptions& options) {
    addCanvasFlags(command, options);
    command.choice("--antialias", "Rays along a pixel's edge; default 2",
                   Names<int>{{"1", 1}, {"2", 2}, {"4", 4}}, options.antialias);
    command.number("--zoom", "FACTOR", "Magnify the middle", options.zoom, 1e-3, 1e4);
    command.number("--fov", "DEGREES", "Perspective, with this vertical field of view; 0 is orthographic",
                   options.fieldOfView, 0, 150);
}

void addShotFlags(Command& command, ShotOptions& options) {
    command.group("Output");
    addPictureOutput(command, options.output, true);
    command.path("--gbuffer", "G.npy",
                 "World position and unit normal at each pixel centre: float32 HxWx6, NaN for a miss",
                 options.gbuffer);
    command.path("--stats", "S.json",
                 "Device, glyphs, table_bytes, bake_ms, the median frame_ms, and the glyphs' amplitude",
                 options.stats);
    command.integer("--repeat", "K", "Frames to time", options.repeat, 1, 100000);
    addViewFlags(command, options);
}

} // namespace sphermite::cli
