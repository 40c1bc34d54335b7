// Smooth SH through amplitudes at scattered directions.
#pragma once

#include <sphermite/sh/expansion.hpp>

#include <optional>

namespace sphermite::toolkit {

/// A band with a few more coefficients than there are independent directions, up to degree 32. Unless it is
/// known whether the shapes are antipodal, their `typical` amplitudes tell whether it is even: one lopsided
/// voxel is enough.
sh::Band splineBand(std::span<const glm::dvec3> directions, std::span<const float> typical,
                    std::optional<bool> isAntipodal);

/// One row of coefficients for each direction; a zero direction gets a row of zeros.
std::vector<float> splineMatrix(std::span<const glm::dvec3> directions, const sh::Band& band);

} // namespace sphermite::toolkit
