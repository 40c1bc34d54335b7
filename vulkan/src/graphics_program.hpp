// A vertex and a fragment shader on shaders/common/view.glsl, with a pipeline for each pass that they meet.
#pragma once

#include "program.hpp"

#include <sphermite/vulkan/drawable.hpp>

namespace sphermite::vulkan::detail {

/// The push constants of shaders/common/view.glsl. A shader's own follow them, in a struct that starts with
/// these.
struct ViewConstants {
    glm::vec4 right, up, back, lens, depthTerms, viewport;
    glm::vec2 depthRange;

    explicit ViewConstants(const Frame& frame);
};

/// Near and far, as distances in front of the eye.
glm::dvec2 depthRange(const Camera& camera) noexcept;

/// Whether depth falls with the distance.
bool hasReversedDepth(const Camera& camera) noexcept;

inline float farDepth(const Camera& camera) noexcept {
    return hasReversedDepth(camera) ? 0 : 1;
}

/// One instance of shaders/common/billboard_vertex.glsl. Rotations are quaternions, with w last.
struct Billboard {
    glm::vec4 sphere;
    glm::vec4 boxRotation{0, 0, 0, 1};
    glm::vec4 boxExtents{1};
    glm::vec4 tableRotation{0, 0, 0, 1};
};

glm::vec4 packRotation(const glm::mat3& rotation);
bool isOrthogonal(const glm::mat3& matrix);

struct GraphicsShaders {
    Spirv vertex;
    Spirv fragment;
    /// From id 2 on: the view takes 0 and 1.
    Constants constants = {};
    std::uint32_t buffers = 0;
    std::uint32_t images = 0;
    /// The vertex input is this many vec4, per instance.
    std::uint32_t attributes = sizeof(Billboard) / sizeof(glm::vec4);
    VkPrimitiveTopology topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_STRIP;
    VkCullModeFlags cullMode = VK_CULL_MODE_NONE;
};

enum class DepthUse {
    /// Each hit is tested at its own depth, and writes it.
    Hits,
    /// Every quad is tested at the middle depth, and writes none. All devices then skip masked pixels before
    /// they shade.
    MaskOnly
};

class GraphicsProgram {
public:
    GraphicsProgram(const Context& context, GraphicsShaders shaders);

    const ProgramLayout& layout() const noexcept { return layout_; }

    /// Builds the frame's pipeline on first use.
    VkPipeline pipeline(const Frame& frame, DepthUse depthUse = DepthUse::Hits);

    /// Binds the pipeline, and sets the viewport and the scissor.
    void begin(VkCommandBuffer commands, const Frame& frame, DepthUse depthUse = DepthUse::Hits);

    void bindQuads(VkCommandBuffer commands, const DescriptorSet& set, std::span<const std::byte> constants,
                   const Buffer& instances, VkDeviceSize offset = 0) const;

    /// Draws one quad for each of `count` instances.
    void drawQuads(VkCommandBuffer commands, const DescriptorSet& set, std::span<const std::byte> constants,
                   const Buffer& instances, std::size_t count) const;

private:
    struct Variant {
        Pass pass;
        std::uint64_t passSerial;
        bool perspective;
        bool reversed;
        DepthUse depthUse;

        bool operator==(const Variant&) const = default;
    };

    Owned<VkPipeline> build(const Variant& variant) const;

    const Context* context_;
    GraphicsShaders shaders_;
    ProgramLayout layout_;
    std::vector<std::pair<Variant, Owned<VkPipeline>>> pipelines_;
};

} // namespace sphermite::vulkan::detail
