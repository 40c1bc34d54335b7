#include "graphics_program.hpp"

#include "spirv_edits.hpp"

#include <glm/gtc/matrix_access.hpp>
#include <glm/gtc/quaternion.hpp>

#include <array>

namespace sphermite::vulkan::detail {

glm::vec4 packRotation(const glm::mat3& rotation) {
    const glm::quat q = glm::normalize(glm::quat_cast(rotation));
    return {q.x, q.y, q.z, q.w};
}

bool isOrthogonal(const glm::mat3& matrix) {
    const glm::mat3 drift = glm::transpose(matrix) * matrix - glm::mat3(1);
    return glm::length(drift[0]) + glm::length(drift[1]) + glm::length(drift[2]) < 1e-3F;
}

ViewConstants::ViewConstants(const Frame& frame)
    : right(glm::row(frame.camera.view, 0)), up(glm::row(frame.camera.view, 1)),
      back(glm::row(frame.camera.view, 2)),
      viewport(frame.area.offset.x, frame.area.offset.y, frame.area.extent.width, frame.area.extent.height),
      depthRange(detail::depthRange(frame.camera)) {
    const glm::mat4& p = frame.camera.projection;
    lens = {p[0][0], p[1][1], p[3][0] - p[2][0], p[3][1] - p[2][1]};
    depthTerms = {p[2][2], p[3][2], p[2][3], p[3][3]};
}

GraphicsProgram::GraphicsProgram(const Context& context, GraphicsShaders shaders)
    : context_(&context), shaders_(std::move(shaders)),
      layout_(context, VK_SHADER_STAGE_VERTEX_BIT | VK_SHADER_STAGE_FRAGMENT_BIT, shaders_.buffers,
              shaders_.images) {}

VkPipeline GraphicsProgram::pipeline(const Frame& frame, DepthUse depthUse) {
    const Variant wanted{frame.pass, context_->serialOf(frame.pass.renderPass), frame.camera.isPerspective(),
                         hasReversedDepth(frame.camera), depthUse};
    for (const auto& [variant, built] : pipelines_) {
        if (variant == wanted) {
            return built;
        }
    }
    return pipelines_.emplace_back(wanted, build(wanted)).second;
}

void GraphicsProgram::begin(VkCommandBuffer commands, const Frame& frame, DepthUse depthUse) {
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline(frame, depthUse));
    const glm::vec2 depths = depthUse == DepthUse::Hits ? glm::vec2(0, 1) : glm::vec2(0.5F);
    const VkRect2D& area = frame.area;
    const VkViewport viewport{float(area.offset.x),
                              float(area.offset.y),
                              float(area.extent.width),
                              float(area.extent.height),
                              depths.x,
                              depths.y};
    vkCmdSetViewport(commands, 0, 1, &viewport);
    vkCmdSetScissor(commands, 0, 1, &area);
}

void GraphicsProgram::bindQuads(VkCommandBuffer commands, const DescriptorSet& set,
                                std::span<const std::byte> constants, const Buffer& instances,
                                VkDeviceSize offset) const {
    layout_.bind(commands, set, constants);
    VkBuffer buffer = instances.handle();
    vkCmdBindVertexBuffers(commands, 0, 1, &buffer, &offset);
}

void GraphicsProgram::drawQuads(VkCommandBuffer commands, const DescriptorSet& set,
                                std::span<const std::byte> constants, const Buffer& instances,
                                std::size_t count) const {
    bindQuads(commands, set, constants, instances);
    vkCmdDraw(commands, 4, std::uint32_t(count), 0, 0);
}

