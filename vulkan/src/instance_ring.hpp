// Billboards that may change every frame, while earlier frames still read theirs.
#pragma once

#include "graphics_program.hpp"

namespace sphermite::vulkan::detail {

/// The first set goes to device memory. Each later one is written to the next slot of a ring, which has 256
/// slots, or as few as 8 if the sets are large. Commands must be submitted before half of the slots have been
/// written after them.
class InstanceRing {
public:
    void write(const Context& context, std::span<const Billboard> billboards);

    const Buffer& buffer() const noexcept { return buffers_.back(); }
    VkDeviceSize offset() const noexcept { return slot_ * capacity_ * sizeof(Billboard); }

private:
    void grow(const Context& context, std::size_t count);
    void enterQuarter(const Context& context);

    /// Outgrown ones stay, for commands that use them. Each holds at most half as many as the next.
    std::vector<Buffer> buffers_;
    std::size_t capacity_ = 0;
    std::size_t slots_ = 0;
    std::size_t slot_ = 0;
    Owned<VkFence> fence_;
    /// Waits for the fence, which must not be destroyed while the queue has it.
    Cleanup drain_;
};

} // namespace sphermite::vulkan::detail
