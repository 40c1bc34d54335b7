// Height fields and distance fields: one grid, drawn any number of times with true silhouettes and depth.
#pragma once

#include <sphermite/io/grid_file.hpp>
#include <sphermite/vulkan/body_field.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::vulkan {

enum class GridMethod {
    Hermite,       ///< Hits and normals in the grid's own order.
    Linear,        ///< Bilinear or trilinear hits from the values alone, with normals by central differences.
    HermiteNormals ///< Linear hits, with the normals of the grid's own order.
};

struct GridOptions {
    GridMethod method = GridMethod::Hermite;
    /// For a height field: z = exaggeration * value.
    double exaggeration = 1;
    /// For a height field, in its own values. Lower ground lies under a flat sea.
    std::optional<double> seaLevel = std::nullopt;
    /// Colour by a height field's value or a distance field's z, in rising order. Empty is grey.
    std::vector<RampStop> ramp = {};
    /// Each instance shades itself, and no other.
    bool shadows = false;
};

class GridField final : public Drawable {
public:
    /// A grid in 2D is the top of a block, and one in 3D is solid where it is negative. Its point p is drawn
    /// at position + scale * rotation * p. Throws std::invalid_argument in 1D, for uneven spacing or above
    /// order 2.
    GridField(const Device& device, const GridFile& grid, std::span<const BodyInstance> instances,
              const GridOptions& options = {});
    GridField(GridField&&) noexcept;
    GridField& operator=(GridField&&) noexcept;
    /// No command buffer that it was recorded into may still be running.
    ~GridField() override;

    /// For what is recorded from now on; earlier commands keep their instances. It may submit to the device's
    /// queue. Submit what you have recorded
    /// within the next 4 calls of this function, or within 128 if no set has had more than 2,048 instances.
    void setInstances(std::span<const BodyInstance> instances);
    /// For what is recorded from now on.
    void setSunlight(const Sunlight& sunlight);

    /// The lowest and the highest corner of a box around the solid, in the grid's own coordinates.
    std::array<glm::dvec3, 2> box() const;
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
