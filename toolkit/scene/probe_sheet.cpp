// Chrome and dielectric balls over roughness, by the probe, the split sum and the reference.
#include "scene/probe_sheet.hpp"
#include "for_toolkit.hpp"
#include "make/bake_input.hpp"
#include "read/text/probe_files.hpp"
#include "scene/canvas.hpp"
#include "scene/outputs.hpp"

#include <sphermite/probe/baselines.hpp>
#include <sphermite/probe/tools.hpp>

namespace sphermite::toolkit {
namespace {

const std::vector<std::pair<std::string, float>> roughnesses{
    {"0.25", 0.25F}, {"0.39", 0.39F}, {"0.56", 0.56F}, {"0.77", 0.77F}, {"1", 1.0F}};

/// A margin at the left and the top for the labels, and then a square for each ball.
struct SheetGrid {
    int methods;
    glm::vec2 size;

    glm::vec2 cells() const { return {float(roughnesses.size()) + 0.9F, 2 * float(methods) + 0.25F}; }
    float cell() const { return std::min(size.x / cells().x, size.y / cells().y); }
    glm::vec2 center(float column, float row) const {
        return (size - cell() * cells()) / 2.0F + cell() * glm::vec2(column + 1.4F, row + 0.75F);
    }
};

std::vector<renderer::ProbeBall> ballsOn(const SheetGrid& grid) {
    std::vector<renderer::ProbeBall> balls;
    for (int row = 0; row < 2 * grid.methods; ++row) {
        for (std::size_t column = 0; column < roughnesses.size(); ++column) {
            const float alpha = roughnesses[column].second;
            balls.push_back({2.0F * grid.center(float(column), float(row)) / grid.size - 1.0F,
                             grid.cell() / grid.size, float(row % grid.methods), alpha,
                             row < grid.methods ? 1 : 0.04F, float(SplitSum::levelOf(alpha))});
        }
    }
    return balls;
}

void label(vulkan::Picture& picture, const SheetGrid& grid, const glm::vec4& background) {
    const float height = grid.cell() / 14;
    for (std::size_t column = 0; column < roughnesses.size(); ++column) {
        drawText(picture, "alpha " + roughnesses[column].first, grid.center(float(column), -0.62F), height,
                 background);
    }
    const std::array<std::string_view, 3> methods{"probe", "split sum", "reference"};
    for (int row = 0; row < 2 * grid.methods; ++row) {
        drawText(picture, row < grid.methods ? "chrome" : "dielectric",
                 grid.center(-0.95F, float(row) - 0.06F), height, background);
        drawText(picture, methods[std::size_t(row % grid.methods)], grid.center(-0.95F, float(row) + 0.06F),
                 height, background);
    }
}

} // namespace

Shot drawProbeSheet(const ProbeSheetOptions& options) {
    const ShotOptions& settings = options.shot;
    const ProbeFile file = readProbe(options.probe);
    const Path source =
        options.environment.empty() ? options.probe.parent_path() / file.source : options.environment;
    checkOutputs({settings.output}, {options.probe, source});
    std::optional<Environment> environment;
    if (!options.environment.empty() || std::filesystem::is_regular_file(source)) {
        environment = readEnvironment({source}, 48);
    } else {
        warn(options.probe, "its environment " + source.string() +
                                " is missing, so the split sum and the reference are left out; see " +
                                spell("environment"));
    }
    const Probe probe = file.yUp ? rotateProbe(file.probe, glm::transpose(zUpToYUp)) : file.probe;
    double mean = 0;
    for (const glm::dvec3& normal : sphermite::detail::spiralDirections(64)) {
        mean += glm::dot(probeIrradiance(probe.numbers.data(), probe.layout, normal), glm::dvec3(1)) /
                (3 * 64 * std::numbers::pi);
    }
    SheetGrid grid{environment ? 3 : 1, {}};
    grid.size = settings.size.value_or(150.0F * grid.cells());

    const vulkan::Device device = openDevice({settings.device});
    const auto sheet = renderer::makeProbeBalls(
        device, probe, environment ? &*environment : nullptr, ballsOn(grid),
        float(std::exp2(options.exposure) * 0.6 / std::max(mean, 1e-12)), settings.background);
    Viewpoint viewpoint{.axes = axesFacing({1, 0, 0}, {0, 0, 1})};
    viewpoint.orbit(settings.azimuth.value_or(0), settings.elevation.value_or(0));
    // The balls smooth their own edges.
    ShotOptions plain = settings;
    plain.antialias = 1;
    Shot shot(device, plain, grid.size);
    shot.draw(0, {sheet.get()}, viewpoint);
    label(shot.picture(), grid, settings.background);
    return shot;
}

} // namespace sphermite::toolkit
