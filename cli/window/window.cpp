#include "window/window.hpp"

#include "scene/shot.hpp"
#include "window/swapchain.hpp"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#include <imgui_impl_glfw.h>
#include <imgui_impl_vulkan.h>

namespace sphermite::cli {
namespace {

using namespace vulkan::detail;

[[noreturn]] void throwGlfwError(const std::string& what) {
    const char* cause = nullptr;
    glfwGetError(&cause);
    throw std::runtime_error(
        what + (cause != nullptr ? " (" + std::string(cause) + ")" : "") +
        ". `sphermite glyphs` and `sphermite render` draw the same pictures to a file, with no display");
}

Cleanup startGlfw() {
    if (glfwInit() == GLFW_FALSE) {
        throwGlfwError("there is no display for a window");
    }
    return Cleanup(glfwTerminate);
}

vulkan::Device openWindowDevice(const std::string& name) {
    std::uint32_t count = 0;
    const char** extensions = glfwGetRequiredInstanceExtensions(&count);
    // Without any driver GLFW lists no extensions, and opening the device says what to install.
    return openDevice({.name = name,
                       .instanceExtensions = {extensions, extensions + count},
                       .deviceExtensions = {VK_KHR_SWAPCHAIN_EXTENSION_NAME}});
}

/// Dear ImGui moved the render pass into its settings, and took over the font upload, in version 1.90.
/// In 1.92.4 it moved the pass and the sample count on into `PipelineInfoMain`.
template <class Info>
void startImGuiBackEnd(Info& info, VkRenderPass pass, const Context& context) {
    // Releases that can make their own pool know best which kinds of descriptor they need.
    if constexpr (requires { info.DescriptorPoolSize; }) {
        info.DescriptorPool = VK_NULL_HANDLE;
        info.DescriptorPoolSize = 64;
    }
    if constexpr (requires { info.PipelineInfoMain; }) {
        info.PipelineInfoMain.RenderPass = pass;
        info.PipelineInfoMain.MSAASamples = VK_SAMPLE_COUNT_1_BIT;
        ImGui_ImplVulkan_Init(&info);
    } else if constexpr (requires { info.RenderPass; }) {
        info.RenderPass = pass;
        info.MSAASamples = VK_SAMPLE_COUNT_1_BIT;
        ImGui_ImplVulkan_Init(&info);
    } else {
        info.MSAASamples = VK_SAMPLE_COUNT_1_BIT;
        ImGui_ImplVulkan_Init(&info, pass);
    }
#if IMGUI_VERSION_NUM < 19000
    context.submit([](VkCommandBuffer commands) { ImGui_ImplVulkan_CreateFontsTexture(commands); });
#else
    static_cast<void>(context);
#endif
}

/// Turns GLFW's events into `Gestures`. Dear ImGui chains to these callbacks.
class InputCollector {
public:
    void listenTo(GLFWwindow* window) {
        glfwSetWindowUserPointer(window, this);
        glfwSetCursorPosCallback(window, [](GLFWwindow* from, double x, double y) {
            of(from).move(from, {x, y});
        });
        glfwSetMouseButtonCallback(window, [](GLFWwindow* from, int button, int action, int modifiers) {
            of(from).press(from, button, action, modifiers);
        });
        glfwSetScrollCallback(window, [](GLFWwindow* from, double /*across*/, double amount) {
            const bool control = glfwGetKey(from, GLFW_KEY_LEFT_CONTROL) == GLFW_PRESS ||
                                 glfwGetKey(from, GLFW_KEY_RIGHT_CONTROL) == GLFW_PRESS;
            (control ? of(from).input_.zoom : of(from).input_.scroll) +=
                ImGui::GetIO().WantCaptureMouse ? 0 : amount;
        });
        glfwSetCharCallback(window, [](GLFWwindow* from, unsigned character) {
            of(from).type(character < 128 ? char(character) : '?');
        });
        glfwSetKeyCallback(
            window, [](GLFWwindow* from, int key, int /*code*/, int action, int /*modifiers*/) {
                const bool up = key == GLFW_KEY_UP || key == GLFW_KEY_PAGE_UP;
                if (action != GLFW_RELEASE && (up || key == GLFW_KEY_DOWN || key == GLFW_KEY_PAGE_DOWN)) {
                    of(from).type(up ? 'u' : 'd');
                }
            });
    }

