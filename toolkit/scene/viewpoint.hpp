// A camera as people steer it: what it looks at, from where, and how much it shows.
#pragma once

#include <sphermite/vulkan/camera.hpp>

#include <vector>

namespace sphermite::toolkit {

struct Viewpoint {
    glm::dvec3 target{0};
    /// Columns: the picture's right, its up, and toward the viewer.
    glm::dmat3 axes{1};
    /// The width and height at the target that must fit the picture.
    glm::dvec2 extent{2};
    /// Nothing drawn lies further from the target.
    double reach = 1;
    /// Vertical, in degrees. 0 is orthographic.
    double fieldOfView = 0;
    /// In perspective, nothing nearer than this share of the way to the target is drawn.
    double nearShare = 0.01;

    /// Aims at the points and fits them, each with `radius` around it.
    void fit(const std::vector<glm::dvec3>& points, double radius);

    /// Moves the viewer to the right and then up around the target, in degrees.
    void orbit(double azimuth, double elevation);

    /// The height shown at the target.
    double shownHeight(double aspect) const;

    vulkan::Camera camera(double aspect) const;
};

/// Right-handed axes with this normal, and `up` as nearly up as it can be.
glm::dmat3 axesFacing(const glm::dvec3& towardViewer, const glm::dvec3& up);

} // namespace sphermite::toolkit
