#include "instance_ring.hpp"

#include <algorithm>
#include <bit>

namespace sphermite::vulkan::detail {

void InstanceRing::write(const Context& context, std::span<const Billboard> billboards) {
    if (buffers_.empty()) {
        buffers_.push_back(
            Buffer::upload(context, std::as_bytes(billboards), VK_BUFFER_USAGE_VERTEX_BUFFER_BIT));
        return;
    }
    if (slots_ == 0 || billboards.size() > capacity_) {
        grow(context, billboards.size());
    } else {
        const std::size_t next = (slot_ + 1) % slots_;
        if (next % (slots_ / 4) == 0) {
            enterQuarter(context);
        }
        slot_ = next;
    }
    std::ranges::copy(billboards, buffer().mapped<Billboard>().subspan(slot_ * capacity_).begin());
}

void InstanceRing::grow(const Context& context, std::size_t count) {
    constexpr std::size_t wantedBytes = std::size_t(32) << 20;
    const std::size_t capacity = std::bit_ceil(std::max<std::size_t>(count, 16)),
                      slotBytes = capacity * sizeof(Billboard);
    const std::size_t slots = std::clamp<std::size_t>(wantedBytes / slotBytes, 8, 256);
    buffers_.emplace_back(context, slots * slotBytes, VK_BUFFER_USAGE_VERTEX_BUFFER_BIT, Memory::Upload);
    capacity_ = capacity;
    slots_ = slots;
    slot_ = 0;
}

/// The fence was submitted a quarter ago, after the last commands that read the quarter ahead. It has long
/// been reached, unless the host runs that far ahead of the device.
void InstanceRing::enterQuarter(const Context& context) {
    drain_ = {};
    if (fence_.handle == VK_NULL_HANDLE) {
        fence_ = SPHERMITE_CREATE(context, Fence,
                                  makeInfo<VkFenceCreateInfo>(VK_STRUCTURE_TYPE_FENCE_CREATE_INFO));
    }
    SPHERMITE_CHECK(vkResetFences, context.device(), 1, &fence_.handle);
    SPHERMITE_CHECK(vkQueueSubmit, context.handles().queue, 0, nullptr, fence_);
    drain_ = Cleanup([device = context.device(), fence = fence_.handle] {
        if (vkGetFenceStatus(device, fence) == VK_NOT_READY) {
            static_cast<void>(vkWaitForFences(device, 1, &fence, VK_TRUE, UINT64_MAX));
        }
    });
}

} // namespace sphermite::vulkan::detail
