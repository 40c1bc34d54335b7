// What every command that draws shares: the picture's settings, and the files that it leaves.
#pragma once

#include "read/messages.hpp"
#include "scene/viewpoint.hpp"

#include <sphermite/vulkan/offscreen.hpp>

#include <optional>

namespace sphermite::toolkit {

struct ShotOptions {
    Path output;
    Path gbuffer;
    Path stats;
    std::optional<glm::ivec2> size;
    int antialias = 2;
    glm::vec4 background{0, 0, 0, 1};
    int repeat = 1;
    std::string device;
    std::optional<double> azimuth;
    std::optional<double> elevation;
    /// In the world. With an eye, the view has perspective.
    std::optional<glm::dvec3> eye;
    std::optional<glm::dvec3> target;
    double zoom = 1;
    std::optional<double> fieldOfView;
};

/// Applies the zoom, the eye and the target to a fitted view. `up` is as nearly up as it can be.
Viewpoint aimed(Viewpoint viewpoint, const ShotOptions& settings, const glm::dvec3& up);

/// A picture made of one or more panels.
class Shot {
public:
    /// `panels` counts the columns and rows, and `size` is that of the whole. `footer` rows of pixels stay
    /// free below them.
    Shot(const vulkan::Device& device, const ShotOptions& options, const glm::ivec2& size,
         const glm::ivec2& panels = {1, 1}, int footer = 0);

    glm::ivec2 panelSize() const { return (size_ - glm::ivec2(0, footer_)) / panels_; }
    glm::ivec2 panelCorner(int panel) const {
        return panelSize() * glm::ivec2(panel % panels_.x, panel / panels_.x);
    }
    vulkan::Picture& picture() { return picture_; }

    void draw(int panel, const std::vector<vulkan::Drawable*>& scene, const Viewpoint& viewpoint);

    /// Adds to the figures of --stats.
    void count(std::size_t glyphs, std::size_t tableBytes, double bakeMs);
    void setAmplitude(float amplitude) { amplitude_ = amplitude; }

    void save() const;

private:
    ShotOptions options_;
    std::string deviceName_;
    vulkan::OffscreenRenderer renderer_;
    glm::ivec2 size_;
    glm::ivec2 panels_;
    int footer_;
    std::optional<float> amplitude_;
    vulkan::Picture picture_;
    std::vector<vulkan::SurfacePoint> geometry_;
    std::size_t glyphs_ = 0;
    std::size_t tableBytes_ = 0;
    double bakeMs_ = 0;
    double frameMs_ = 0;
};

/// With SPHERMITE_VALIDATE set, it runs under the validation layer whose messages go to `listener`.
vulkan::Device openDevice(vulkan::DeviceOptions options, Listener& listener = currentListener());

} // namespace sphermite::toolkit
