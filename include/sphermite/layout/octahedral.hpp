// One square of texels for the whole sphere. Twin: shaders/sphermite/layout/octahedral.glsl.
//
// On the octahedron |x| + |y| + |z| = N / 2, the nodes are the points with whole coordinates, and they cut
// each of its faces into equal triangles. Unfolded, that is the (N + 1)^2 grid with the "starburst"
// diagonals, which follow every fold. A gradient in 3D serves all the faces that meet at a node, so folds
// need no care.
#pragma once

#include <sphermite/detail/failure.hpp>
#include <sphermite/filter/bilinear.hpp>
#include <sphermite/filter/cubic_triangle.hpp>
#include <sphermite/layout/layout.hpp>
#include <sphermite/layout/octahedral_chart.hpp>

#include <optional>
#include <string>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

struct OctahedralGrid {
    int resolution;
    /// Texels along an edge: N + 1, or N + 2 for the padded form. A mip level may have a spare row and
    /// column.
    int side;
};

/// Textures halve their size at each mip level. `padded` is for `sampleOctahedralBilinear`.
constexpr OctahedralGrid octahedralMipGrid(const OctahedralGrid& grid, int level, bool padded) noexcept {
    const int side = grid.side >> level;
    return {(side - (padded ? 2 : 1)) / 2 * 2, side};
}

namespace detail {

/// A direction on the octahedron's lattice, in the octant of its signs.
template <class Real>
struct OctantPoint {
    Vec3<Real> signs;
    /// |x| and |y| on the octahedron, in steps of the lattice.
    Real a, b;
    /// Lattice steps per unit of length there.
    Real stretch;
    Real half;

    SPHERMITE_INLINE OctantPoint(const Vec3<Real>& d, int resolution) noexcept
        : signs(signOf(d.x), signOf(d.y), signOf(d.z)), half(splat<Real>(resolution / 2)) {
        using L = Lanes<Real>;
        const Real size = L::abs(d.x) + L::abs(d.y) + L::abs(d.z);
        a = L::abs(d.x) / size * half;
        b = L::abs(d.y) / size * half;
        const Real c = half - a - b;
        stretch = L::sqrt(a * a + b * b + c * c);
    }

    /// The place on the square of the lattice point (i, j) in this octant, in steps from the square's corner.
    SPHERMITE_INLINE Vec2<Real> place(const Real& i, const Real& j) const noexcept {
        const auto below = signs.z < splat<Real>(0);
        return {half + signs.x * Lanes<Real>::select(below, half - j, i),
                half + signs.y * Lanes<Real>::select(below, half - i, j)};
    }

    /// The chain rule through a = half |x| / (|x| + |y| + |z|), and b alike.
    SPHERMITE_INLINE Vec3<Real> gradient(const Real& perA, const Real& perB) const noexcept {
        const Real common = (a * perA + b * perB) / half;
        return {signs.x * stretch * (perA - common), signs.y * stretch * (perB - common),
                -signs.z * stretch * common};
    }
};

/// The triangle around a point: corner 0, and the way, 1 or -1, that a and b run to corners 1 and 2.
template <class Real>
struct LatticeTriangle {
    Real i, j, way;

    SPHERMITE_INLINE LatticeTriangle(const OctantPoint<Real>& point, int resolution) noexcept {
        using L = Lanes<Real>;
        const Real one = splat<Real>(1);
        i = L::floorWithin(point.a, 0, resolution / 2 - 1);
        j = L::min(L::floorWithin(point.b, 0, resolution / 2 - 1), point.half - one - i);
        // On the equator, rounding must not choose the triangle beyond it.
        const Real flipped =
            L::select(L::min((point.a - i) + (point.b - j), point.half - i - j) > one, one, splat<Real>(0));
        i += flipped;
        j += flipped;
        way = one - flipped - flipped;
    }

    SPHERMITE_INLINE Vec2<Real> corner(const OctantPoint<Real>& point, std::size_t index) const noexcept {
        return point.place(index == 1 ? i + way : i, index == 2 ? j + way : j);
    }
};

template <int Components, class Texels, class Real>
SPHERMITE_INLINE Sample<Real> sampleTriangle(const Texels& texels, int resolution,
                                             const Vec3<Real>& direction) noexcept {
    const OctantPoint<Real> point(direction, resolution);
    const LatticeTriangle<Real> triangle(point, resolution);
    TriangleCorners<Real> corners;
    SPHERMITE_UNROLL
    for (std::size_t index = 0; index < 3; ++index) {
        const Vec2<Real> place = triangle.corner(point, index);
        const auto [texel] = texels.template block<1, 1>(splat<Real>(0), place.x, place.y);
        corners[index].value = texel[0];
        if constexpr (Components == 4) {
            corners[index].perX = triangle.way * (point.signs.x * texel[1] - point.signs.z * texel[3]);
            corners[index].perY = triangle.way * (point.signs.y * texel[2] - point.signs.z * texel[3]);
        }
    }
    const Real s = triangle.way * (point.a - triangle.i);
    const Real t = triangle.way * (point.b - triangle.j);
    PlaneSample<Real> result{corners[0].value, corners[1].value - corners[0].value,
                             corners[2].value - corners[0].value};
    if constexpr (Components == 4) {
        result = cubicTriangle(corners, s, t);
    } else {
        result.value += s * result.perX + t * result.perY;
    }
    return {result.value, point.gradient(triangle.way * result.perX, triangle.way * result.perY)};
}

} // namespace detail

