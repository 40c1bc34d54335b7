// Finding, creating and adopting a device.
#include "context.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <optional>
#include <string_view>

namespace sphermite::vulkan {
namespace detail {
namespace {

[[noreturn]] void throwNoDevice(const std::string& cause) {
    throw Error(cause + ". Install your GPU's Vulkan driver, or draw on the CPU with lavapipe: "
                        "`apt install libvulkan1 mesa-vulkan-drivers` on Debian and Ubuntu");
}

void loadVulkan() {
    static const VkResult loaded = volkInitialize();
    if (loaded != VK_SUCCESS) {
        throwNoDevice("no Vulkan device: the Vulkan loader is missing");
    }
}

VKAPI_ATTR VkBool32 VKAPI_CALL forwardMessage(VkDebugUtilsMessageSeverityFlagBitsEXT /*severity*/,
                                              VkDebugUtilsMessageTypeFlagsEXT /*types*/,
                                              const VkDebugUtilsMessengerCallbackDataEXT* data,
                                              void* listener) {
    (*static_cast<std::function<void(const std::string&)>*>(listener))(data->pMessage);
    return VK_FALSE;
}

std::vector<VkQueueFamilyProperties> queueFamilies(VkPhysicalDevice device) {
    std::uint32_t count = 0;
    vkGetPhysicalDeviceQueueFamilyProperties(device, &count, nullptr);
    std::vector<VkQueueFamilyProperties> families(count);
    vkGetPhysicalDeviceQueueFamilyProperties(device, &count, families.data());
    return families;
}

std::optional<std::uint32_t> drawingFamily(VkPhysicalDevice device) {
    constexpr VkQueueFlags needed = VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT;
    const auto families = queueFamilies(device);
    for (std::uint32_t family = 0; family < families.size(); ++family) {
        if ((families[family].queueFlags & needed) == needed) {
            return family;
        }
    }
    return std::nullopt;
}

int speedRank(VkPhysicalDeviceType type) {
    return type == VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU ? 3 : type == VK_PHYSICAL_DEVICE_TYPE_CPU ? 1 : 2;
}

void choosePhysicalDevice(DeviceHandles& handles, const std::string& wantedName) {
    std::uint32_t count = 0;
    const VkResult counted = vkEnumeratePhysicalDevices(handles.instance, &count, nullptr);
    // The loader reports drivers that found no hardware as a failed initialisation.
    if (counted == VK_ERROR_INITIALIZATION_FAILED || (counted == VK_SUCCESS && count == 0)) {
        throwNoDevice("no Vulkan device was found");
    }
    check(counted, "vkEnumeratePhysicalDevices");
    std::vector<VkPhysicalDevice> devices(count);
    SPHERMITE_CHECK(vkEnumeratePhysicalDevices, handles.instance, &count, devices.data());
    int bestRank = 0;
    std::string usable;
    for (VkPhysicalDevice device : devices) {
        VkPhysicalDeviceProperties properties;
        vkGetPhysicalDeviceProperties(device, &properties);
        const std::string name = properties.deviceName;
        const auto family = drawingFamily(device);
        if (!family || properties.apiVersion < VK_API_VERSION_1_1) {
            continue;
        }
        usable += (usable.empty() ? "" : ", ") + name;
        if (name.find(wantedName) != std::string::npos && speedRank(properties.deviceType) > bestRank) {
            bestRank = speedRank(properties.deviceType);
            handles.physicalDevice = device;
            handles.queueFamily = *family;
        }
    }
    if (usable.empty()) {
        throwNoDevice("no Vulkan device supports version 1.1 with graphics and compute");
    }
    if (bestRank == 0) {
        throw Error("no Vulkan device has \"" + wantedName + "\" in its name; there are: " + usable);
    }
}

bool hasExtension(const std::vector<VkExtensionProperties>& extensions, std::string_view name) {
    return std::any_of(extensions.begin(), extensions.end(),
                       [&](const auto& extension) { return name == extension.extensionName; });
}

} // namespace

Context::Context(const DeviceOptions& options) : onValidationMessage_(options.onValidationMessage) {
    loadVulkan();
    createInstance(options);
    const char* named = std::getenv("SPHERMITE_DEVICE");
    createDevice(options.name.empty() && named != nullptr ? named : options.name, options.deviceExtensions);
    prepareSubmissions();
}

Context::Context(const DeviceHandles& given) : handles_(given) {
    if (given.instance == VK_NULL_HANDLE || given.physicalDevice == VK_NULL_HANDLE ||
        given.device == VK_NULL_HANDLE || given.queue == VK_NULL_HANDLE) {
        throw std::invalid_argument(
            "DeviceHandles needs an instance, a physical device, a device and a queue");
    }
    loadVulkan();
    volkLoadInstance(given.instance);
    prepareSubmissions();
}

void Context::createInstance(const DeviceOptions& options) {
    auto application = makeInfo<VkApplicationInfo>(VK_STRUCTURE_TYPE_APPLICATION_INFO);
    application.pEngineName = "Sphermite";
    application.apiVersion = VK_API_VERSION_1_1;
    auto info = makeInfo<VkInstanceCreateInfo>(VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO);
    info.pApplicationInfo = &application;

    std::uint32_t count = 0;
    SPHERMITE_CHECK(vkEnumerateInstanceExtensionProperties, nullptr, &count, nullptr);
    std::vector<VkExtensionProperties> offered(count);
    SPHERMITE_CHECK(vkEnumerateInstanceExtensionProperties, nullptr, &count, offered.data());
    std::vector<const char*> extensions = options.instanceExtensions;
    if (hasExtension(offered, VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME)) {
        extensions.push_back(VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME);
        info.flags = VK_INSTANCE_CREATE_ENUMERATE_PORTABILITY_BIT_KHR;
    }

    const char* const layer = "VK_LAYER_KHRONOS_validation";
    const auto synchronization = VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT;
    auto validation = makeInfo<VkValidationFeaturesEXT>(VK_STRUCTURE_TYPE_VALIDATION_FEATURES_EXT);
    validation.enabledValidationFeatureCount = 1;
    validation.pEnabledValidationFeatures = &synchronization;
    if (options.onValidationMessage) {
        extensions.insert(extensions.end(),
                          {VK_EXT_DEBUG_UTILS_EXTENSION_NAME, VK_EXT_VALIDATION_FEATURES_EXTENSION_NAME});
        info.enabledLayerCount = 1;
        info.ppEnabledLayerNames = &layer;
        info.pNext = &validation;
    }
    info.enabledExtensionCount = std::uint32_t(extensions.size());
    info.ppEnabledExtensionNames = extensions.data();

    const VkResult created = vkCreateInstance(&info, nullptr, &handles_.instance);
    if (created == VK_ERROR_INCOMPATIBLE_DRIVER) {
        throwNoDevice("no Vulkan device: no driver is installed");
    }
    if (created == VK_ERROR_LAYER_NOT_PRESENT) {
        throw Error("the Vulkan validation layer is missing: `apt install vulkan-validationlayers` on Debian "
                    "and Ubuntu");
    }
    check(created, "vkCreateInstance");
    volkLoadInstance(handles_.instance);
    instanceCleanup_ = Cleanup([instance = handles_.instance] { vkDestroyInstance(instance, nullptr); });

    if (options.onValidationMessage) {
        auto listening = makeInfo<VkDebugUtilsMessengerCreateInfoEXT>(
            VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT);
        listening.messageSeverity =
            VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT | VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT;
        listening.messageType =
            VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT | VK_DEBUG_UTILS_MESSAGE_TYPE_PERFORMANCE_BIT_EXT;
        listening.pfnUserCallback = forwardMessage;
        listening.pUserData = &onValidationMessage_;
        VkDebugUtilsMessengerEXT messenger = VK_NULL_HANDLE;
        SPHERMITE_CHECK(vkCreateDebugUtilsMessengerEXT, handles_.instance, &listening, nullptr, &messenger);
        // The pointer is captured, because a later instance without the extension resets volk's.
        messengerCleanup_ =
            Cleanup([instance = handles_.instance, messenger, destroy = vkDestroyDebugUtilsMessengerEXT] {
                destroy(instance, messenger, nullptr);
            });
    }
}

void Context::createDevice(const std::string& wantedName, std::vector<const char*> extensions) {
    choosePhysicalDevice(handles_, wantedName);
    VkPhysicalDeviceFeatures offeredFeatures;
    vkGetPhysicalDeviceFeatures(handles_.physicalDevice, &offeredFeatures);
    VkPhysicalDeviceFeatures features{};
    features.sampleRateShading = offeredFeatures.sampleRateShading;
    handles_.sampleRateShading = features.sampleRateShading == VK_TRUE;

    const float priority = 1;
    auto queue = makeInfo<VkDeviceQueueCreateInfo>(VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO);
    queue.queueFamilyIndex = handles_.queueFamily;
    queue.queueCount = 1;
    queue.pQueuePriorities = &priority;
    auto info = makeInfo<VkDeviceCreateInfo>(VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO);
    info.queueCreateInfoCount = 1;
    info.pQueueCreateInfos = &queue;
    info.pEnabledFeatures = &features;

    std::uint32_t count = 0;
    SPHERMITE_CHECK(vkEnumerateDeviceExtensionProperties, handles_.physicalDevice, nullptr, &count, nullptr);
    std::vector<VkExtensionProperties> offered(count);
    SPHERMITE_CHECK(vkEnumerateDeviceExtensionProperties, handles_.physicalDevice, nullptr, &count,
                    offered.data());
    if (const char* const portability = "VK_KHR_portability_subset"; hasExtension(offered, portability)) {
        extensions.push_back(portability);
    }
    auto figures = makeInfo<VkPhysicalDevicePipelineExecutablePropertiesFeaturesKHR>(
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PIPELINE_EXECUTABLE_PROPERTIES_FEATURES_KHR);
    figures.pipelineExecutableInfo = VK_TRUE;
    if (std::count(extensions.begin(), extensions.end(),
                   std::string_view(VK_KHR_PIPELINE_EXECUTABLE_PROPERTIES_EXTENSION_NAME)) > 0) {
        info.pNext = &figures;
        pipelineFlags_ = VK_PIPELINE_CREATE_CAPTURE_STATISTICS_BIT_KHR |
                         VK_PIPELINE_CREATE_CAPTURE_INTERNAL_REPRESENTATIONS_BIT_KHR;
    }
    auto tags = makeInfo<VkPhysicalDevicePrivateDataFeaturesEXT>(
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PRIVATE_DATA_FEATURES_EXT);
    if (const char* const name = VK_EXT_PRIVATE_DATA_EXTENSION_NAME; hasExtension(offered, name)) {
        if (std::count(extensions.begin(), extensions.end(), std::string_view(name)) == 0) {
            extensions.push_back(name);
        }
        tags.privateData = VK_TRUE;
        tags.pNext = info.pNext != nullptr ? &figures : nullptr;
        info.pNext = &tags;
        handles_.privateData = true;
    }
    info.enabledExtensionCount = std::uint32_t(extensions.size());
    info.ppEnabledExtensionNames = extensions.data();

    SPHERMITE_CHECK(vkCreateDevice, handles_.physicalDevice, &info, nullptr, &handles_.device);
    deviceCleanup_ = Cleanup([device = handles_.device] { vkDestroyDevice(device, nullptr); });
    vkGetDeviceQueue(handles_.device, handles_.queueFamily, 0, &handles_.queue);
}

void Context::prepareSubmissions() {
    vkGetPhysicalDeviceProperties(handles_.physicalDevice, &properties_);
    timestampBits_ = queueFamilies(handles_.physicalDevice).at(handles_.queueFamily).timestampValidBits;

    // RADV compiles for hardware that is absent, but makes no fences for it.
    if (pipelineFlags_ != 0) {
        return;
    }
    auto pool = makeInfo<VkCommandPoolCreateInfo>(VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO);
    pool.flags = VK_COMMAND_POOL_CREATE_TRANSIENT_BIT;
    pool.queueFamilyIndex = handles_.queueFamily;
    commandPool_ = SPHERMITE_CREATE(*this, CommandPool, pool);
    auto allocation = makeInfo<VkCommandBufferAllocateInfo>(VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO);
    allocation.commandPool = commandPool_;
    allocation.commandBufferCount = 1;
    SPHERMITE_CHECK(vkAllocateCommandBuffers, device(), &allocation, &commands_);
    fence_ = SPHERMITE_CREATE(*this, Fence, makeInfo<VkFenceCreateInfo>(VK_STRUCTURE_TYPE_FENCE_CREATE_INFO));
    auto queries = makeInfo<VkQueryPoolCreateInfo>(VK_STRUCTURE_TYPE_QUERY_POOL_CREATE_INFO);
    queries.queryType = VK_QUERY_TYPE_TIMESTAMP;
    queries.queryCount = 2;
    timestamps_ = SPHERMITE_CREATE(*this, QueryPool, queries);
}

} // namespace detail

Device::Device(const DeviceOptions& options) : context_(std::make_shared<detail::Context>(options)) {}

Device::Device(const DeviceHandles& handles) : context_(std::make_shared<detail::Context>(handles)) {}

std::string Device::name() const {
    return context_->properties().deviceName;
}

bool Device::isSoftware() const {
    return context_->isSoftware();
}

const DeviceHandles& Device::handles() const {
    return context_->handles();
}

} // namespace sphermite::vulkan