    Gestures take() {
        input_.dragging = drag_ != nullptr && travelled_ > clickReach;
        return std::exchange(input_, {});
    }

private:
    /// In pixels: a press that moves less is a click.
    static constexpr double clickReach = 4;

    static InputCollector& of(GLFWwindow* window) {
        return *static_cast<InputCollector*>(glfwGetWindowUserPointer(window));
    }

    static glm::dvec2 sizeOf(GLFWwindow* window) {
        glm::ivec2 size;
        glfwGetWindowSize(window, &size.x, &size.y);
        return glm::max(size, 1);
    }

    void type(char character) {
        if (!ImGui::GetIO().WantTextInput) {
            input_.keys += character;
        }
    }

    void move(GLFWwindow* window, const glm::dvec2& position) {
        travelled_ += glm::distance(position, cursor_);
        if (drag_ != nullptr && travelled_ > clickReach) {
            input_.*drag_ += (position - cursor_) / sizeOf(window);
        }
        cursor_ = position;
    }

    void press(GLFWwindow* window, int button, int action, int modifiers) {
        if (action == GLFW_PRESS && !ImGui::GetIO().WantCaptureMouse) {
            drag_ = button == GLFW_MOUSE_BUTTON_LEFT && (modifiers & GLFW_MOD_SHIFT) == 0 ? &Gestures::orbit
                                                                                          : &Gestures::pan;
            travelled_ = 0;
        } else if (action == GLFW_RELEASE) {
            input_.click = drag_ == &Gestures::orbit && travelled_ <= clickReach ? cursor_ / sizeOf(window)
                                                                                 : input_.click;
            drag_ = nullptr;
        }
    }

    Gestures input_;
    glm::dvec2 Gestures::*drag_ = nullptr;
    glm::dvec2 cursor_{0};
    double travelled_ = 0;
};

} // namespace

struct Window::State {
    Cleanup glfw = startGlfw();
    vulkan::Device device;
    std::unique_ptr<GLFWwindow, void (*)(GLFWwindow*)> window{nullptr, glfwDestroyWindow};
    Cleanup surface;
    std::optional<Swapchain> swapchain;
    Owned<VkDescriptorPool> pool;
    InputCollector collector;
    Cleanup imgui;
    glm::ivec2 size{0};
    /// Widgets take a few frames to settle after an event.
    int framesDue = 3;

    explicit State(const std::string& deviceName) : device(openWindowDevice(deviceName)) {}

    /// Where windows are measured in points, as on macOS and Wayland, Dear ImGui has scaled already.
    void scaleWidgets() const {
        float scale = 1;
        int points = 1, pixels = 1;
        glfwGetWindowContentScale(window.get(), &scale, nullptr);
        glfwGetWindowSize(window.get(), &points, nullptr);
        glfwGetFramebufferSize(window.get(), &pixels, nullptr);
        scale = std::max(scale * float(points) / float(std::max(pixels, 1)), 1.0F);
        ImFontConfig font;
        font.SizePixels = std::round(13 * scale);
        ImGui::GetIO().Fonts->AddFontDefault(&font);
        ImGui::GetStyle().ScaleAllSizes(scale);
    }

