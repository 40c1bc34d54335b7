#include "probe_balls.hpp"

#include "graphics_program.hpp"
#include "probe_ball_frag.hpp"
#include "probe_ball_vert.hpp"

#include <sphermite/probe/baselines.hpp>

#include <glm/gtc/color_space.hpp>

namespace sphermite::vulkan::detail {
namespace {

constexpr int chainSide = 128;

/// Matches shaders/probe_ball.frag.
struct BallConstants {
    ViewConstants view;
    float exposure;
    alignas(16) glm::vec4 background;
};

class ProbeBalls final : public Drawable {
public:
    ProbeBalls(const Device& device, const Probe& probe, const Environment* environment,
               std::span<const ProbeBall> balls, float exposure, const glm::vec4& background)
        : context_(*Context::of(device)), exposure_(exposure),
          background_(glm::convertSRGBToLinear(glm::vec3(background)) * background.w, background.w),
          program_(context_,
                   {.vertex = spirv::probe_ball_vert,
                    .fragment = spirv::probe_ball_frag,
                    .constants = {probe.layout.orderP, probe.layout.orderQ, probe.layout.lobes,
                                  int(probe.layout.model == ProbeModel::Paper),
                                  environment != nullptr ? int(environment->powers().size()) : 0, chainSide},
                    .buffers = 4,
                    .attributes = 2}),
          count_(balls.size()) {
        std::vector<glm::vec4> lights;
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

    std::size_t prepare(const Frame& /*frame*/, std::size_t /*part*/) override { return 1; }

    void record(VkCommandBuffer commands, const Frame& frame) override {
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
    std::size_t count_;
};

} // namespace

std::unique_ptr<Drawable> makeProbeBalls(const Device& device, const Probe& probe,
                                         const Environment* environment, std::span<const ProbeBall> balls,
                                         float exposure, const glm::vec4& background) {
    return std::make_unique<ProbeBalls>(device, probe, environment, balls, exposure, background);
}

} // namespace sphermite::vulkan::detail
