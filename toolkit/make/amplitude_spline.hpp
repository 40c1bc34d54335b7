// Smooth SH through amplitudes at scattered directions.
#pragma once

#include <sphermite/sh/expansion.hpp>

namespace sphermite::toolkit {

/// A band with a few more coefficients than there are independent directions, up to degree 32. It is even
/// unless the directions come in opposite pairs whose amplitudes in `typical` differ.
sh::Band splineBand(std::span<const glm::dvec3> directions, std::span<const float> typical);

/// One row of coefficients for each direction; a zero direction gets a row of zeros.
std::vector<float> splineMatrix(std::span<const glm::dvec3> directions, const sh::Band& band);

} // namespace sphermite::toolkit
