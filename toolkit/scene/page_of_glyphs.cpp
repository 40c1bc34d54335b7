#include "scene/page_builder.hpp"
#include "scene/web_page.hpp"

#include <bit>
#include <unordered_set>

namespace sphermite::embedded {
extern const std::string_view glyph_vert, glyph_exact_frag, solid_vert, solid_frag, image_plane_vert,
    image_plane_frag;
}

namespace sphermite::toolkit {
namespace {

/// The rows of `GlyphData` in web/types.d.ts. Where slices cross, a voxel is kept once.
class GlyphRows {
public:
    explicit GlyphRows(const GlyphScene& scene) : scene_(scene) {}

    void add(const ChosenVoxels& chosen) {
        const vulkan::GlyphOptions drawing = scene_.drawing(chosen.selection);
        const VolumeReading& reading = scene_.volume().reading();
        const std::size_t count = valueCount();
        if (scene_.shapes().makesSolids()) {
            const std::vector<Solid> solids = scene_.shapes().solids(chosen.values);
            const std::vector<renderer::PlacedSolid> placed = scene_.solids(chosen, reading);
            for (std::size_t i = 0; i < solids.size(); ++i) {
                addRow(chosen.voxels[solids[i].voxel], renderer::billboardOf(placed[i]), drawing.radius,
                       std::span(chosen.values).subspan(solids[i].voxel * count, count), drawing.amplitude);
            }
        } else {
            const std::vector<float> coefficients =
                scene_.shapes().coefficients(chosen.values, reading.basisOrDefault());
            // The margin covers the rounding to halves.
            const renderer::PlacedGlyphs placed({scene_.shapes().band(), coefficients, scene_.centers(chosen),
                                                 scene_.volume().frame(reading)},
                                                drawing, 0.004F, scene_.looks(chosen));
            for (std::size_t i = 0; i < placed.billboards.size(); ++i) {
                const std::size_t source = placed.sourceIndices[i];
                addRow(chosen.voxels[source], placed.billboards[i], drawing.radius,
                       std::span(coefficients).subspan(source * count, count), placed.reaches[i]);
            }
        }
        for (const glm::ivec3& voxel : chosen.voxels) {
            earlier_.insert(indexOf(voxel));
        }
    }

    std::size_t valueCount() const {
        return scene_.shapes().makesSolids() ? scene_.volume().header().valuesPerVoxel()
                                             : scene_.shapes().band().count();
    }
    const std::vector<std::uint16_t>& numbers() const { return numbers_; }

private:
    std::size_t indexOf(const glm::ivec3& voxel) const {
        return scene_.volume().header().box().indexOf(voxel);
    }

    void addRow(const glm::ivec3& voxel, const renderer::Billboard& billboard, float radius,
                std::span<const float> values, float unit) {
        if (earlier_.contains(indexOf(voxel))) {
            return;
        }
        const auto addHalf = [&](float number) {
            constexpr float largestHalf = 65504;
            numbers_.push_back(
                Half(std::isfinite(number) ? std::clamp(number, -largestHalf, largestHalf) : 0.0F).bits);
        };
        numbers_.insert(numbers_.end(),
                        {std::uint16_t(voxel.x), std::uint16_t(voxel.y), std::uint16_t(voxel.z)});
        addHalf(billboard.sphere.w / radius);
        for (int i = 0; i < 8; ++i) {
            addHalf(i < 4 ? billboard.boxRotation[i] : billboard.boxExtents[i - 4]);
        }
        addHalf(unit / scene_.amplitude());
        for (const float value : values) {
            addHalf(value / unit);
        }
    }

