// Results, submissions and barriers.
#include "context.hpp"

#include <sphermite/detail/parallel.hpp>

#include <array>
#include <bit>
#include <chrono>

namespace sphermite::vulkan::detail {

void check(VkResult result, const char* call) {
    if (result == VK_SUCCESS) {
        return;
    }
    const char* cause = result == VK_ERROR_OUT_OF_HOST_MEMORY     ? "out of memory"
                        : result == VK_ERROR_OUT_OF_DEVICE_MEMORY ? "out of device memory"
                        : result == VK_ERROR_DEVICE_LOST          ? "the device was lost"
                                                                  : "the driver refused";
    throw Error(std::string(call) + " failed: " + cause + " (VkResult " + std::to_string(result) + ")");
}

bool Context::supports(VkFormat format, VkFormatFeatureFlags features) const {
    VkFormatProperties offered;
    vkGetPhysicalDeviceFormatProperties(handles_.physicalDevice, format, &offered);
    return (offered.optimalTilingFeatures & features) == features;
}

std::uint64_t Context::serialOf(VkRenderPass pass) const {
    if (!handles_.privateData || pass == VK_NULL_HANDLE) {
        return 0;
    }
    if (passTags_.handle == VK_NULL_HANDLE) {
        passTags_ = SPHERMITE_CREATE(
            *this, PrivateDataSlotEXT,
            makeInfo<VkPrivateDataSlotCreateInfoEXT>(VK_STRUCTURE_TYPE_PRIVATE_DATA_SLOT_CREATE_INFO_EXT));
    }
    const auto handle = std::bit_cast<std::uint64_t>(pass);
    std::uint64_t serial = 0;
    vkGetPrivateDataEXT(device(), VK_OBJECT_TYPE_RENDER_PASS, handle, passTags_, &serial);
    if (serial == 0) {
        serial = ++lastSerial_;
        SPHERMITE_CHECK(vkSetPrivateDataEXT, device(), VK_OBJECT_TYPE_RENDER_PASS, handle, passTags_, serial);
    }
    return serial;
}

double Context::submit(const std::function<void(VkCommandBuffer)>& record, bool prefersTimestamps) const {
    sphermite::detail::checkpoint();
    const bool timed = timestampBits_ > 0 && prefersTimestamps;
    SPHERMITE_CHECK(vkResetCommandPool, device(), commandPool_, 0);
    auto begin = makeInfo<VkCommandBufferBeginInfo>(VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO);
    begin.flags = VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT;
    SPHERMITE_CHECK(vkBeginCommandBuffer, commands_, &begin);
    if (timed) {
        vkCmdResetQueryPool(commands_, timestamps_, 0, 2);
        vkCmdWriteTimestamp(commands_, VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT, timestamps_, 0);
    }
    isRecording_ = true;
    const Cleanup recorded([this] { isRecording_ = false; });
    record(commands_);
    barrier(commands_);
    if (timed) {
        vkCmdWriteTimestamp(commands_, VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT, timestamps_, 1);
    }
    SPHERMITE_CHECK(vkEndCommandBuffer, commands_);

    auto submission = makeInfo<VkSubmitInfo>(VK_STRUCTURE_TYPE_SUBMIT_INFO);
    submission.commandBufferCount = 1;
    submission.pCommandBuffers = &commands_;
    SPHERMITE_CHECK(vkResetFences, device(), 1, &fence_.handle);
    const auto start = std::chrono::steady_clock::now();
    SPHERMITE_CHECK(vkQueueSubmit, handles_.queue, 1, &submission, fence_);
    SPHERMITE_CHECK(vkWaitForFences, device(), 1, &fence_.handle, VK_TRUE, UINT64_MAX);
    const double wall =
        std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count();
    if (!timed) {
        return wall;
    }
    std::array<std::uint64_t, 2> ticks{};
    SPHERMITE_CHECK(vkGetQueryPoolResults, device(), timestamps_, 0, 2, sizeof ticks, ticks.data(),
                    sizeof ticks[0], VK_QUERY_RESULT_64_BIT | VK_QUERY_RESULT_WAIT_BIT);
    const std::uint64_t elapsed = (ticks[1] - ticks[0]) & (UINT64_MAX >> (64 - timestampBits_));
    return double(elapsed) * double(limits().timestampPeriod) * 1e-6;
}

void barrier(VkCommandBuffer commands) {
    auto memory = makeInfo<VkMemoryBarrier>(VK_STRUCTURE_TYPE_MEMORY_BARRIER);
    memory.srcAccessMask = VK_ACCESS_MEMORY_WRITE_BIT;
    memory.dstAccessMask = VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT | VK_ACCESS_HOST_READ_BIT;
    vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                         VK_PIPELINE_STAGE_ALL_COMMANDS_BIT | VK_PIPELINE_STAGE_HOST_BIT, 0, 1, &memory, 0,
                         nullptr, 0, nullptr);
}

} // namespace sphermite::vulkan::detail
