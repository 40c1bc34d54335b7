// Texels on spherical Fibonacci points: the most even layout, and the slowest to sample.
// Twin: shaders/sphermite/layout/fibonacci.glsl.
#pragma once

#include <sphermite/detail/failure.hpp>
#include <sphermite/filter/nearest.hpp>
#include <sphermite/layout/fibonacci_points.hpp>
#include <sphermite/layout/layout.hpp>

#include <optional>
#include <string>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

/// The paper's smooth filter: a mean of the values within one point spacing, with smoothstep weights.
struct Smooth {
    static constexpr std::string_view name = "smooth";
    static constexpr int components = 1;
};

/// The same weights on texels of value and tangent gradient. From each point it follows the mean of that
/// point's gradient and the blended one: the trapezoid rule, which is an order better than a Taylor step.
struct SmoothGradients {
    static constexpr std::string_view name = "gradients";
    static constexpr int components = 4;
};

namespace detail {

/// Weighted sums over the neighbours, with those needed to differentiate the weights.
template <int Components, class Texels, class Real>
struct SmoothSums {
    using L = Lanes<Real>;
    static constexpr std::size_t terms = Components == 4 ? 8 : 2;

    const Texels& texels;
    Vec3<Real> unit;
    Real inverseReach;
    /// The terms are 1, the value half a Taylor step on, the gradient, and the offset from the point. Element
    /// 0 of each is its weighted sum, and the others are that sum's gradient through the weights.
    std::array<std::array<Real, 4>, terms> sums;

    SPHERMITE_INLINE SmoothSums(const Texels& given, const Vec3<Real>& direction, double count) noexcept
        : texels(given), unit(unitVector(direction)),
          inverseReach(splat<Real>(std::sqrt(count / (4 * std::numbers::pi)))) {
        sums.fill({splat<Real>(0), splat<Real>(0), splat<Real>(0), splat<Real>(0)});
    }

    template <class Mask>
    SPHERMITE_INLINE void operator()(const Real& index, const Mask& isValid,
                                     const Vec3<Real>& point) noexcept {
        const Vec3<Real> offset{unit.x - point.x, unit.y - point.y, unit.z - point.z};
        const Real t = L::select(
            isValid, splat<Real>(1) - L::sqrt(squaredDistance(unit, point)) * inverseReach, splat<Real>(0));
        if (!L::any(t > splat<Real>(0))) {
            return;
        }
        const Real nearness = L::max(t, splat<Real>(0));
        const Real fall = splat<Real>(-6) * nearness * inverseReach * inverseReach;
        const std::array weights{nearness * nearness * (splat<Real>(3) - nearness - nearness),
                                 fall * offset.x, fall * offset.y, fall * offset.z};
        const auto texel = texels.at(index);
        std::array<Real, terms> values{splat<Real>(1), texel[0]};
        if constexpr (Components == 4) {
            values = {
                values[0],
                texel[0] + splat<Real>(0.5) * (texel[1] * offset.x + texel[2] * offset.y + texel[3] * offset.z),
                texel[1],
                texel[2],
                texel[3],
                offset.x,
                offset.y,
                offset.z};
        }
        SPHERMITE_UNROLL
        for (std::size_t term = 0; term < terms; ++term) {
            SPHERMITE_UNROLL
            for (std::size_t part = 0; part < 4; ++part) {
                sums[term][part] += weights[part] * values[term];
            }
        }
    }

    SPHERMITE_INLINE Sample<Real> result() const noexcept {
        const Real share = splat<Real>(1) / sums[0][0];
        const auto mean = [&](std::size_t term) { return sums[term][0] * share; };
        const auto slope = [&](std::size_t term, std::size_t part) {
            return (sums[term][part] - mean(term) * sums[0][part]) * share;
        };
        std::array<Real, 4> parts{mean(1), slope(1, 1), slope(1, 2), slope(1, 3)};
        if constexpr (Components == 4) {
            SPHERMITE_UNROLL
            for (std::size_t axis = 0; axis < 3; ++axis) {
                const Real gradient = splat<Real>(0.5) * mean(2 + axis),
                           offset = splat<Real>(0.5) * mean(5 + axis);
                parts[0] += gradient * mean(5 + axis);
                parts[1 + axis] += gradient + gradient;
                SPHERMITE_UNROLL
                for (std::size_t part = 1; part < 4; ++part) {
                    parts[part] += slope(2 + axis, part) * offset + gradient * slope(5 + axis, part);
                }
            }
        }
        const Real radial = parts[1] * unit.x + parts[2] * unit.y + parts[3] * unit.z;
        return {parts[0],
                {parts[1] - radial * unit.x, parts[2] - radial * unit.y, parts[3] - radial * unit.z}};
    }
};

template <class Stored, int Components>
struct PointTexels {
    const Stored* data;
    int count;

