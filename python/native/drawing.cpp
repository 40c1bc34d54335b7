// Pictures and web pages, with the tool's own flags.
#include "calls.hpp"

#include "commands.hpp"
#include "scene/outputs.hpp"
#include "scene/web_page.hpp"

namespace sphermite::python {
namespace {

/// A page's text; or a picture's pixels, height and width.
template <class Options>
py::tuple draw(const Options& options, bool asPage, std::string (*makePage)(Options),
               const std::function<Shot(const Options&)>& makeShot) {
    std::string page;
    vulkan::Picture picture;
    runReleased([&] {
        if (asPage) {
            page = makePage(options);
        } else {
            picture = std::move(makeShot(options).picture());
        }
    });
    return py::make_tuple(
        asPage ? py::bytes(page)
               : py::bytes(reinterpret_cast<const char*>(picture.rgba.data()), picture.rgba.size()),
        picture.height, picture.width);
}

py::tuple drawVolume(const Input& volume, const Input& mask, const Input& underlay,
                     const std::optional<py::buffer>& sphere, const Arguments& arguments, bool asPage) {
    GlyphsOptions options;
    options.scene.volume = volume;
    options.scene.mask = mask;
    options.scene.underlay = underlay;
    options.scene.reading.directions = sphere ? copyOf<glm::dvec3>(*sphere) : std::vector<glm::dvec3>();
    cli::readFlags(arguments, [&](cli::Command& command) {
        cli::addGlyphFlags(command, options);
        cli::addViewFlags(command, options.shot);
        cli::addPageFlags(command, options);
    });
    return draw<GlyphsOptions>(options, asPage, glyphPage, drawGlyphs);
}

py::tuple drawMap(const Input& table, const Arguments& arguments, bool asPage) {
    RenderOptions options;
    options.scene.map = table;
    cli::readFlags(arguments, [&](cli::Command& command) {
        cli::addRenderFlags(command, options);
        cli::addViewFlags(command, options.shot);
    });
    return draw<RenderOptions>(options, asPage, bodyPage, drawTable);
}

} // namespace

void bindDrawing(py::module_& module) {
    module.def("glyphs", drawVolume);
    module.def("render", drawMap);
    module.def("png", [](const py::buffer& rgba, int height, int width) {
        return py::bytes(encodePng({width, height, copyOf<std::uint8_t>(rgba)}));
    });
    module.def("require_png_name", [](const std::string& path) { requirePngName(path); });
    module.def("write", [](const std::string& path, const std::string& content) {
        Outputs outputs;
        outputs.addText(path, content);
        outputs.commit();
    });
}

} // namespace sphermite::python
