#include "solid_field.hpp"

#include "solid_frag.hpp"
#include "solid_vert.hpp"

namespace sphermite::vulkan::detail {
namespace {

class SolidField final : public Drawable {
public:
    SolidField(const Device& device, const std::vector<Billboard>& billboards, const Constants& constants,
               const glm::vec3& solidColor)
        : context_(Context::of(device)),
          program_(*context_,
                   {.vertex = spirv::solid_vert, .fragment = spirv::solid_frag, .constants = constants}),
          billboards_(Buffer::upload(*context_, std::as_bytes(std::span(billboards)),
                                     VK_BUFFER_USAGE_VERTEX_BUFFER_BIT)),
          count_(billboards.size()), solidColor_(solidColor) {}

    std::size_t prepare(const Frame& frame, std::size_t /*part*/) override {
        program_.pipeline(frame);
        return 1;
    }

    void record(VkCommandBuffer commands, const Frame& frame) override {
        program_.begin(commands, frame);
        program_.drawQuads(commands, {},
                           bytesOf(GlyphConstants{ViewConstants(frame), 1, frame.supersampling, solidColor_}),
                           billboards_, count_);
    }

private:
    std::shared_ptr<Context> context_;
    GraphicsProgram program_;
    Buffer billboards_;
    std::size_t count_;
    glm::vec3 solidColor_;
};

} // namespace

Billboard billboardOf(const PlacedSolid& solid) {
    const glm::vec4 rotation = packRotation(solid.axes);
    const float radius = 1.001F * solid.halfSizes.x;
    return {{solid.center, radius}, rotation, {solid.halfSizes / radius, solid.strength}, rotation};
}

std::vector<std::int32_t> solidConstants(SolidShape shape, const GlyphOptions& options) {
    // The ids from 2 on. Glyphs of every kind have the colour at 12.
    Constants constants(11);
    constants.front() = int(shape);
    constants.back() = int(options.color);
    return constants;
}

std::unique_ptr<Drawable> makeSolidField(const Device& device, std::span<const PlacedSolid> solids,
                                         SolidShape shape, const GlyphOptions& options) {
    std::vector<Billboard> billboards;
    for (const PlacedSolid& solid : solids) {
        billboards.push_back(billboardOf(solid));
    }
    return std::make_unique<SolidField>(device, billboards, solidConstants(shape, options),
                                        options.solidColor);
}

} // namespace sphermite::vulkan::detail
