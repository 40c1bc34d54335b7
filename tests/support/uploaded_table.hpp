// A map on the device in both forms that shaders read, with support/table_fetches.glsl.
#pragma once

#include "program.hpp"

#include <sphermite/io/map_file.hpp>
#include <sphermite/layout/native_cube.hpp>

namespace sphermite::testing {

struct UploadedTable {
    vulkan::detail::Buffer buffer;
    vulkan::detail::Image texture;
    vulkan::detail::Owned<VkSampler> sampler;

    /// A large table may exceed what a storage buffer can hold, so the buffer can be left a stub.
    UploadedTable(const vulkan::detail::Context& context, const MapFile& file, bool fillsBuffer = true)
        : buffer(vulkan::detail::Buffer::upload(
              context, std::span(file.levels[0]).first(fillsBuffer ? file.levels[0].size() : 16),
              VK_BUFFER_USAGE_STORAGE_BUFFER_BIT)),
          texture(vulkan::detail::Image::upload(
              context,
              {VkFormat(file.vulkanFormat()), std::uint32_t(file.shape.width),
               std::uint32_t(file.shape.height), std::uint32_t(file.layerCount()),
               std::uint32_t(file.levels.size()), VK_SAMPLE_COUNT_1_BIT, 0, file.layout == NativeCube::name},
              {file.levels.begin(), file.levels.end()})),
          sampler(vulkan::detail::makeSampler(
              context,
              context.supports(texture.shape().format, VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_LINEAR_BIT)
                  ? VK_FILTER_LINEAR
                  : VK_FILTER_NEAREST,
              file.layout == NativeCube::name && file.levels.size() > 1 ? VK_SAMPLER_MIPMAP_MODE_LINEAR
                                                                        : VK_SAMPLER_MIPMAP_MODE_NEAREST)) {}
};

/// Runs a shader of 8 invocations per group, with the table, the inputs and the results as its buffers.
template <class Result, class Input>
std::vector<Result> runOnDevice(const vulkan::Device& device, vulkan::detail::Spirv code, const MapFile& file,
                                std::span<const Input> inputs, const vulkan::detail::Constants& constants) {
    using namespace vulkan::detail;
    const Context& context = *Context::of(device);
    const UploadedTable table(context, file);
    const Buffer given = Buffer::upload(context, std::as_bytes(inputs), VK_BUFFER_USAGE_STORAGE_BUFFER_BIT);
    const Buffer results(context, inputs.size() * sizeof(Result), VK_BUFFER_USAGE_STORAGE_BUFFER_BIT,
                         Memory::Download);
    const ComputeProgram program(context, code, constants, 3, 1);
    const DescriptorSet set = program.makeSet({table.buffer, given, results, {table.texture, table.sampler}});
    context.submit([&](VkCommandBuffer commands) {
        program.dispatch(commands, set, {}, std::uint32_t(inputs.size() / 8));
    });
    return {results.mapped<Result>().begin(), results.mapped<Result>().end()};
}

/// Numbers that are no table, such as SH coefficients, as one row.
inline MapFile asRow(std::vector<float> numbers) {
    numbers.resize((numbers.size() + 3) / 4 * 4);
    const auto bytes = std::as_bytes(std::span(numbers));
    return {.layout = {},
            .filter = {},
            .shape = {int(numbers.size() / 4), 1, 1, 4},
            .encodings = {{}},
            .levels = {{bytes.begin(), bytes.end()}}};
}

} // namespace sphermite::testing
