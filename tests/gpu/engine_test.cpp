// The renderer as an engine calls it: in passes of its own, with several views and frames before a
// submission.
#include "support/catch.hpp"
#include "support/random.hpp"

#include "render_target.hpp"
#include "support/cameras.hpp"
#include "support/real_odfs.hpp"
#include "support/validated_device.hpp"

#include <sphermite/sphermite.hpp>

using namespace sphermite;
using namespace sphermite::testing;

namespace {

using namespace vulkan;
using vulkan::detail::Context;

Camera above(const glm::vec2& place, float height) {
    return Camera::orthographic({place, 5}, {place, 0}, {0, 1, 0}, height, 1, 10);
}

MapFile unitBall() {
    return toFile(bake<Cube>([](const glm::dvec3&) { return 1.0; }, 2));
}

/// Balls of radius 0.5, one unit apart around the origin.
GlyphSet ballGrid(std::size_t columns) {
    GlyphSet set{sh::Band(0), std::vector<float>(columns * columns, 1)};
    set.placeOnGrid(columns);
    return set;
}

/// A strip of square views, side by side in one pass.
class Engine : public ValidatedDevice {
protected:
    static constexpr std::uint32_t side = 16, views = 24;

    Frame frameOf(std::uint32_t view, const Camera& camera) const {
        return {passes_->pass, camera, {{int(view * side), 0}, {side, side}}};
    }

    /// Submits what `record` records, and returns the share of each view that was hit.
    std::vector<double> coverage(const std::function<void(VkCommandBuffer)>& record) const {
        const vulkan::detail::RenderTarget target(context_, *passes_, {views * side, side}, 1, true);
        const glm::vec4 clear(0);
        engine_->submit([&](VkCommandBuffer commands) {
            target.begin(commands, &clear, 1);
            record(commands);
            vkCmdEndRenderPass(commands);
            target.resolve(commands);
        });
        const auto pixels = target.download().mapped<std::uint8_t>();
        const std::size_t bytesPerPixel = pixels.size() / views / side / side;
        std::vector<double> shares(views);
        for (std::size_t pixel = 0; pixel < pixels.size() / bytesPerPixel; ++pixel) {
            shares[pixel / side % views] +=
                pixels[(pixel + 1) * bytesPerPixel - 1] != 0 ? 1.0 / side / side : 0;
        }
        return shares;
    }

    const Context& context_ = *Context::of(device());
    /// The same device and queue, with a command buffer that the drawables know nothing of.
    std::unique_ptr<Context> engine_ = std::make_unique<Context>(device().handles());
    std::optional<vulkan::detail::TargetPasses> passes_{std::in_place, context_, Output::Linear};
};

bool isDisc(double share) {
    return std::abs(share - std::numbers::pi / 4) < 0.04;
}

} // namespace

TEST_CASE_METHOD(Engine, "views that share a submission each keep their glyphs, whatever the budget") {
    const GlyphSet set = ballGrid(48);
    GlyphField field(device(), set.glyphs(),
                     {.memoryBudget = GENERATE(std::size_t(512) << 20, std::size_t(256) << 10)});
    const bool preparesFirst = GENERATE(true, false);
    const auto frameAt = [&](std::uint32_t view) {
        return frameOf(view, above(glm::vec2(set.centers[std::size_t(96) * view]), 1));
    };
    for (std::uint32_t view = 0; view < views && preparesFirst; ++view) {
        REQUIRE(field.prepare(frameAt(view)) == 1);
    }
    for (const double share : coverage([&](VkCommandBuffer commands) {
             for (std::uint32_t view = 0; view < views; ++view) {
                 if (!preparesFirst) {
                     field.prepare(frameAt(view));
                 }
                 field.record(commands, frameAt(view));
             }
         })) {
        CHECK(isDisc(share));
    }
}

TEST_CASE_METHOD(Engine, "a long flight stays near the budget") {
    const GlyphSet set = ballGrid(200);
    constexpr std::size_t budget = std::size_t(4) << 20;
    GlyphField field(device(), set.glyphs(), {.memoryBudget = budget});
    for (std::size_t step = 0; step < 800; ++step) {
        field.prepare(frameOf(0, above(glm::vec2(set.centers[50 * step]), 1)));
    }
    CHECK(field.stats().tableBytes <= 2 * budget);
}

