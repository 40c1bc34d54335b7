// The Vulkan device that everything else draws with: one of our own, or yours.
#pragma once

#include <vulkan/vulkan_core.h>

#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::vulkan {

namespace detail {
class Context;
}

/// A failed Vulkan call, or a device that lacks what is needed.
class Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

struct DeviceOptions {
    /// Part of the device's name. If empty, the environment variable SPHERMITE_DEVICE, and then the fastest
    /// kind.
    std::string name = {};
    /// If set, turns on the validation layer, with synchronisation checks, and gets its warnings and errors.
    std::function<void(const std::string&)> onValidationMessage = nullptr;
    /// To enable besides our own: those for a window, for instance.
    std::vector<const char*> instanceExtensions = {};
    std::vector<const char*> deviceExtensions = {};
};

/// Your own Vulkan 1.1 objects, which must outlive the `Device` and all that is made from it.
struct DeviceHandles {
    VkInstance instance = VK_NULL_HANDLE;
    VkPhysicalDevice physicalDevice = VK_NULL_HANDLE;
    VkDevice device = VK_NULL_HANDLE;
    /// For graphics and compute. These calls may submit to it and wait, so use it from no other thread
    /// meanwhile: the
    /// constructors of drawables, their `prepare` and `setInstances`, and `OffscreenRenderer`'s calls that
    /// draw. `record` and the destructors never submit.
    VkQueue queue = VK_NULL_HANDLE;
    std::uint32_t queueFamily = 0;
    /// Whether you enabled this feature. With it, edges are antialiased in a multisampled pass.
    bool sampleRateShading = false;
    /// Whether you enabled VK_EXT_private_data and its feature. With it, a new render pass is told from a
    /// destroyed one whose handle it took. Without it, fill in the formats of each `Pass`.
    bool privateData = false;
};

/// A shared handle: copies refer to one device, which lives until its last user is gone. Use a device and its
/// drawables from one thread at a time.
class Device {
public:
    /// Needs no display.
    explicit Device(const DeviceOptions& options = {});
    explicit Device(const DeviceHandles& handles);

    std::string name() const;
    /// True for lavapipe and its kind, whose timings say little about a GPU.
    bool isSoftware() const;
    const DeviceHandles& handles() const;

private:
    friend class detail::Context;
    std::shared_ptr<detail::Context> context_;
};

} // namespace sphermite::vulkan

#include <sphermite/detail/restore_macros.inc>
