// An unlit picture in space, such as an anatomical slice under a field of glyphs.
#pragma once

#include <sphermite/vulkan/drawable.hpp>

#include <span>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::vulkan {

struct PlaneImage {
    int width = 0;
    int height = 0;
    /// sRGB, row by row. Texels with alpha below one half are holes.
    std::span<const std::uint8_t> rgba = {};
    /// The outer corner of the first texel, and the image's two whole edges from it, in the world.
    glm::vec3 corner{0};
    glm::vec3 across{1, 0, 0};
    glm::vec3 down{0, 1, 0};
    /// Makes the plane this much deeper from any view, so that it does not cut the glyphs that sit on it.
    float setback = 0;
};

/// It is a backdrop, and draws nothing into `Output::Geometry`.
class ImagePlane final : public Drawable {
public:
    ImagePlane(const Device& device, const PlaneImage& image);
    ImagePlane(ImagePlane&&) noexcept;
    ImagePlane& operator=(ImagePlane&&) noexcept;
    ~ImagePlane() override;

    std::size_t prepare(const Frame& frame, std::size_t part = 0) override;
    void record(VkCommandBuffer commands, const Frame& frame) override;

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace sphermite::vulkan

#include <sphermite/detail/restore_macros.inc>
