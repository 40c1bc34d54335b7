#include "program.hpp"

#include "spirv_edits.hpp"

#include <array>

namespace sphermite::vulkan::detail {

ProgramLayout::ProgramLayout(const Context& context, VkShaderStageFlags stages, std::uint32_t buffers,
                             std::uint32_t images)
    : context_(&context), stages_(stages) {
    for (std::uint32_t binding = 0; binding < buffers + images; ++binding) {
        bindings_.push_back({binding,
                             binding < buffers ? VK_DESCRIPTOR_TYPE_STORAGE_BUFFER
                                               : VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER,
                             1, stages, nullptr});
    }
    auto set = makeInfo<VkDescriptorSetLayoutCreateInfo>(VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO);
    set.bindingCount = std::uint32_t(bindings_.size());
    set.pBindings = bindings_.data();
    setLayout_ = SPHERMITE_CREATE(context, DescriptorSetLayout, set);

    const VkPushConstantRange push{stages, 0, pushBytes};
    auto info = makeInfo<VkPipelineLayoutCreateInfo>(VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO);
    info.setLayoutCount = 1;
    info.pSetLayouts = &setLayout_.handle;
    info.pushConstantRangeCount = 1;
    info.pPushConstantRanges = &push;
    layout_ = SPHERMITE_CREATE(context, PipelineLayout, info);
}

DescriptorSet ProgramLayout::makeSet(const std::vector<Binding>& bindings) const {
    const auto room = std::uint32_t(bindings_.size() + 1);
    const std::array<VkDescriptorPoolSize, 2> sizes{
        {{VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, room}, {VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, room}}};
    auto pool = makeInfo<VkDescriptorPoolCreateInfo>(VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO);
    pool.maxSets = 1;
    pool.poolSizeCount = std::uint32_t(sizes.size());
    pool.pPoolSizes = sizes.data();
    DescriptorSet result{SPHERMITE_CREATE(*context_, DescriptorPool, pool)};

    auto allocation = makeInfo<VkDescriptorSetAllocateInfo>(VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO);
    allocation.descriptorPool = result.pool;
    allocation.descriptorSetCount = 1;
    allocation.pSetLayouts = &setLayout_.handle;
    SPHERMITE_CHECK(vkAllocateDescriptorSets, context_->device(), &allocation, &result.set);
    for (const VkDescriptorSetLayoutBinding& slot : bindings_) {
        auto write = makeInfo<VkWriteDescriptorSet>(VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET);
        write.dstSet = result.set;
        write.dstBinding = slot.binding;
        write.descriptorCount = 1;
        write.descriptorType = slot.descriptorType;
        write.pBufferInfo = &bindings.at(slot.binding).buffer;
        write.pImageInfo = &bindings.at(slot.binding).image;
        vkUpdateDescriptorSets(context_->device(), 1, &write, 0, nullptr);
    }
    return result;
}

void ProgramLayout::bind(VkCommandBuffer commands, const DescriptorSet& set,
                         std::span<const std::byte> push) const {
    if (set.set != VK_NULL_HANDLE) {
        vkCmdBindDescriptorSets(commands,
                                stages_ == VK_SHADER_STAGE_COMPUTE_BIT ? VK_PIPELINE_BIND_POINT_COMPUTE
                                                                       : VK_PIPELINE_BIND_POINT_GRAPHICS,
                                layout_, 0, 1, &set.set, 0, nullptr);
    }
    if (!push.empty()) {
        vkCmdPushConstants(commands, layout_, stages_, 0, std::uint32_t(push.size()), push.data());
    }
}

ShaderStage::ShaderStage(const Context& context, VkShaderStageFlagBits stage, Spirv code,
                         const Constants& constants)
    : stage_(stage) {
    const std::vector<std::uint32_t> words = withPlainConstants(code, constants);
    auto info = makeInfo<VkShaderModuleCreateInfo>(VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO);
    info.codeSize = std::span(words).size_bytes();
    info.pCode = words.data();
    module_ = SPHERMITE_CREATE(context, ShaderModule, info);
}

VkPipelineShaderStageCreateInfo ShaderStage::info() const noexcept {
    auto info =
        makeInfo<VkPipelineShaderStageCreateInfo>(VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO);
    info.stage = stage_;
    info.module = module_;
    info.pName = "main";
    return info;
}

ComputeProgram::ComputeProgram(const Context& context, Spirv code, const Constants& constants,
                               std::uint32_t buffers, std::uint32_t images)
    : layout_(context, VK_SHADER_STAGE_COMPUTE_BIT, buffers, images) {
    const ShaderStage stage(context, VK_SHADER_STAGE_COMPUTE_BIT, code, constants);
    auto info = makeInfo<VkComputePipelineCreateInfo>(VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO);
    info.flags = context.pipelineFlags();
    info.stage = stage.info();
    info.layout = layout_.handle();
    VkPipeline pipeline = VK_NULL_HANDLE;
    SPHERMITE_CHECK(vkCreateComputePipelines, context.device(), VK_NULL_HANDLE, 1, &info, nullptr, &pipeline);
    pipeline_ = context.own(pipeline, vkDestroyPipeline);
}

void ComputeProgram::dispatch(VkCommandBuffer commands, const DescriptorSet& set,
                              std::span<const std::byte> push, std::uint32_t groupsX,
                              std::uint32_t groupsY) const {
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_COMPUTE, pipeline_);
    layout_.bind(commands, set, push);
    vkCmdDispatch(commands, groupsX, groupsY, 1);
}

} // namespace sphermite::vulkan::detail
