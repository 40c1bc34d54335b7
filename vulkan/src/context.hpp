// The device's handles, limits and queue.
#pragma once

#include <sphermite/vulkan/drawable.hpp>

#include "private_volk.h"

#include <optional>
#include <utility>
#include <vector>

namespace sphermite::vulkan::detail {

/// Throws `Error`, naming the call, unless it succeeded.
void check(VkResult result, const char* call);

/// A Vulkan struct with its type set and all else zero.
template <class Info>
Info makeInfo(VkStructureType type) {
    Info info{};
    info.sType = type;
    return info;
}

/// Runs a function when it goes out of scope.
class Cleanup {
public:
    Cleanup() = default;
    explicit Cleanup(std::function<void()> action) : action_(std::move(action)) {}
    Cleanup(Cleanup&& other) noexcept : action_(std::exchange(other.action_, nullptr)) {}
    Cleanup& operator=(Cleanup&& other) noexcept {
        std::swap(action_, other.action_);
        return *this;
    }
    ~Cleanup() {
        if (action_) {
            action_();
        }
    }

private:
    std::function<void()> action_;
};

template <class Handle>
struct Owned {
    Handle handle = VK_NULL_HANDLE;
    Cleanup cleanup;

    operator Handle() const noexcept { return handle; }
};

template <class Handle>
using Destroyer = void(VKAPI_PTR*)(VkDevice, Handle, const VkAllocationCallbacks*);

class Context {
public:
    explicit Context(const DeviceOptions& options);
    explicit Context(const DeviceHandles& given);

    static const std::shared_ptr<Context>& of(const Device& device) { return device.context_; }

    const DeviceHandles& handles() const noexcept { return handles_; }
    VkDevice device() const noexcept { return handles_.device; }
    const VkPhysicalDeviceProperties& properties() const noexcept { return properties_; }
    const VkPhysicalDeviceLimits& limits() const noexcept { return properties_.limits; }
    bool isSoftware() const noexcept { return properties_.deviceType == VK_PHYSICAL_DEVICE_TYPE_CPU; }
    bool supports(VkFormat format, VkFormatFeatureFlags features) const;

    /// Whether to take the paths that suit a software device. Tests turn them off, to run those for a GPU.
    bool isTunedForSoftware() const noexcept { return isSoftware() && !pretendsToBeHardware; }
    bool pretendsToBeHardware = false;

    /// Whether a sampler interpolates this format faster than a shader can. A software device has no
    /// filtering unit.
    bool filtersInHardware(VkFormat format) const {
        return !isTunedForSoftware() && supports(format, VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_LINEAR_BIT);
    }

    /// With VK_KHR_pipeline_executable_properties, pipelines keep the compiler's figures.
    VkPipelineCreateFlags pipelineFlags() const noexcept { return pipelineFlags_; }

    template <class Handle>
    Owned<Handle> own(Handle handle, Destroyer<Handle> destroy) const {
        return {handle, Cleanup([device = device(), handle, destroy] { destroy(device, handle, nullptr); })};
    }

    template <class Info, class Handle>
    Owned<Handle> create(VkResult(VKAPI_PTR* make)(VkDevice, const Info*, const VkAllocationCallbacks*,
                                                   Handle*),
                         Destroyer<Handle> destroy, const Info& info, const char* call) const {
        Handle handle = VK_NULL_HANDLE;
        check(make(device(), &info, nullptr, &handle), call);
        return own(handle, destroy);
    }

    /// Records, submits and waits. Returns the milliseconds that the device took.
    double submit(const std::function<void(VkCommandBuffer)>& record) const {
        return submit(record, !isSoftware());
    }
    /// lavapipe's timestamps miss compute work. A software device has no queue to wait in, so by default the
    /// wall clock serves it.
    double submit(const std::function<void(VkCommandBuffer)>& record, bool prefersTimestamps) const;

    bool isRecording() const noexcept { return isRecording_; }

    /// A number that no earlier pass with the same handle had, or 0 if the device cannot tell.
    std::uint64_t serialOf(VkRenderPass pass) const;

private:
    void createInstance(const DeviceOptions& options);
    void createDevice(const std::string& wantedName, std::vector<const char*> extensions);
    void prepareSubmissions();

    std::function<void(const std::string&)> onValidationMessage_;
    DeviceHandles handles_;
    VkPhysicalDeviceProperties properties_{};
    std::uint32_t timestampBits_ = 0;
    VkPipelineCreateFlags pipelineFlags_ = 0;
    Cleanup instanceCleanup_;
    Cleanup messengerCleanup_;
    Cleanup deviceCleanup_;
    Owned<VkCommandPool> commandPool_;
    VkCommandBuffer commands_ = VK_NULL_HANDLE;
    Owned<VkFence> fence_;
    Owned<VkQueryPool> timestamps_;
    mutable Owned<VkPrivateDataSlotEXT> passTags_;
    mutable std::uint64_t lastSerial_ = 0;
    mutable bool isRecording_ = false;
};

/// Orders all earlier commands, and their writes, before all later commands and the host.
void barrier(VkCommandBuffer commands);

} // namespace sphermite::vulkan::detail

/// SPHERMITE_CREATE(context, Fence, info) calls vkCreateFence, and has vkDestroyFence undo it.
#define SPHERMITE_CREATE(context, Kind, info)                                                                \
    (context).create(vkCreate##Kind, vkDestroy##Kind, info, "vkCreate" #Kind)
#define SPHERMITE_CHECK(function, ...) ::sphermite::vulkan::detail::check(function(__VA_ARGS__), #function)