TEST_CASE_METHOD(Engine, "recorded bodies keep their instances, and moving them allocates nothing") {
    BodyField field(device(), unitBall(), {});
    const auto drawGrowingBalls = [&] {
        const std::vector<double> shares = coverage([&](VkCommandBuffer commands) {
            for (std::uint32_t view = 0; view < views; ++view) {
                const Frame frame = frameOf(view, above({10 * view, 0}, 2));
                field.setInstances(std::vector<BodyInstance>(1 + view, {.position = {10 * view, 0, 0}}));
                field.prepare(frame);
                field.record(commands, frame);
            }
        });
        for (const double share : shares) {
            CHECK(isDisc(share));
        }
    };
    // Enough to go twice around the ring.
    for (int frame = 0; frame < 22; ++frame) {
        drawGrowingBalls();
    }

    static int calls = 0;
    const auto allocate = std::exchange(
        vkAllocateMemory, [](VkDevice, const VkMemoryAllocateInfo*, const VkAllocationCallbacks*,
                             VkDeviceMemory*) { return ++calls, VK_ERROR_OUT_OF_HOST_MEMORY; });
    const auto wait = std::exchange(vkQueueWaitIdle, [](VkQueue) { return ++calls, VK_SUCCESS; });
    const vulkan::detail::Cleanup restore([&] {
        vkAllocateMemory = allocate;
        vkQueueWaitIdle = wait;
    });
    for (int frame = 0; frame < 600; ++frame) {
        field.setInstances(std::vector<BodyInstance>(20, {.position = {frame, 0, 0}}));
        field.prepare(frameOf(0, above({}, 2)));
    }
    CHECK(calls == 0);
}

TEST_CASE_METHOD(Engine, "a render pass that takes an old one's handle gets a pipeline of its own") {
    const GlyphSet set = ballGrid(1);
    GlyphField field(device(), set.glyphs());
    for (int round = 0; round < 12; ++round) {
        passes_.emplace(context_, round % 3 == 0 ? Output::Linear : Output::Geometry);
        Frame frame = frameOf(0, above(glm::vec2(set.centers[0]), 1));
        frame.pass = device().handles().privateData ? Pass{frame.pass.renderPass} : frame.pass;
        field.prepare(frame);
        CHECK(isDisc(coverage([&](VkCommandBuffer commands) { field.record(commands, frame); })[0]));
    }
}

TEST_CASE_METHOD(ValidatedDevice, "reversed depth keeps the nearest hit") {
    const Camera camera = withReversedDepth(
        GENERATE(above({}, 2), Camera::perspective({0, 0, 5}, {0, 0, 0}, {0, 1, 0}, 0.5F, 1, 1, 10)));
    const std::vector<BodyInstance> balls{
        {.position = {0, 0, -3}}, {.position = {0, 0, 1}}, {.position = {0, 0, -1}}};
    BodyField field(device(), unitBall(), balls);
    CHECK(std::abs(OffscreenRenderer(device()).renderGeometry({&field}, camera, {9, 9})[40].position.z - 2) <
          1e-3F);
}

TEST_CASE_METHOD(ValidatedDevice, "the host averages samples as the device does") {
    GlyphSet set{sh::Band(4), Random().field(sh::Band(4), 4)};
    set.placeOnGrid(2);
    GlyphField field(device(), set.glyphs());
    const PictureOptions options{48, 48, GENERATE(2, 4), {0.2F, 0.3F, 0.1F, 1}};
    const Picture onHost = OffscreenRenderer(device()).render({&field}, above({}, 3), options);
    Context::of(device())->pretendsToBeHardware = true;
    const Picture onDevice = OffscreenRenderer(device()).render({&field}, above({}, 3), options);
    CHECK(std::ranges::equal(onHost.rgba, onDevice.rgba, [](int a, int b) { return std::abs(a - b) <= 3; }));
}
