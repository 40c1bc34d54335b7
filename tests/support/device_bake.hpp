// The shaders' bakes on a Vulkan device, with support/device_bake.comp.
#pragma once

#include "device_bake_comp.hpp"
#include "program.hpp"

#include <sphermite/sh/polynomial.hpp>

#include <map>

namespace sphermite::testing {

enum class BakePass {
    Hermite,
    NativeCube,
    PaddedValues,
    HermiteFromValues,
    NativeCubeFromValues,
    Sh,
    CoarserHermite
};

inline vulkan::detail::ComputeProgram bakeProgram(const vulkan::detail::Context& context, BakePass pass) {
    return {context, spirv::device_bake_comp, {int(pass)}, 4};
}

/// Of an expansion of degree 8.
class DeviceBake {
public:
    DeviceBake(const vulkan::Device& device, const sh::Expansion& function, int resolution)
        : context_(*vulkan::detail::Context::of(device)), resolution_(resolution),
          numbers_(Buffer::upload(context_, std::as_bytes(std::span<const float>(numbersOf(function))),
                                  storage)) {}

    /// Returns the milliseconds that the passes took. `CoarserHermite` reads what `Hermite` wrote last.
    double run(const std::vector<BakePass>& passes) {
        double milliseconds = 0;
        for (const BakePass pass : passes) {
            if (!programs_.contains(pass)) {
                programs_.emplace(pass, bakeProgram(context_, pass));
            }
            const auto& program = programs_.at(pass);
            const bool isMip = pass == BakePass::CoarserHermite;
            const int side = resolution_ + 1, width = isMip                            ? side / 2
                                                      : pass == BakePass::PaddedValues ? side + 8
                                                                                       : side;
            result_ = {isMip ? &coarser_ : &texels_, 24 * std::size_t(width) * std::size_t(width)};
            const auto set = program.makeSet({numbers_, values_, texels_, *result_.first});
            milliseconds += context_.submit([&](VkCommandBuffer commands) {
                program.dispatch(commands, set, vulkan::detail::bytesOf(std::array{resolution_, width}),
                                 std::uint32_t(width * width + 63) / 64, 6);
            });
        }
        return milliseconds;
    }

    /// The table of the last pass.
    std::vector<float> numbers() const {
        const VkBufferCopy all{0, 0, result_.second * sizeof(float)};
        const Buffer copy(context_, all.size, VK_BUFFER_USAGE_TRANSFER_DST_BIT,
                          vulkan::detail::Memory::Download);
        context_.submit([&](VkCommandBuffer commands) {
            vkCmdCopyBuffer(commands, result_.first->handle(), copy.handle(), 1, &all);
        });
        return {copy.mapped<float>().data(), copy.mapped<float>().data() + result_.second};
    }

private:
    using Buffer = vulkan::detail::Buffer;
    static constexpr VkBufferUsageFlags storage =
        VK_BUFFER_USAGE_STORAGE_BUFFER_BIT | VK_BUFFER_USAGE_TRANSFER_SRC_BIT;

    static std::vector<float> numbersOf(const sh::Expansion& function) {
        std::vector<float> numbers(function.coefficients().begin(), function.coefficients().end());
        std::ranges::copy(shPolynomial(function), std::back_inserter(numbers));
        return numbers;
    }

    /// Large enough for any pass.
    Buffer table() const {
        const std::size_t width = std::size_t(resolution_) + 9;
        return {context_, 6 * width * width * sizeof(glm::vec4), storage, vulkan::detail::Memory::Device};
    }

    const vulkan::detail::Context& context_;
    int resolution_;
    Buffer numbers_, values_ = table(), texels_ = table(), coarser_ = table();
    std::map<BakePass, vulkan::detail::ComputeProgram> programs_;
    std::pair<const Buffer*, std::size_t> result_;
};

} // namespace sphermite::testing
