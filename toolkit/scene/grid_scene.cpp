#include "scene/grid_scene.hpp"

#include "make/any_grid.hpp"
#include "make/bake_input.hpp"

#include <sphermite/detail/number_text.hpp>

namespace sphermite::toolkit {
namespace {

vulkan::GridMethod methodOf(const std::string& name) {
    const auto found = std::ranges::find(gridMethodNames, name == "trilinear" ? "bilinear" : name,
                                         [](const auto& entry) { return entry.first; });
    if (!name.empty() && found == gridMethodNames.end()) {
        throw UsageError("method", "a grid's " + spell("method") +
                                       " is hermite, bilinear (or trilinear) or hermite-normals");
    }
    return name.empty() ? vulkan::GridMethod::Hermite : found->second;
}

detail::GridNumbers plainNodes(const GridFile& file, const Path& path) try {
    return detail::fileToNumbers(file);
} catch (const sphermite::FileError& error) {
    throw FileError(path, error.what());
}

/// Least, mean and greatest value at the nodes, and the root mean square of the slopes between them along x.
glm::dvec4 surveyHeights(const detail::GridNumbers& grid) {
    glm::dvec4 found(grid.numbers[0], 0, grid.numbers[0], 0);
    const double share = double(grid.terms) / double(grid.numbers.size());
    for (int y = 0; y < grid.nodes(1); ++y) {
        for (int x = 0; x < grid.nodes(0); ++x) {
            const double value = *grid.at({x, y, 0});
            const double slope = (value - *grid.at({std::max(x - 1, 0), y, 0})) / grid.axes[0].spacing();
            found = {std::min(found.x, value), found.y + share * value, std::max(found.z, value),
                     found.w + share * slope * slope};
        }
    }
    return {found.x, found.y, found.z, std::sqrt(found.w)};
}

/// The first and the last node of each row that is in or next to the solid.
std::vector<glm::dvec3> outlineOf(const detail::GridNumbers& grid) {
    std::vector<glm::dvec3> outline;
    grid.forEachRow(1, [&](int y, int z) {
        const std::size_t before = outline.size();
        for (int x = 0; x < grid.nodes(0); ++x) {
            if (*grid.at({x, y, z}) < grid.axes[0].spacing()) {
                outline.resize(std::min(outline.size(), before + 1));
                outline.emplace_back(grid.axes[0].node(x), grid.axes[1].node(y), grid.axes[2].node(z));
            }
        }
    });
    return outline;
}

} // namespace

GridScene::GridScene(const BodySceneOptions& options)
    : options_(options), grid_(std::get<GridFile>(*readTable(options.map))) {
    const bool is3d = grid_.axes.size() == 3;
    methodOf(options.filter);
    if (options.resolution > 0 || options.radius || !options.albedo.empty() || options.level ||
        options.count > 1) {
        throw UsageError("resolution", spellAll({"resolution", "radius", "albedo", "level", "count"}) +
                                           " are for maps on the sphere, and " + options.map.path().string() +
                                           " is a grid");
    }
    if (is3d && (options.exaggeration.value_or(1) != 1 || options.seaLevel)) {
        throw UsageError("exaggeration", "a distance field takes neither " + spell("exaggeration") + " nor " +
                                             spell("sea-level"));
    }
    const detail::GridNumbers nodes = plainNodes(grid_, options.map.path());
    if (!is3d) {
        chooseRelief(surveyHeights(nodes));
        return;
    }
    outline_ = outlineOf(nodes);
    if (outline_.empty()) {
        warn(options.map.path(), "no node is near zero, so there may be no surface to draw");
    }
    const auto up = grid_.attributes.find("up");
    upright_ = options.yUp.value_or(up != grid_.attributes.end() && up->second == "y") ? zUpToYUp : upright_;
    const GridAxis& z = grid_.axes[2];
    drawing_.ramp =
        makeRamp(options.ramp.empty() ? "grey" : options.ramp, z.low(), (z.low() + z.high()) / 2, z.high());
}

void GridScene::chooseRelief(const glm::dvec4& heights) {
    const double width = std::max(grid_.axes[0].high() - grid_.axes[0].low(),
                                  grid_.axes.back().high() - grid_.axes.back().low());
    const double relief = (heights.z - heights.x) / width;
    drawing_.exaggeration = options_.exaggeration.value_or(1);
    // Pixel values over pixel positions are seldom the true proportions.
    if (!options_.exaggeration && (relief > 0.4 || heights.w > 2)) {
        drawing_.exaggeration = std::min(0.15 / relief, 0.5 / std::max(heights.w, 1e-30));
        note(options_.map.path().string() + ": it is steeper than ground can be, so it is drawn with " +
             spell("exaggeration") + " " + detail::numberText(float(drawing_.exaggeration)) +
             " (see also bake " + spell("pixel-size") + ")");
    }
    drawing_.seaLevel = options_.seaLevel;
    drawing_.ramp = makeRamp(!options_.ramp.empty() ? options_.ramp
                             : options_.seaLevel    ? "earth"
                                                    : "rock",
                             heights.x, options_.seaLevel.value_or(heights.y), heights.z);
}

vulkan::GridField GridScene::makeField(const vulkan::Device& device, const BodySceneOptions& options) const
    try {
    vulkan::GridOptions drawing = drawing_;
    drawing.method = methodOf(options.filter);
    drawing.exaggeration = options.exaggeration.value_or(drawing_.exaggeration);
    drawing.shadows = options.shadows;
    return {device, grid_, std::array{vulkan::BodyInstance{}}, drawing};
} catch (const std::invalid_argument& error) {
    throw FileError(options_.map.path(), error.what());
}

Viewpoint GridScene::viewpoint(const vulkan::GridField& field, const ShotOptions& settings) const {
    const bool is3d = grid_.axes.size() == 3;
    Viewpoint viewpoint{.axes = upright_ * axesFacing({0, -1, 0}, {0, 0, 1}),
                        .fieldOfView = settings.fieldOfView.value_or(0)};
    viewpoint.orbit(settings.azimuth.value_or(settings.elevation ? 0
                                              : is3d             ? 30
                                                                 : 15),
                    settings.elevation.value_or(is3d ? 20 : 35));
    const auto [low, high] = field.box();
    std::vector<glm::dvec3> corners(8);
    for (std::size_t i = 0; i < corners.size(); ++i) {
        corners[i] = glm::mix(low, high, glm::dvec3(i & 1, i >> 1 & 1, i >> 2));
    }
    viewpoint.fit(outline_.empty() ? corners : outline_,
                  0.015 * glm::distance(low, high) + (is3d ? grid_.axes[0].spacing() : 0));
    viewpoint.reach = glm::distance(low, high);
    return aimed(viewpoint, settings, upright_[2]);
}

vulkan::Sunlight GridScene::sunlight(const Viewpoint& viewpoint) const {
    return {options_.sun.value_or(viewpoint.axes * glm::dvec3(-0.66, 0.5, 0.56)),
            float(options_.ambient.value_or(0.12))};
}

} // namespace sphermite::toolkit
