#include "graphics_program.hpp"

#include <glm/gtc/matrix_access.hpp>
#include <glm/gtc/matrix_transform.hpp>

#include <array>

namespace sphermite::vulkan {

glm::dvec2 detail::depthRange(const Camera& camera) noexcept {
    const glm::dmat4 p = camera.projection;
    const auto distanceAt = [&](double depth) {
        constexpr double endless = 1e30;
        const double rate = p[2][2] - depth * p[2][3];
        return rate == 0 ? endless : (p[3][2] - depth * p[3][3]) / rate;
    };
    return {std::min(distanceAt(0), distanceAt(1)), std::max(distanceAt(0), distanceAt(1))};
}

bool detail::hasReversedDepth(const Camera& camera) noexcept {
    const glm::dmat4 p = camera.projection;
    return p[2][2] * p[3][3] - p[3][2] * p[2][3] > 0;
}

Camera Camera::orthographic(const glm::vec3& eye, const glm::vec3& target, const glm::vec3& up, float height,
                            float aspect, float farDistance) {
    const float top = height / 2;
    // Vulkan's y points down.
    return {glm::lookAtRH(eye, target, up),
            glm::orthoRH_ZO(-top * aspect, top * aspect, top, -top, 0.0F, farDistance)};
}

Camera Camera::perspective(const glm::vec3& eye, const glm::vec3& target, const glm::vec3& up,
                           float fieldOfView, float aspect, float nearDistance, float farDistance) {
    Camera camera{glm::lookAtRH(eye, target, up),
                  glm::perspectiveRH_ZO(fieldOfView, aspect, nearDistance, farDistance)};
    camera.projection[1][1] *= -1;
    return camera;
}

Ray<double> Camera::ray(const glm::dvec2& point) const noexcept {
    const glm::dmat4 p = projection;
    const glm::dvec2 plane = (2.0 * point - 1.0 - glm::dvec2(p[3] - p[2])) / glm::dvec2(p[0][0], p[1][1]);
    const glm::dvec3 direction =
        isPerspective() ? glm::normalize(glm::dvec3(plane, -1)) : glm::dvec3(0, 0, -1);
    const glm::dvec3 origin = isPerspective() ? glm::dvec3(0) : glm::dvec3(plane, 0);
    const glm::dmat3 toWorld = glm::transpose(glm::dmat3(glm::dmat4(view)));
    const glm::dvec2 range = detail::depthRange(*this) / -direction.z;
    return {toWorld * (origin - glm::dvec3(view[3])), glm::normalize(toWorld * direction), range.x, range.y};
}

bool Camera::maySee(const glm::vec3& low, const glm::vec3& high) const noexcept {
    const glm::mat4 toClip = projection * view;
    const auto row = [&](int index) { return glm::row(toClip, index); };
    const std::array planes{row(3) + row(0), row(3) - row(0), row(3) + row(1),
                            row(3) - row(1), row(2),          row(3) - row(2)};
    return std::all_of(planes.begin(), planes.end(), [&](const glm::vec4& plane) {
        const glm::vec3 innermost = glm::mix(low, high, glm::greaterThan(glm::vec3(plane), glm::vec3(0)));
        return glm::dot(plane, glm::vec4(innermost, 1)) >= 0;
    });
}

} // namespace sphermite::vulkan
