// Texels on the faces of a cube. Twin: shaders/sphermite/layout/cube_grid.glsl.
#pragma once

#include <sphermite/detail/failure.hpp>
#include <sphermite/filter/plane.hpp>
#include <sphermite/layout/cube_chart.hpp>
#include <sphermite/layout/cube_quads.hpp>
#include <sphermite/layout/layout.hpp>

#include <optional>
#include <string>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

/// Texels 2 / resolution apart in u and v, centred on each face. `side` alone decides whether they sit on the
/// cells' corners or centres, and how far they reach past the edge.
struct CubeGrid {
    int resolution; ///< Cells along a face's edge.
    int side;       ///< Texels along a layer's edge.
    int faces;      ///< Layers: 6, or 3 for an even function.

    std::size_t texelCount() const noexcept {
        return std::size_t(faces) * std::size_t(side) * std::size_t(side);
    }

    /// The u of a texel position x, or the v of a y.
    double coordinate(double texel) const noexcept { return (2 * texel - (side - 1)) / resolution; }

    bool operator==(const CubeGrid&) const = default;
};

/// Textures halve their stored size at each mip level, so the resolution follows from that.
constexpr CubeGrid mipGrid(const CubeGrid& grid, int level) noexcept {
    assert(level >= 0 && level < 31);
    const int side = grid.side >> level;
    return {side - (grid.side - grid.resolution), side, grid.faces};
}

/// Where a point of the cube lies among the texels.
template <class Real>
SPHERMITE_INLINE PlanePoint<Real> cubePosition(const CubeGrid& grid, const CubePoint<Real>& point) noexcept {
    using Scalar = typename detail::Lanes<Real>::Scalar;
    const Real scale(Scalar(grid.resolution) / 2);
    const Real middle(Scalar(grid.side - 1) / 2);
    const Real halfSkip(Scalar(grid.faces - 3) / 2);
    return {point.axis + (halfSkip - halfSkip * point.sign), point.u * scale + middle,
            point.v * scale + middle};
}

/// Turns a filter's result at `cubePosition(grid, point)` into a sample on the sphere.
template <class Real>
SPHERMITE_INLINE Sample<Real> cubeSample(const CubeGrid& grid, const CubePoint<Real>& point,
                                         const PlaneSample<Real>& filtered) noexcept {
    using Scalar = typename detail::Lanes<Real>::Scalar;
    const Real scale(Scalar(grid.resolution) / 2);
    return {filtered.value, cubeGradient(point, filtered.perX * scale, filtered.perY * scale)};
}

namespace detail {

template <PlaneFilter Filter, class Stored, class Real>
SPHERMITE_INLINE Sample<Real> sampleCubeGenerically(const Stored* texels, const CubeGrid& grid,
                                                    const Vec3<Real>& direction) noexcept {
    const CubePoint<Real> point = cubeChart(direction);
    const TexelReader<Stored, Filter::components> reader{texels, grid.side, grid.faces};
    return cubeSample(grid, point, Filter::filter(reader, cubePosition(grid, point)));
}

} // namespace detail

/// One lookup from start to end. `texels` holds grid.texelCount() texels in the storage of `Filter`.
template <PlaneFilter Filter, class Stored, class Real>
SPHERMITE_INLINE Sample<Real> sampleCube(const Stored* texels, const CubeGrid& grid,
                                         const Vec3<Real>& direction) noexcept {
    assert(texels != nullptr && grid.resolution >= 1 && grid.side > grid.resolution &&
           (grid.faces == 3 || grid.faces == 6));
    if constexpr (std::is_same_v<Real, float> && detail::HasQuads<Filter, Stored>) {
        return detail::sampleCubeInQuads<Filter>(texels, grid.resolution, grid.side, grid.faces, direction);
    }
    return detail::sampleCubeGenerically<Filter>(texels, grid, direction);
}

namespace detail {

/// What `Cube` and `PaddedCube` share. `Derived::side(resolution, gutter)` is all that they differ in.
template <class Derived>
class CubeLayout {
public:
    /// Keeps every offset into a Hermite table below 2^31.
    static constexpr int maxResolution = 8192;

    explicit CubeLayout(int resolution, Symmetry symmetry = Symmetry::None)
        : resolution_(resolution), symmetry_(symmetry) {
        if (resolution < 1 || resolution > maxResolution) {
            fail("resolution ", resolution, " is not allowed for a ", Derived::name, ": use 1 to ",
                 maxResolution, " cells along a face's edge");
        }
    }

    int resolution() const noexcept { return resolution_; }
    Symmetry symmetry() const noexcept { return symmetry_; }

    template <PlaneFilter Filter>
    CubeGrid grid() const noexcept {
        return {resolution_, Derived::side(resolution_, Filter::gutter), symmetry_ == Symmetry::Even ? 3 : 6};
    }

    template <PlaneFilter Filter>
    TableShape shape() const noexcept {
        const CubeGrid texels = grid<Filter>();
        return {texels.side, texels.side, texels.faces, Filter::components};
    }

    /// A resolution with about as many texels as a cube of this one.
    static int resolutionLikeCube(int cells) noexcept { return cells; }

    /// The resolution of a Hermite `Cube` that holds as much detail.
    template <PlaneFilter Filter>
    int equivalentCubeResolution() const noexcept {
        return Filter::components == 1 ? (resolution_ + 1) / 2 : resolution_;
    }

    /// The next mip level, if there is one.
    template <PlaneFilter Filter>
    std::optional<Derived> coarser() const {
        const int cells = mipGrid(grid<Filter>(), 1).resolution;
        return cells >= 1 ? std::optional(Derived(cells, symmetry_)) : std::nullopt;
    }

    template <PlaneFilter Filter, class Stored, class Real>
    SPHERMITE_INLINE Sample<Real> sample(const Stored* texels, const Vec3<Real>& direction) const noexcept {
        return sampleCube<Filter>(texels, grid<Filter>(), direction);
    }

    bool operator==(const CubeLayout&) const = default;

private:
    int resolution_;
    Symmetry symmetry_;
};

} // namespace detail
} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
