#pragma once

#include <sphermite/ray/ray.hpp>

#include <glm/mat4x4.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::vulkan {

/// Any orthographic or perspective camera without skew: off-centre, infinite and reversed-z projections work
/// too.
struct Camera {
    /// From the world to a right-handed view space that looks down -z. It rotates and translates only.
    glm::mat4 view{1};
    /// To Vulkan's clip space, with depth from 0 to 1.
    glm::mat4 projection{1};

    /// Shows `height` world units from top to bottom, and depths from 0 to `farDistance` in front of the eye.
    static Camera orthographic(const glm::vec3& eye, const glm::vec3& target, const glm::vec3& up,
                               float height, float aspect, float farDistance);
    /// `fieldOfView` is vertical, in radians.
    static Camera perspective(const glm::vec3& eye, const glm::vec3& target, const glm::vec3& up,
                              float fieldOfView, float aspect, float nearDistance, float farDistance);

    bool isPerspective() const noexcept { return projection[2][3] != 0; }

    /// The world ray through a point of the picture, from (0, 0) at the top left to (1, 1), between the near
    /// and far planes. At t = 0 it is level with the eye.
    Ray<double> ray(const glm::dvec2& point) const noexcept;

    /// False only if all of the box lies outside the view.
    bool maySee(const glm::vec3& low, const glm::vec3& high) const noexcept;
};

} // namespace sphermite::vulkan

#include <sphermite/detail/restore_macros.inc>
