// Pictures and web pages.
#include "calls.hpp"

#include "scene/outputs.hpp"
#include "scene/scene_requests.hpp"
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
    return py::make_tuple(asPage ? py::bytes(page) : bytesOf(picture.rgba), picture.height, picture.width);
}

py::tuple drawVolume(const Input& volume, const std::map<std::string, Input>& companions,
                     const std::optional<py::buffer>& sphere, const py::dict& keywords, bool asPage) {
    GlyphsOptions options = glyphsOptionsOf(settingsOf(glyphsOptions(), keywords), volume);
    options.scene.mask = companions.at("mask");
    options.scene.weight = companions.at("weight");
    options.scene.colorBy = companions.at("color_by");
    options.scene.underlay = companions.at("underlay");
    options.scene.reading.warnsOfAssumedBasis = true;
    options.scene.reading.directions = sphere ? copyOf<glm::dvec3>(*sphere) : std::vector<glm::dvec3>();
    return draw<GlyphsOptions>(options, asPage, glyphPage, drawGlyphs);
}

py::tuple drawMap(const Input& table, const py::dict& keywords, bool asPage) {
    const RenderOptions options = renderOptionsOf(settingsOf(renderOptions(), keywords), table);
    return draw<RenderOptions>(options, asPage, bodyPage, drawTable);
}

} // namespace

void bindDrawing(py::module_& module) {
    module.def("glyphs", drawVolume);
    module.def("render", drawMap);
    module.def("png", [](const py::buffer& rgba, int height, int width) {
        return py::bytes(encodePng({width, height, copyOf<std::uint8_t>(rgba)}));
    });
}

} // namespace sphermite::python
