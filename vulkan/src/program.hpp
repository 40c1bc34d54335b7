// Shaders with their bindings: what compute and graphics pipelines share.
#pragma once

#include "resources.hpp"

namespace sphermite::vulkan::detail {

using Spirv = std::span<const std::uint32_t>;

/// Specialisation constants, by id from 0.
using Constants = std::vector<std::int32_t>;

/// A storage buffer, or an image with its sampler.
struct Binding {
    VkDescriptorBufferInfo buffer{};
    VkDescriptorImageInfo image{};

    Binding(const Buffer& storage) : buffer{storage.handle(), 0, VK_WHOLE_SIZE} {}
    Binding(const Image& sampled, VkSampler sampler)
        : image{sampler, sampled.view(), VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL} {}
};

struct DescriptorSet {
    Owned<VkDescriptorPool> pool;
    VkDescriptorSet set = VK_NULL_HANDLE;
};

/// One descriptor set, of storage buffers and then images, and the 128 bytes of push constants that every
/// device has.
class ProgramLayout {
public:
    static constexpr std::uint32_t pushBytes = 128;

    ProgramLayout(const Context& context, VkShaderStageFlags stages, std::uint32_t buffers,
                  std::uint32_t images);

    VkPipelineLayout handle() const noexcept { return layout_; }
    DescriptorSet makeSet(const std::vector<Binding>& bindings) const;
    void bind(VkCommandBuffer commands, const DescriptorSet& set, std::span<const std::byte> push) const;

private:
    const Context* context_;
    VkShaderStageFlags stages_;
    std::vector<VkDescriptorSetLayoutBinding> bindings_;
    Owned<VkDescriptorSetLayout> setLayout_;
    Owned<VkPipelineLayout> layout_;
};

/// A specialised shader, for as long as a pipeline is being made from it.
class ShaderStage {
public:
    ShaderStage(const Context& context, VkShaderStageFlagBits stage, Spirv code, const Constants& constants);
    ShaderStage(const ShaderStage&) = delete;
    ShaderStage& operator=(const ShaderStage&) = delete;

    VkPipelineShaderStageCreateInfo info() const noexcept;

private:
    VkShaderStageFlagBits stage_;
    Owned<VkShaderModule> module_;
};

class ComputeProgram {
public:
    ComputeProgram(const Context& context, Spirv code, const Constants& constants, std::uint32_t buffers,
                   std::uint32_t images = 0);

    VkPipeline pipeline() const noexcept { return pipeline_; }
    DescriptorSet makeSet(const std::vector<Binding>& bindings) const { return layout_.makeSet(bindings); }
    void dispatch(VkCommandBuffer commands, const DescriptorSet& set, std::span<const std::byte> push,
                  std::uint32_t groupsX, std::uint32_t groupsY = 1) const;

private:
    ProgramLayout layout_;
    Owned<VkPipeline> pipeline_;
};

template <class Plain>
std::span<const std::byte> bytesOf(const Plain& plain) {
    return std::as_bytes(std::span(&plain, 1));
}

} // namespace sphermite::vulkan::detail
