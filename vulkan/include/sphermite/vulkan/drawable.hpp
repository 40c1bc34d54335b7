// What can be recorded into a render pass, ours or yours.
#pragma once

#include <sphermite/vulkan/camera.hpp>
#include <sphermite/vulkan/device.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::vulkan {

namespace detail {
class OwnPassDrawing;
}

/// What a fragment writes to the one colour attachment.
enum class Output {
    Linear,  ///< Linear light, for an sRGB or floating-point attachment.
    Srgb,    ///< Encoded by the shader, for a UNORM attachment that is shown as it is.
    Geometry ///< The world normal in xyz and the distance in front of the eye in w.
};

/// Describes a subpass with one colour attachment and a depth attachment.
struct Pass {
    /// Null means dynamic rendering, which you must have enabled, with the formats below. Give the formats
    /// with a render pass
    /// too, if you ever destroy passes: drivers reuse handles.
    VkRenderPass renderPass = VK_NULL_HANDLE;
    std::uint32_t subpass = 0;
    VkFormat colorFormat = VK_FORMAT_UNDEFINED;
    VkFormat depthFormat = VK_FORMAT_UNDEFINED;
    VkFormat stencilFormat = VK_FORMAT_UNDEFINED;
    VkSampleCountFlagBits samples = VK_SAMPLE_COUNT_1_BIT;
    VkCompareOp depthCompare = VK_COMPARE_OP_LESS_OR_EQUAL;
    Output output = Output::Linear;

    bool operator==(const Pass&) const = default;
};

/// One use of a pass.
struct Frame {
    Pass pass = {};
    Camera camera = {};
    /// Becomes the viewport and the scissor.
    VkRect2D area = {};
    /// Attachment pixels along the edge of a pixel that the user sees, if you scale the picture down
    /// afterwards.
    float supersampling = 1;
};

class Drawable {
public:
    virtual ~Drawable() = default;

    /// Call before `record`, whenever the camera or the pass has changed. It builds pipelines and bakes what
    /// the camera sees. It returns the number of parts, which is 1 unless that exceeds the memory budget;
    /// then prepare, record and submit each part in turn onto the same attachments. Up to 32 views may be
    /// prepared and recorded, in any order, before they are submitted.
    virtual std::size_t prepare(const Frame& frame, std::size_t part = 0) = 0;

    /// Records the prepared part inside your render pass. It changes the bound pipeline, descriptor set 0,
    /// vertex buffer 0, the push constants, the viewport and the scissor.
    virtual void record(VkCommandBuffer commands, const Frame& frame) = 0;

protected:
    Drawable() = default;
    Drawable(const Drawable&) = default;
    Drawable(Drawable&&) = default;
    Drawable& operator=(const Drawable&) = default;
    Drawable& operator=(Drawable&&) = default;

private:
    friend class detail::OwnPassDrawing;
    /// For the renderer's own drawables. The prefix keeps it apart from the names in yours.
    virtual detail::OwnPassDrawing* sphermiteOwnPassDrawing() { return nullptr; }
};

} // namespace sphermite::vulkan

#include <sphermite/detail/restore_macros.inc>
