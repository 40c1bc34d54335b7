#include "scene/shot.hpp"

#include "scene/canvas.hpp"
#include "scene/outputs.hpp"

#include <sphermite/detail/checkpoint.hpp>
#include <sphermite/detail/directions.hpp>

#include <glm/trigonometric.hpp>
#include <nlohmann/json.hpp>

namespace sphermite::toolkit {
namespace {

double median(std::vector<double> values) {
    std::sort(values.begin(), values.end());
    return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

} // namespace

Viewpoint aimed(Viewpoint viewpoint, const ShotOptions& settings, const glm::dvec3& up) {
    const glm::dvec3 target = settings.target.value_or(viewpoint.target);
    viewpoint.reach += glm::distance(target, viewpoint.target);
    viewpoint.target = target;
    if (settings.eye) {
        const glm::dvec3 back = *settings.eye - target;
        if (glm::length(back) == 0 || settings.azimuth || settings.elevation || settings.fieldOfView == 0.0) {
            throw UsageError("eye", spell("eye") + " needs a " + spell("target") + " elsewhere and a " +
                                        spell("fov") + " above 0, and leaves no room for " +
                                        spell("azimuth") + " or " + spell("elevation"));
        }
        const bool looksAlongUp = glm::length(glm::cross(glm::normalize(back), up)) < 1e-6;
        viewpoint.axes = axesFacing(back, looksAlongUp ? sphermite::detail::perpendicular(up) : up);
        viewpoint.fieldOfView = glm::degrees(
            2 * std::atan(std::tan(glm::radians(settings.fieldOfView.value_or(50) / 2)) / settings.zoom));
        viewpoint.extent = {0, 2 * glm::length(back) * std::tan(glm::radians(viewpoint.fieldOfView / 2))};
        viewpoint.nearShare = 1e-5;
    } else {
        viewpoint.extent /= settings.zoom;
    }
    return viewpoint;
}

Shot::Shot(const vulkan::Device& device, const ShotOptions& options, const glm::ivec2& size,
           const glm::ivec2& panels, int footer)
    : options_(options), deviceName_(device.name()), renderer_(device), size_(size), panels_(panels),
      footer_(footer), picture_(blankPicture(size, options.background)) {
    if (size.x < panels.x || size.y - footer < panels.y) {
        throw UsageError("size", spell("size") + " is too small for " + std::to_string(panels.x * panels.y) +
                                     " panels");
    }
    if (!options.gbuffer.empty()) {
        const glm::vec3 missing(std::numeric_limits<float>::quiet_NaN());
        detail::growInSteps(geometry_, std::size_t(size.x) * std::size_t(size.y),
                            vulkan::SurfacePoint{missing, missing});
    }
}

void Shot::draw(int panel, const std::vector<vulkan::Drawable*>& scene, const Viewpoint& viewpoint) {
    const glm::ivec2 size = panelSize();
    const vulkan::Camera camera = viewpoint.camera(double(size.x) / size.y);
    const vulkan::PictureOptions settings{size.x, size.y, options_.antialias, options_.background};
    const vulkan::Picture first = renderer_.render(scene, camera, settings);
    paste(first, picture_, panelCorner(panel));
    // Drivers finish compiling during the first frame, so it is not among the timed ones.
    std::vector<double> times;
    for (int frame = 0; frame < options_.repeat && (options_.repeat > 1 || !options_.stats.empty());
         ++frame) {
        times.push_back(renderer_.render(scene, camera, settings).frameMs);
    }
    frameMs_ += times.empty() ? first.frameMs : median(times);
    if (!geometry_.empty()) {
        paste(renderer_.renderGeometry(scene, camera, settings), std::size_t(size.x), geometry_,
              std::size_t(size_.x), panelCorner(panel));
    }
}

void Shot::count(std::size_t glyphs, std::size_t tableBytes, double bakeMs) {
    glyphs_ += glyphs;
    tableBytes_ += tableBytes;
    bakeMs_ += bakeMs;
}

void Shot::save() const {
    Outputs outputs;
    outputs.addPng(options_.output, picture_);
    if (!options_.gbuffer.empty()) {
        outputs.addGeometry(options_.gbuffer, geometry_, size_.x, size_.y);
    }
    if (!options_.stats.empty()) {
        nlohmann::ordered_json stats{{"device", deviceName_},
                                     {"glyphs", glyphs_},
                                     {"table_bytes", tableBytes_},
                                     {"bake_ms", bakeMs_},
                                     {"frame_ms", frameMs_}};
        if (amplitude_) {
            stats["amplitude"] = *amplitude_;
        }
        outputs.addText(options_.stats,
                        stats.dump(2, ' ', false, nlohmann::json::error_handler_t::replace) + '\n');
    }
    outputs.commit();
    note("wrote " + options_.output.string() + ", " + std::to_string(size_.x) + "x" +
         std::to_string(size_.y) + ", drawn on " + deviceName_);
}

vulkan::Device openDevice(vulkan::DeviceOptions options, Listener& listener) {
    if (std::getenv("SPHERMITE_VALIDATE") != nullptr) {
        options.onValidationMessage = [&listener](const std::string& message) {
            listener.note("validation: " + message);
        };
    }
    return vulkan::Device(options);
}

} // namespace sphermite::toolkit
