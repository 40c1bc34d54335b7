#include "scene/viewpoint.hpp"

#include <glm/gtc/quaternion.hpp>

namespace sphermite::toolkit {

void Viewpoint::fit(const std::vector<glm::dvec3>& points, double radius) {
    glm::dvec3 low(std::numeric_limits<double>::max());
    glm::dvec3 high = -low;
    for (const glm::dvec3& point : points) {
        low = glm::min(low, point * axes - radius);
        high = glm::max(high, point * axes + radius);
    }
    target = axes * ((low + high) / 2.0);
    extent = high - low;
    reach = glm::distance(low, high) / 2;
    if (fieldOfView > 0) {
        // Nearer points loom larger.
        for (const glm::dvec3& point : points) {
            const glm::dvec3 offset = (point - target) * axes;
            const double slope = std::tan(glm::radians(fieldOfView / 2));
            extent = glm::max(extent, 2.0 * (glm::abs(glm::dvec2(offset)) + radius * std::hypot(1.0, slope) +
                                             slope * offset.z));
        }
    }
}

void Viewpoint::orbit(double azimuth, double elevation) {
    axes = axes * glm::mat3_cast(glm::angleAxis(glm::radians(azimuth), glm::dvec3(0, 1, 0)) *
                                 glm::angleAxis(glm::radians(-elevation), glm::dvec3(1, 0, 0)));
}

double Viewpoint::shownHeight(double aspect) const {
    return std::max(extent.y, extent.x / aspect);
}

vulkan::Camera Viewpoint::camera(double aspect) const {
    const double height = shownHeight(aspect);
    const double distance =
        fieldOfView > 0 ? height / 2 / std::tan(glm::radians(fieldOfView / 2)) : 2 * reach;
    const glm::vec3 origin(0), ahead(0, 0, -1), up(0, 1, 0);
    vulkan::Camera result =
        fieldOfView > 0
            ? vulkan::Camera::perspective(origin, ahead, up, float(glm::radians(fieldOfView)), float(aspect),
                                          float(std::max(distance - 2 * reach, distance * nearShare)),
                                          float(distance + 2 * reach))
            : vulkan::Camera::orthographic(origin, ahead, up, float(height), float(aspect),
                                           float(2 * distance));
    // In double, because looking from one float point to another would tilt an oblique view.
    result.view = glm::mat4(glm::mat3(glm::transpose(axes)));
    result.view[3] = glm::vec4(-(target + distance * axes[2]) * axes, 1);
    return result;
}

glm::dmat3 axesFacing(const glm::dvec3& towardViewer, const glm::dvec3& up) {
    const glm::dvec3 normal = glm::normalize(towardViewer);
    const glm::dvec3 right = glm::normalize(glm::cross(up, normal));
    return {right, glm::cross(normal, right), normal};
}

} // namespace sphermite::toolkit
