#pragma once

#include <glm/glm.hpp>

namespace sphermite::toolkit {

/// As columns: east, north and up, at a latitude and a longitude in degrees. The latitude is geocentric,
/// north is +z, and longitude 0 is +x.
inline glm::dmat3 localAxes(double latitude, double longitude) {
    const double ring = std::cos(glm::radians(latitude)), height = std::sin(glm::radians(latitude));
    const glm::dvec2 around(std::cos(glm::radians(longitude)), std::sin(glm::radians(longitude)));
    return {{-around.y, around.x, 0}, {-height * around, ring}, {ring * around, height}};
}

} // namespace sphermite::toolkit