    const GlyphScene& scene_;
    std::unordered_set<std::size_t> earlier_;
    std::vector<std::uint16_t> numbers_;
};

/// The page evaluates SH exactly: it then holds only coefficients, and bakes nothing when the slice changes.
void addShaders(Json& glyphs, PageBuilder& page, const GlyphScene& scene) {
    vulkan::GlyphOptions drawing = scene.drawing(scene.chosen().front().selection);
    glyphs["underlayShader"] = shaderJson(embedded::image_plane_vert, embedded::image_plane_frag, {});
    glyphs["solidColor"] = toJson(drawing.solidColor);
    if (scene.shapes().makesSolids()) {
        glyphs["shader"] = shaderJson(embedded::solid_vert, embedded::solid_frag,
                                      renderer::solidConstants(scene.solidShape(), drawing));
        glyphs["valueName"] = scene.volume().kind() == VolumeKind::Peaks ? "Peaks" : "Tensor";
        return;
    }
    drawing.method = vulkan::Method::Exact;
    const sh::Band& band = scene.shapes().band();
    renderer::TileRecipe recipe(band, drawing);
    const auto [rotation, signs] =
        renderer::withoutMirror(scene.volume().frame(scene.volume().reading()), band);
    for (std::size_t i = 0; i < recipe.matrix.size(); ++i) {
        recipe.matrix[i] *= signs[i / recipe.numberCount()];
    }
    glyphs["shader"] = shaderJson(embedded::glyph_vert, embedded::glyph_exact_frag,
                                  renderer::glyphShaders(false, band, drawing, recipe).constants);
    glyphs["tables"] = {{"rotation", toJson(renderer::packRotation(rotation))},
                        {"texels", recipe.width},
                        {"matrix", page.add(recipe.matrix)}};
    glyphs["valueName"] = "SH in MRtrix's basis";
}

Json addView(PageBuilder& page, const GlyphScene& scene, const ChosenVoxels& chosen,
             const GlyphsOptions& options) {
    const Selection& selection = chosen.selection;
    const std::string name = describe(scene.volume().header(), selection);
    Viewpoint viewpoint = glyphViewpoint(scene, chosen, options.shot);
    viewpoint.extent /= options.shot.zoom;
    Json view{{"group", name.substr(0, name.find(' '))},   {"label", name},
              {"low", toJson(selection.box.low)},          {"high", toJson(selection.box.high)},
              {"radius", scene.drawing(selection).radius}, {"viewpoint", toJson(viewpoint)}};
    if (const auto slice = scene.underlay(selection, options.wholeVolume ? 1 : 4)) {
        const std::array placement{glm::vec4(slice->corner, slice->setback), glm::vec4(slice->across, 0),
                                   glm::vec4(slice->down, 0)};
        view["underlay"] = {{"size", toJson(slice->size)},
                            {"texels", page.add(slice->rgba)},
                            {"placement", std::bit_cast<std::array<float, 12>>(placement)}};
    }
    return view;
}

/// Every slice that has a glyph, and `first` in any case. Returns where `first` is.
std::size_t addEverySlice(Json& views, PageBuilder& page, const GlyphScene& scene, const Selection& first,
                          const GlyphsOptions& options) {
    std::size_t firstView = 0;
    const VolumeHeader& header = scene.volume().header();
    for (const int axis : fileAxes(header)) {
        std::vector<std::vector<glm::ivec3>> slices(std::size_t(header.size[std::size_t(axis)]));
        for (const glm::ivec3& voxel : scene.chosen().front().voxels) {
            slices[std::size_t(voxel[axis])].push_back(voxel);
        }
        for (std::size_t index = 0; index < slices.size(); ++index) {
            const bool isFirst = axis == first.axis && int(index) == first.box.low[axis];
            firstView = isFirst ? views.size() : firstView;
            if (isFirst || !slices[index].empty()) {
                views.push_back(addView(
                    page, scene, {selectSlice(header, {axis, false, int(index)}), slices[index]}, options));
            }
        }
    }
    return firstView;
}

} // namespace

std::string glyphPage(GlyphsOptions options) {
    if (options.allBases || options.colorKey || options.scaleBar) {
        throw UsageError("basis", spell("basis", "all") + ", " + spellAll({"color-key", "scale-bar"}) +
                                      " are for a picture, and not for a web page");
    }
    if (options.wholeVolume && (options.scene.region || options.scene.mosaic > 0)) {
        throw UsageError("whole-volume", spell("whole-volume") + " cannot go with " + spell("region") +
                                             " or " + spell("mosaic"));
    }
    PageBuilder page(options.scene.volume.path(), options.shot,
                     "choose slices, or give a " + spell("mask") + ", a " + spell("threshold") +
                         " or a lower " + spell("max-degree"));
    GlyphSceneOptions& wanted = options.scene;
    const SliceChoice first = wanted.slices.empty() ? SliceChoice{} : wanted.slices.front();
    if (options.wholeVolume) {
        wanted.slices.clear();
        wanted.region = VoxelBox{glm::ivec3(0), glm::ivec3(std::numeric_limits<int>::max())};
    } else if (wanted.slices.empty() && !wanted.region && wanted.mosaic == 0) {
        wanted.slices = {{2}, {1}, {0}};
    }
    const GlyphScene scene(wanted);
    announce(scene);
    const VolumeHeader& header = scene.volume().header();

    GlyphRows rows(scene);
    Json views = Json::array();
    for (const ChosenVoxels& chosen : scene.chosen()) {
        page.requireRoomFor(2 * (rows.numbers().size() + chosen.voxels.size() * rows.valueCount()));
        rows.add(chosen);
        if (!options.wholeVolume) {
            views.push_back(addView(page, scene, chosen, options));
        }
    }
    const std::size_t firstView =
        options.wholeVolume ? addEverySlice(views, page, scene, selectSlice(header, first), options) : 0;
    Json glyphs{{"views", views},
                {"firstView", firstView},
                {"amplitude", scene.amplitude()},
                {"letters", options.letters.value_or(header.oriented && !scene.volume().isPhantom())},
                {"colorKind", int(scene.options().drawing.color)},
                {"valueCount", rows.valueCount()},
                {"rows", page.add(rows.numbers())}};
    for (int column = 0; column < 4; ++column) {
        glyphs["affine"].push_back(toJson(glm::dvec3(header.affine[column])));
    }
    addShaders(glyphs, page, scene);
    if (const auto scale = scene.colorScale()) {
        glyphs["colorScale"] = {{"low", scale->low}, {"high", scale->high}};
        for (int stop = 0; stop <= 16; ++stop) {
            glyphs["colorScale"]["colors"].push_back(
                toJson(glm::round(255.0F * scale->colorAt(float(stop) / 16))));
        }
        if (scene.colorOfImage()) {
            glyphs["colorScale"]["name"] = wanted.colorBy.path().filename().string();
        }
    }
    return page.finish(
        {{"summary", header.describeSize() + " voxels, " + scene.volume().describeContent() +
                         (scene.volume().isPhantom() ? "" : "; " + scene.volume().reading().describe())},
         {"attributes", Json::object()},
         {"glyphs", glyphs}});
}

} // namespace sphermite::toolkit
