// Impostors and planets: one radius map, drawn any number of times with true silhouettes and depth.
#pragma once

#include <sphermite/io/map_file.hpp>
#include <sphermite/vulkan/drawable.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::vulkan {

/// The surface is position + scale * rotation * (radius(d) * d).
struct BodyInstance {
    glm::vec3 position{0};
    float scale = 1;
    glm::mat3 rotation{1};
};

struct RampStop {
    /// In the map's own values.
    double value;
    /// Linear light.
    glm::vec3 color;
};

struct BodyOptions {
    /// radius = relief.offset + relief.scale * value, with a positive scale. It turns heights into radii, and
    /// exaggerates them.
    Encoding relief = {};
    /// In the map's own values. Lower ground lies under a smooth sea.
    std::optional<double> seaLevel = std::nullopt;
    /// A Hermite cube whose last three channels are linear RGB. By default the map's own channels 1 to 3, if
    /// it has them. It is read during construction only.
    const MapFile* albedo = nullptr;
    /// Colour by value, in rising order. It overrides the map's own colours, but not `albedo`. Empty is grey.
    std::vector<RampStop> ramp = {};
    /// Each body shades itself, and no other.
    bool shadows = false;
    /// By default each body's size on the screen chooses the mip level.
    std::optional<float> level = std::nullopt;
};

struct Sunlight {
    /// Toward the sun, in the world.
    glm::vec3 direction{0.6F, -0.5F, 0.62F};
    /// The share of the light that reaches every point.
    float ambient = 0.04F;
};

class BodyField final : public Drawable {
public:
    /// `map` is a Hermite `Cube`, best with mips, whose channel 0 gives the radius. Throws `FileError` for
    /// another kind, and std::invalid_argument if no radius is positive.
    BodyField(const Device& device, const MapFile& map, std::span<const BodyInstance> instances,
              const BodyOptions& options = {});
    BodyField(BodyField&&) noexcept;
    BodyField& operator=(BodyField&&) noexcept;
    /// No command buffer that it was recorded into may still be running.
    ~BodyField() override;

    /// For what is recorded from now on; earlier commands keep their instances. It may submit to the device's
    /// queue. Submit what you have recorded
    /// within the next 4 calls of this function, or within 128 if no set has had more than 2,048 instances.
    void setInstances(std::span<const BodyInstance> instances);
    /// For what is recorded from now on.
    void setSunlight(const Sunlight& sunlight);

    /// No point of an instance of scale 1 lies further from its position.
    double radius() const;
    std::size_t tableBytes() const;

    std::size_t prepare(const Frame& frame, std::size_t part = 0) override;
    void record(VkCommandBuffer commands, const Frame& frame) override;

private:
    detail::OwnPassDrawing* sphermiteOwnPassDrawing() override;

    struct State;
    std::unique_ptr<State> state_;
};

} // namespace sphermite::vulkan

#include <sphermite/detail/restore_macros.inc>