Owned<VkPipeline> GraphicsProgram::build(const Variant& variant) const {
    const Pass& pass = variant.pass;
    const bool writesDepth = variant.depthUse == DepthUse::Hits;
    if (pass.renderPass == VK_NULL_HANDLE && pass.colorFormat == VK_FORMAT_UNDEFINED) {
        throw std::invalid_argument("a Pass needs a render pass, or the formats for dynamic rendering");
    }
    Constants constants{int(pass.output), variant.perspective ? 1 : 0};
    constants.insert(constants.end(), shaders_.constants.begin(), shaders_.constants.end());
    const ShaderStage vertex(*context_, VK_SHADER_STAGE_VERTEX_BIT, shaders_.vertex, constants);
    const ShaderStage fragment(*context_, VK_SHADER_STAGE_FRAGMENT_BIT,
                               writesDepth ? withDepthPromise(shaders_.fragment, variant.reversed)
                                           : withoutDepthOutput(shaders_.fragment),
                               constants);
    const std::array stages{vertex.info(), fragment.info()};

    const VkVertexInputBindingDescription binding{0, 16 * shaders_.attributes, VK_VERTEX_INPUT_RATE_INSTANCE};
    std::vector<VkVertexInputAttributeDescription> attributes;
    for (std::uint32_t location = 0; location < shaders_.attributes; ++location) {
        attributes.push_back({location, 0, VK_FORMAT_R32G32B32A32_SFLOAT, 16 * location});
    }
    auto input = makeInfo<VkPipelineVertexInputStateCreateInfo>(
        VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO);
    input.vertexBindingDescriptionCount = attributes.empty() ? 0 : 1;
    input.pVertexBindingDescriptions = &binding;
    input.vertexAttributeDescriptionCount = shaders_.attributes;
    input.pVertexAttributeDescriptions = attributes.data();
    auto assembly = makeInfo<VkPipelineInputAssemblyStateCreateInfo>(
        VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO);
    assembly.topology = shaders_.topology;
    auto viewport =
        makeInfo<VkPipelineViewportStateCreateInfo>(VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO);
    viewport.viewportCount = viewport.scissorCount = 1;
    auto raster = makeInfo<VkPipelineRasterizationStateCreateInfo>(
        VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO);
    raster.cullMode = shaders_.cullMode;
    raster.lineWidth = 1;

    // A silhouette lies inside its billboard, so only a ray for each sample can smooth it.
    auto multisample = makeInfo<VkPipelineMultisampleStateCreateInfo>(
        VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO);
    multisample.rasterizationSamples = pass.samples;
    multisample.sampleShadingEnable =
        VkBool32(pass.samples != VK_SAMPLE_COUNT_1_BIT && context_->handles().sampleRateShading);
    multisample.minSampleShading = 1;
    auto depth = makeInfo<VkPipelineDepthStencilStateCreateInfo>(
        VK_STRUCTURE_TYPE_PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO);
    depth.depthTestEnable = VK_TRUE;
    depth.depthWriteEnable = VkBool32(writesDepth);
    depth.depthCompareOp = pass.depthCompare;
    VkPipelineColorBlendAttachmentState opaque{};
    opaque.colorWriteMask = VK_COLOR_COMPONENT_R_BIT | VK_COLOR_COMPONENT_G_BIT | VK_COLOR_COMPONENT_B_BIT |
                            VK_COLOR_COMPONENT_A_BIT;
    auto blend = makeInfo<VkPipelineColorBlendStateCreateInfo>(
        VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO);
    blend.attachmentCount = 1;
    blend.pAttachments = &opaque;
    const std::array changing{VK_DYNAMIC_STATE_VIEWPORT, VK_DYNAMIC_STATE_SCISSOR};
    auto dynamic =
        makeInfo<VkPipelineDynamicStateCreateInfo>(VK_STRUCTURE_TYPE_PIPELINE_DYNAMIC_STATE_CREATE_INFO);
    dynamic.dynamicStateCount = std::uint32_t(changing.size());
    dynamic.pDynamicStates = changing.data();
    auto formats = makeInfo<VkPipelineRenderingCreateInfo>(VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO);
    formats.colorAttachmentCount = 1;
    formats.pColorAttachmentFormats = &pass.colorFormat;
    formats.depthAttachmentFormat = pass.depthFormat;
    formats.stencilAttachmentFormat = pass.stencilFormat;

    auto info = makeInfo<VkGraphicsPipelineCreateInfo>(VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO);
    info.pNext = pass.renderPass == VK_NULL_HANDLE ? &formats : nullptr;
    info.flags = context_->pipelineFlags();
    info.stageCount = std::uint32_t(stages.size());
    info.pStages = stages.data();
    info.pVertexInputState = &input;
    info.pInputAssemblyState = &assembly;
    info.pViewportState = &viewport;
    info.pRasterizationState = &raster;
    info.pMultisampleState = &multisample;
    info.pDepthStencilState = &depth;
    info.pColorBlendState = &blend;
    info.pDynamicState = &dynamic;
    info.layout = layout_.handle();
    info.renderPass = pass.renderPass;
    info.subpass = pass.subpass;
    VkPipeline pipeline = VK_NULL_HANDLE;
    SPHERMITE_CHECK(vkCreateGraphicsPipelines, context_->device(), VK_NULL_HANDLE, 1, &info, nullptr,
                    &pipeline);
    return context_->own(pipeline, vkDestroyPipeline);
}

} // namespace sphermite::vulkan::detail