template <class Stored, class Real>
SPHERMITE_INLINE Sample<Real> sampleCubicTriangle(const Stored* texels, const OctahedralGrid& grid,
                                                  const Vec3<Real>& direction) noexcept {
    return detail::sampleTriangle<4>(TexelReader<Stored, 4>{texels, grid.side, 1}, grid.resolution,
                                     direction);
}

template <class Stored, class Real>
SPHERMITE_INLINE Sample<Real> sampleBarycentric(const Stored* texels, const OctahedralGrid& grid,
                                                const Vec3<Real>& direction) noexcept {
    return detail::sampleTriangle<1>(TexelReader<Stored, 1>{texels, grid.side, 1}, grid.resolution,
                                     direction);
}

/// The padded form: texels on the cells' centres, in a ring that mirrors the border. One hardware fetch gives
/// its value.
template <class Stored, class Real>
SPHERMITE_INLINE Sample<Real> sampleOctahedralBilinear(const Stored* texels, const OctahedralGrid& grid,
                                                       const Vec3<Real>& direction) noexcept {
    using L = detail::Lanes<Real>;
    const detail::OctantPoint<Real> point(direction, grid.resolution);
    const Vec2<Real> place = point.place(point.a, point.b);
    const Real half = detail::splat<Real>(0.5);
    const auto [value, perX, perY] =
        bilinearFilter(TexelReader<Stored, 1>{texels, grid.side, 1},
                       PlanePoint<Real>{detail::splat<Real>(0), place.x + half, place.y + half});
    const auto below = point.signs.z < detail::splat<Real>(0);
    const Real outX = point.signs.x * perX;
    const Real outY = point.signs.y * perY;
    return {value, point.gradient(L::select(below, -outY, outX), L::select(below, -outX, outY))};
}

/// Its filters are `CubicTriangle`, `Barycentric` and `Bilinear`. All are continuous in value, and none in
/// gradient. It stores the whole sphere whatever the symmetry.
class Octahedral {
public:
    using DefaultFilter = CubicTriangle;
    static constexpr std::string_view name = "octahedral";
    static constexpr int maxResolution = 16382;

    explicit Octahedral(int resolution, Symmetry /*symmetry*/ = Symmetry::None) : resolution_(resolution) {
        if (resolution < 2 || resolution > maxResolution || resolution % 2 != 0) {
            detail::fail("resolution ", resolution,
                         " is not allowed for an octahedral map: use an even number from 2 to ",
                         maxResolution,
                         ". With an odd one, the folds along the square's axes would cut through cells");
        }
    }

    int resolution() const noexcept { return resolution_; }
    static Symmetry symmetry() noexcept { return Symmetry::None; }

    template <class Filter>
    OctahedralGrid grid() const noexcept {
        return {resolution_, resolution_ + (isPadded<Filter> ? 2 : 1) + spare_};
    }

    template <class Filter>
    TableShape shape() const noexcept {
        return {grid<Filter>().side, grid<Filter>().side, 1, Filter::components};
    }

    static int resolutionLikeCube(int cells) noexcept {
        return std::min((5 * cells + 3) / 4 * 2, maxResolution);
    }

    template <class Filter>
    int equivalentCubeResolution() const noexcept {
        return std::max(1, resolution_ * (Filter::components == 1 ? 1 : 2) / 5);
    }

    template <class Filter>
    std::optional<Octahedral> coarser() const {
        const OctahedralGrid half = octahedralMipGrid(grid<Filter>(), 1, isPadded<Filter>);
        if (half.resolution < 2) {
            return std::nullopt;
        }
        Octahedral layout(half.resolution);
        layout.spare_ = half.side - layout.grid<Filter>().side;
        return layout;
    }

    template <class Filter, class Stored, class Real>
        requires std::same_as<Filter, CubicTriangle> || std::same_as<Filter, Barycentric> ||
                 std::same_as<Filter, Bilinear>
    SPHERMITE_INLINE Sample<Real> sample(const Stored* texels, const Vec3<Real>& direction) const noexcept {
        if constexpr (isPadded<Filter>) {
            return sampleOctahedralBilinear(texels, grid<Filter>(), direction);
        } else {
            return detail::sampleTriangle<Filter::components>(
                TexelReader<Stored, Filter::components>{texels, grid<Filter>().side, 1}, resolution_,
                direction);
        }
    }

    bool operator==(const Octahedral&) const = default;

private:
    template <class Filter>
    static constexpr bool isPadded = std::same_as<Filter, Bilinear>;

    int resolution_;
    int spare_ = 0;
};

} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
