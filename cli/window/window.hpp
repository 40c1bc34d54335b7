// A GLFW window with Dear ImGui, which shows pictures and reports what the user did to them.
#pragma once

#include "command.hpp"
#include "window/swapchain.hpp"

#include <optional>

namespace sphermite::cli {

/// What happened since the last frame, and was not meant for a widget. Positions are shares of the window,
/// from its top left.
struct Gestures {
    glm::dvec2 orbit{0};
    glm::dvec2 pan{0};
    double scroll = 0;
    /// Scrolling with Control held.
    double zoom = 0;
    std::optional<glm::dvec2> click;
    /// Typed characters, with 'u' and 'd' for the up and down keys.
    std::string keys;
    bool dragging = false;
};

class Window {
public:
    /// With no display, it throws an error that names the commands which need none.
    Window(const std::string& title, const glm::ivec2& size, const std::string& deviceName);
    ~Window();

    const vulkan::Device& device() const;

    /// Sleeps while nothing happens or the window is hidden, and begins a frame of widgets. Empty once it is
    /// closed.
    std::optional<Gestures> nextFrame();

    /// In pixels, as of `nextFrame`.
    glm::ivec2 size() const;

    /// What `show` draws in.
    const vulkan::Pass& pass() const;

    /// Ends the frame: the backdrop, then `scene`, then the widgets. The device works on it until `nextFrame`
    /// returns.
    void show(const Backdrop& backdrop, const std::function<void(VkCommandBuffer)>& scene,
              bool pictureChanged);

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace sphermite::cli
