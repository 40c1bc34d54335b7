#include <sphermite/vulkan/image_plane.hpp>

#include "graphics_program.hpp"
#include "image_plane_frag.hpp"
#include "image_plane_vert.hpp"

#include <array>

namespace sphermite::vulkan {

using namespace detail;

struct ImagePlane::State {
    std::shared_ptr<Context> context;
    Image texture;
    Buffer placement;
    Owned<VkSampler> sampler = makeSampler(*context, VK_FILTER_LINEAR);
    GraphicsProgram program{*context,
                            {.vertex = spirv::image_plane_vert,
                             .fragment = spirv::image_plane_frag,
                             .images = 1,
                             .attributes = 3}};
    DescriptorSet set = program.layout().makeSet({{texture, sampler}});

    State(const Device& device, const PlaneImage& image)
        : context(Context::of(device)),
          texture(Image::upload(
              *context, {VK_FORMAT_R8G8B8A8_SRGB, std::uint32_t(image.width), std::uint32_t(image.height)},
              {std::as_bytes(image.rgba)})),
          placement(Buffer::upload(*context,
                                   bytesOf(std::array{glm::vec4(image.corner, image.setback),
                                                      glm::vec4(image.across, 0), glm::vec4(image.down, 0)}),
                                   VK_BUFFER_USAGE_VERTEX_BUFFER_BIT)) {}
};

ImagePlane::ImagePlane(const Device& device, const PlaneImage& image) {
    if (image.width < 1 || image.height < 1 ||
        image.rgba.size() != 4 * std::size_t(image.width) * std::size_t(image.height)) {
        throw std::invalid_argument("a plane's image needs at least one texel, and four bytes for each");
    }
    state_ = std::make_unique<State>(device, image);
}

ImagePlane::ImagePlane(ImagePlane&&) noexcept = default;
ImagePlane& ImagePlane::operator=(ImagePlane&&) noexcept = default;
ImagePlane::~ImagePlane() = default;

std::size_t ImagePlane::prepare(const Frame& /*frame*/, std::size_t /*part*/) {
    return 1;
}

void ImagePlane::record(VkCommandBuffer commands, const Frame& frame) {
    if (frame.pass.output != Output::Geometry) {
        state_->program.begin(commands, frame);
        state_->program.drawQuads(commands, state_->set, bytesOf(ViewConstants(frame)), state_->placement, 1);
    }
}

} // namespace sphermite::vulkan
