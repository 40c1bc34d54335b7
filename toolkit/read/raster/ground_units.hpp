// Lengths on a planet's ground.
#pragma once

#include <glm/vec2.hpp>

#include <optional>
#include <string>

namespace sphermite::toolkit {

/// Equatorial and polar, in metres.
inline const glm::dvec2 earthRadii(6378137, 6356752.314);

/// By a unit's whole name, in any case. Nothing if it is no length that we know.
std::optional<double> metresPerUnit(const std::string& name);

/// Along the parallel and along the meridian of an ellipsoid.
glm::dvec2 metresPerDegree(double latitude, const glm::dvec2& radii);

} // namespace sphermite::toolkit
