// The small value types that every part of the library shares.
#pragma once

#include <sphermite/version.hpp>

#include <glm/geometric.hpp>
#include <glm/mat3x3.hpp>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>

#include <sphermite/detail/hide_macros.inc>

static_assert(GLM_VERSION >= 998, "Sphermite needs GLM 0.9.9.8 or later");

namespace sphermite {

template <class Real>
using Vec3 = glm::vec<3, Real>;

/// `Even` promises f(-d) = f(d): SH keep even degrees only, and cubes keep three faces.
enum class Symmetry { None, Even };

/// A value and its tangent gradient on the unit sphere, in x, y, z.
template <class Real>
struct Sample {
    Real value;
    Vec3<Real> gradient;
};

/// In degrees. North is +z, longitude 0 is +x, and the latitude must be from -90 to 90.
template <class Real>
struct LatLonPoint {
    Real latitude;
    Real longitude;
};

/// The slopes are per radian of arc. At a pole, east and north are those of the meridian that was asked for.
template <class Real>
struct LatLonSample {
    Real value;
    Real east;
    Real north;
};

/// A sample with its Hessian on the unit sphere: along the great circle with unit tangent t, the second
/// derivative is dot(t, hessian * t). The Hessian is symmetric and sends the direction itself to zero.
template <class Real>
struct Jet {
    Real value;
    Vec3<Real> gradient;
    glm::mat<3, 3, Real> hessian;
};

/// Restricts a smooth function of space to the unit sphere, given its derivatives at unit `direction`.
template <class Real>
Jet<Real> restrictToSphere(const Vec3<Real>& direction, Real value, const Vec3<Real>& spatialGradient,
                           const glm::mat<3, 3, Real>& spatialHessian) noexcept {
    const glm::mat<3, 3, Real> projector =
        glm::mat<3, 3, Real>(1) -
        glm::mat<3, 3, Real>(direction * direction.x, direction * direction.y, direction * direction.z);
    const Real radialSlope = glm::dot(direction, spatialGradient);
    return {value, spatialGradient - radialSlope * direction,
            projector * spatialHessian * projector - projector * radialSlope};
}

} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
