// Chrome and dielectric balls over roughness, by the probe, the split sum and the reference.
#include "scene/probe_sheet.hpp"
#include "graphics_program.hpp"
#include "make/bake_input.hpp"
#include "probe_ball_frag.hpp"
#include "probe_ball_vert.hpp"
#include "read/text/probe_files.hpp"
#include "scene/canvas.hpp"
#include "scene/outputs.hpp"

#include <sphermite/probe/baselines.hpp>
#include <sphermite/probe/tools.hpp>

#include <glm/gtc/color_space.hpp>

namespace sphermite::toolkit {
namespace {

using namespace vulkan::detail;

constexpr int chainSide = 128;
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

/// Matches shaders/probe_ball.frag.
struct BallConstants {
    ViewConstants view;
    float exposure;
    alignas(16) glm::vec4 background;
};

class BallSheet final : public vulkan::Drawable {
public:
    BallSheet(const vulkan::Device& device, const Probe& probe, const Environment* environment,
              const SheetGrid& grid, float exposure, const glm::vec4& background)
        : context_(*Context::of(device)), exposure_(exposure),
          background_(glm::convertSRGBToLinear(glm::vec3(background)) * background.w, background.w),
          program_(context_,
                   {.vertex = spirv::probe_ball_vert,
                    .fragment = spirv::probe_ball_frag,
                    .constants = {probe.layout.orderP, probe.layout.orderQ, probe.layout.lobes,
                                  int(probe.layout.model == ProbeModel::Paper),
                                  environment != nullptr ? int(environment->powers().size()) : 0, chainSide},
                    .buffers = 4,
                    .attributes = 2}) {
        std::vector<glm::vec4> balls, lights;
        for (int row = 0; row < 2 * grid.methods; ++row) {
            for (std::size_t column = 0; column < roughnesses.size(); ++column) {
                const float alpha = roughnesses[column].second;
                balls.emplace_back(2.0F * grid.center(float(column), float(row)) / grid.size - 1.0F,
                                   grid.cell() / grid.size);
                balls.emplace_back(row % grid.methods, alpha, row < grid.methods ? 1 : 0.04F,
                                   SplitSum::levelOf(alpha));
            }
        }
        count_ = balls.size() / 2;
        for (std::size_t i = 0; environment != nullptr && i < environment->powers().size(); ++i) {
            lights.insert(lights.end(), {{environment->directions()[i], 0}, environment->powers()[i]});
        }
        add(probe.numbers);
        add(ggxAlbedoTable());
        add(lights);
        add(environment != nullptr ? flatten(SplitSum(*environment, chainSide)) : std::vector<float>());
        add(balls, VK_BUFFER_USAGE_VERTEX_BUFFER_BIT);
        set_ = program_.layout().makeSet({buffers_[0], buffers_[1], buffers_[2], buffers_[3]});
    }

    std::size_t prepare(const vulkan::Frame& /*frame*/, std::size_t /*part*/) override { return 1; }

    void record(VkCommandBuffer commands, const vulkan::Frame& frame) override {
        const BallConstants constants{ViewConstants(frame), exposure_, background_};
        program_.begin(commands, frame);
        program_.drawQuads(commands, set_, bytesOf(constants), buffers_.back(), count_);
    }

private:
    template <class Range>
    void add(const Range& range, VkBufferUsageFlags usage = VK_BUFFER_USAGE_STORAGE_BUFFER_BIT) {
        buffers_.push_back(Buffer::upload(context_, std::as_bytes(std::span(range)), usage));
    }

    static std::vector<float> flatten(const SplitSum& chain) {
        std::vector<float> texels;
        for (const SplitSum::Level& level : chain.levels()) {
            const auto plain = convert<float>(level);
            for (std::size_t channel = 0; channel < 3; ++channel) {
                const std::size_t start = texels.size();
                texels.resize(start + std::size_t(chainSide) * chainSide);
                std::ranges::copy(plain.view(channel).numbers(), &texels[start]);
            }
        }
        return texels;
    }

    const Context& context_;
    float exposure_;
    glm::vec4 background_;
    GraphicsProgram program_;
    std::vector<Buffer> buffers_;
    DescriptorSet set_;
    std::size_t count_ = 0;
};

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
        warn(options.probe,
             "its environment " + source.string() +
                 " is missing, so the split sum and the reference are left out; see --environment");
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
    BallSheet sheet(device, probe, environment ? &*environment : nullptr, grid,
                    float(std::exp2(options.exposure) * 0.6 / std::max(mean, 1e-12)), settings.background);
    Viewpoint viewpoint{.axes = axesFacing({1, 0, 0}, {0, 0, 1})};
    viewpoint.orbit(settings.azimuth.value_or(0), settings.elevation.value_or(0));
    // The balls smooth their own edges.
    ShotOptions plain = settings;
    plain.antialias = 1;
    Shot shot(device, plain, grid.size);
    shot.draw(0, {&sheet}, viewpoint);
    label(shot.picture(), grid, settings.background);
    return shot;
}

} // namespace sphermite::toolkit
