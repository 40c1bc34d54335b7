// The small value types that every part of the library shares.
#pragma once

#include <sphermite/version.hpp>

#include <glm/geometric.hpp>
#include <glm/mat3x3.hpp>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>

#include <bit>
#include <cstdint>

#include <sphermite/detail/hide_macros.inc>

static_assert(GLM_VERSION >= 998, "Sphermite needs GLM 0.9.9.8 or later");

namespace sphermite {

template <class Real>
using Vec3 = glm::vec<3, Real>;

/// `Even` promises f(-d) = f(d): SH keep even degrees only, and cubes keep three faces.
enum class Symmetry { None, Even };

/// An IEEE binary16 number, for storage only: the bits of an RGBA16F texture.
struct Half {
    std::uint16_t bits = 0;

    Half() = default;

    /// Rounds to nearest, ties to even.
    explicit Half(float value) noexcept {
        constexpr std::uint32_t infinity = 0x7f800000, overflow = 0x47800000, smallestNormal = 0x38800000;
        const auto all = std::bit_cast<std::uint32_t>(value);
        const std::uint32_t magnitude = all & 0x7fffffffU;
        std::uint32_t rounded = 0;
        if (magnitude >= overflow) {
            rounded = magnitude > infinity ? 0x7e00 : 0x7c00;
        } else if (magnitude < smallestNormal) {
            // Floats next to 0.5 are 2^-24 apart, as subnormal halves are: the addition does the rounding.
            rounded = std::bit_cast<std::uint32_t>(std::bit_cast<float>(magnitude) + 0.5F) - 0x3f000000;
        } else {
            rounded = (magnitude - exponentShift + 0xfff + ((magnitude >> 13) & 1)) >> 13;
        }
        bits = std::uint16_t(rounded | ((all >> 16) & 0x8000));
    }

    explicit Half(double value) noexcept : Half(float(value)) {}

    explicit operator float() const noexcept {
#if defined(__F16C__) && defined(__FLT16_MANT_DIG__)
        return float(std::bit_cast<_Float16>(bits));
#else
        const std::uint32_t magnitude = bits & 0x7fffU;
        const std::uint32_t widened = magnitude < 0x0400
                                          ? std::bit_cast<std::uint32_t>(float(magnitude) * 0x1p-24F)
                                      : magnitude < 0x7c00 ? (magnitude << 13) + exponentShift
                                                           : (magnitude << 13) + 2 * exponentShift;
        return std::bit_cast<float>(widened | (std::uint32_t(bits & 0x8000U) << 16));
#endif
    }

    explicit operator double() const noexcept { return double(float(*this)); }

private:
    static constexpr std::uint32_t exponentShift = std::uint32_t(127 - 15) << 23;
};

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