    template <class Real>
    SPHERMITE_INLINE auto at(const Real& index) const noexcept {
        using L = Lanes<Real>;
        return L::template loadRow<Components>(
            data, L::offsets(index, splat<Real>(0), Components, std::uint32_t((count - 1) * Components)));
    }
};

template <int Components, class Stored, class Real>
SPHERMITE_INLINE Sample<Real> blendPoints(const Stored* data, int count,
                                          const Vec3<Real>& direction) noexcept {
    const PointTexels<Stored, Components> texels{data, count};
    SmoothSums<Components, PointTexels<Stored, Components>, Real> sums(texels, direction, count);
    forEachFibonacciNeighbour<3>({std::uint64_t(count)}, sums.unit, sums);
    return sums.result();
}

} // namespace detail

template <class Stored, class Real>
SPHERMITE_INLINE Sample<Real> sampleFibonacciGradients(const Stored* texels, int count,
                                                       const Vec3<Real>& direction) noexcept {
    return detail::blendPoints<4>(texels, count, direction);
}

template <class Stored, class Real>
SPHERMITE_INLINE Sample<Real> sampleFibonacciSmooth(const Stored* texels, int count,
                                                    const Vec3<Real>& direction) noexcept {
    return detail::blendPoints<1>(texels, count, direction);
}

/// A staircase has no gradient, so it gives that of the smooth filter. That costs nothing where it goes
/// unused.
template <class Stored, class Real>
SPHERMITE_INLINE Sample<Real> sampleFibonacciNearest(const Stored* texels, int count,
                                                     const Vec3<Real>& direction) noexcept {
    detail::NearestPoint<Real> nearest{detail::unitVector(direction)};
    detail::forEachFibonacciNeighbour<2>({std::uint64_t(count)}, nearest.unit, nearest);
    return {detail::PointTexels<Stored, 1>{texels, count}.at(nearest.closest.first)[0],
            sampleFibonacciSmooth(texels, count, direction).gradient};
}

/// Its resolution counts points, and its filters are `SmoothGradients`, `Smooth` and `Nearest`. Texel i is
/// point i, row by row in the least square that holds them all; each mip level fills its square. It stores
/// the whole sphere whatever the symmetry.
class Fibonacci {
public:
    using DefaultFilter = SmoothGradients;
    static constexpr std::string_view name = "fibonacci";
    static constexpr int maxResolution = 1 << 24;

    explicit Fibonacci(int resolution, Symmetry /*symmetry*/ = Symmetry::None) : count_(resolution) {
        if (resolution < 1 || resolution > maxResolution) {
            detail::fail("resolution ", resolution, " is not allowed for a Fibonacci map: use 1 to ",
                         maxResolution, " points");
        }
        side_ = int(std::ceil(std::sqrt(double(resolution))));
    }

    int resolution() const noexcept { return count_; }
    static Symmetry symmetry() noexcept { return Symmetry::None; }

    template <class Filter>
    TableShape shape() const noexcept {
        return {side_, side_, 1, Filter::components};
    }

    static int resolutionLikeCube(int cells) noexcept {
        return int(std::min(6.0 * cells * cells + 2, double(maxResolution)));
    }

    template <class Filter>
    int equivalentCubeResolution() const noexcept {
        return std::max(1, side_ * (Filter::components == 1 ? 1 : 2) / 5);
    }

    template <class Filter>
    std::optional<Fibonacci> coarser() const {
        return side_ >= 2 ? std::optional(Fibonacci(side_ / 2 * (side_ / 2))) : std::nullopt;
    }

    template <class Filter, class Stored, class Real>
        requires std::same_as<Filter, SmoothGradients> || std::same_as<Filter, Smooth> ||
                 std::same_as<Filter, Nearest>
    SPHERMITE_INLINE Sample<Real> sample(const Stored* texels, const Vec3<Real>& direction) const noexcept {
        if constexpr (std::same_as<Filter, Nearest>) {
            return sampleFibonacciNearest(texels, count_, direction);
        } else {
            return detail::blendPoints<Filter::components>(texels, count_, direction);
        }
    }

    bool operator==(const Fibonacci&) const = default;

private:
    int count_;
    int side_ = 0;
};

} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