    void startImGui() {
        const Context& context = *Context::of(device);
        const VkDescriptorPoolSize room{VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, 8};
        pool = SPHERMITE_CREATE(
            context, DescriptorPool,
            (VkDescriptorPoolCreateInfo{VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO, nullptr,
                                        VK_DESCRIPTOR_POOL_CREATE_FREE_DESCRIPTOR_SET_BIT, 8, 1, &room}));
        ImGui::CreateContext();
        ImGui::GetIO().IniFilename = nullptr;
        scaleWidgets();
        collector.listenTo(window.get());
        ImGui_ImplGlfw_InitForVulkan(window.get(), true);
        ImGui_ImplVulkan_InitInfo info{};
        info.Instance = device.handles().instance;
        info.PhysicalDevice = device.handles().physicalDevice;
        info.Device = device.handles().device;
        info.QueueFamily = device.handles().queueFamily;
        info.Queue = device.handles().queue;
        info.DescriptorPool = pool;
        info.MinImageCount = info.ImageCount = 2;
        info.CheckVkResultFn = [](VkResult result) { check(result, "a Vulkan call of Dear ImGui"); };
        startImGuiBackEnd(info, swapchain.value().pass().renderPass, context);
        imgui = Cleanup([queue = info.Queue] {
            // A lost device is as idle as it will get.
            static_cast<void>(vkQueueWaitIdle(queue));
            ImGui_ImplVulkan_Shutdown();
            ImGui_ImplGlfw_Shutdown();
            ImGui::DestroyContext();
        });
    }
};

Window::Window(const std::string& title, const glm::ivec2& size, const std::string& deviceName)
    : state_(std::make_unique<State>(deviceName)) {
    glfwWindowHint(GLFW_CLIENT_API, GLFW_NO_API);
    state_->window.reset(glfwCreateWindow(size.x, size.y, title.c_str(), nullptr, nullptr));
    VkInstance instance = device().handles().instance;
    VkSurfaceKHR surface = VK_NULL_HANDLE;
    if (!state_->window ||
        glfwCreateWindowSurface(instance, state_->window.get(), nullptr, &surface) != VK_SUCCESS) {
        throwGlfwError("no window could be opened on this display");
    }
    state_->surface = Cleanup([=] { vkDestroySurfaceKHR(instance, surface, nullptr); });
    state_->swapchain.emplace(*Context::of(device()), surface);
    state_->startImGui();
}

Window::~Window() = default;

const vulkan::Device& Window::device() const {
    return state_->device;
}

glm::ivec2 Window::size() const {
    return state_->size;
}

std::optional<Gestures> Window::nextFrame() {
    GLFWwindow* window = state_->window.get();
    state_->swapchain.value().finishFrame();
    for (bool hidden = false;; hidden = true) {
        if (state_->framesDue > 0 && !hidden) {
            glfwPollEvents();
            --state_->framesDue;
        } else {
            glfwWaitEvents();
            state_->framesDue = 2;
        }
        if (glfwWindowShouldClose(window) == GLFW_TRUE) {
            return std::nullopt;
        }
        glfwGetFramebufferSize(window, &state_->size.x, &state_->size.y);
        if (std::min(state_->size.x, state_->size.y) > 0 &&
            glfwGetWindowAttrib(window, GLFW_ICONIFIED) == GLFW_FALSE) {
            break;
        }
    }
    ImGui_ImplVulkan_NewFrame();
    ImGui_ImplGlfw_NewFrame();
    ImGui::NewFrame();
    return state_->collector.take();
}

const vulkan::Pass& Window::pass() const {
    return state_->swapchain.value().pass();
}

void Window::show(const Backdrop& backdrop, const std::function<void(VkCommandBuffer)>& scene,
                  bool pictureChanged) {
    ImGui::Render();
    Swapchain& swapchain = state_->swapchain.value();
    const bool shown =
        swapchain.fit(state_->size) && swapchain.present(backdrop, [&](VkCommandBuffer commands) {
            scene(commands);
            ImGui_ImplVulkan_RenderDrawData(ImGui::GetDrawData(), commands);
        });
    state_->framesDue = pictureChanged || !shown ? 2 : state_->framesDue;
}

} // namespace sphermite::cli
