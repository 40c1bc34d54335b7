// The table for accuracy: a B-spline on a grid of latitudes and longitudes. Twin:
// shaders/sphermite/layout/lat_lon.glsl.
//
// Follow a meridian over a pole, and it comes down on the other side, half a turn away. Seen so, a function
// on the sphere is periodic in both angles, and a spline of it has no edge and no seam.
#pragma once

#include <sphermite/detail/failure.hpp>
#include <sphermite/detail/fast_length.hpp>
#include <sphermite/filter/spline.hpp>
#include <sphermite/layout/lat_lon_chart.hpp>
#include <sphermite/layout/layout.hpp>

#include <limits>
#include <optional>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {
namespace detail {

/// A spline's numbers in someone else's memory, with value = offset + scale * stored.
template <class Filter, class Stored>
struct LatLonTable {
    static constexpr int degree = Filter::degree;

    const Stored* texels;
    LatLonGrid grid;
    double scale = 1, offset = 0;
    /// Whether the row on the north pole, and that on the south pole, varies with longitude.
    std::array<bool, 2> poleVaries{};

    struct Cell {
        /// The block of texels, whose rows run away from the nearer pole.
        const Stored* corner;
        std::ptrdiff_t rowStep;
        double s, t;
        bool isAtPole;
    };

    SPHERMITE_INLINE Cell find(double row, double column, double hemisphere) const noexcept {
        const double columns = grid.columns;
        column += columns * double(column < 0);
        if (!(column >= 0 && column <= columns)) [[unlikely]] {
            column -= columns * std::floor(column / columns);
        }
        // The integer bounds hold even where -ffast-math drops the NaN handling.
        const auto cellOf = [](double position, int count) SPHERMITE_INLINE_LAMBDA {
            return std::ptrdiff_t(
                std::min(std::uint32_t(int(Lanes<double>::floorWithin(position, 0, count - 1))),
                         std::uint32_t(count - 1)));
        };
        const std::ptrdiff_t x = cellOf(column, grid.columns), y = cellOf(row, grid.rows);
        const auto width = std::ptrdiff_t(grid.width(degree)), isSouth = std::ptrdiff_t(hemisphere < 0);
        const std::ptrdiff_t rowStep = (1 - 2 * isSouth) * width,
                             lastRow = std::ptrdiff_t(grid.height(degree)) - 1;
        return {texels + isSouth * lastRow * width + y * rowStep + x, rowStep, column - double(x),
                row - double(y), y == 0};
    }

    /// It computes in float only if both `Real` and `Stored` are no wider.
    template <class Real, std::size_t Bytes, bool HasSlopes = true>
    SPHERMITE_INLINE LatLonSample<double> filter(const Cell& cell, double hemisphere,
                                                 double columnsPerRadian) const noexcept {
        using Working = std::conditional_t<(sizeof(Stored) > sizeof(Real)), Stored, Real>;
        const bool isUnbounded = HasSlopes && cell.isAtPole && poleVaries[hemisphere < 0 ? 1 : 0];
        const PlaneSample<Working> found = SplineLanes<Filter, Working, Bytes>::template filter<HasSlopes>(
            cell.corner, cell.rowStep, Working(cell.s), Working(cell.t), cell.isAtPole && !isUnbounded);
        if (isUnbounded) [[unlikely]] {
            // The ring shrinks, and what varies along it does not. So the pole itself has no slope east.
            columnsPerRadian =
                cell.t > 0 ? columnsPerRadian / cell.t : std::numeric_limits<double>::quiet_NaN();
        }
        return {offset + scale * double(found.value), scale * columnsPerRadian * double(found.perX),
                -hemisphere * scale * (grid.rows / std::numbers::pi) * double(found.perY)};
    }

    template <class Real>
    Sample<Real> sample(const Vec3<Real>& direction) const noexcept {
        LatLonAxes<double> axes{};
        const LatLonSample<double> found = sampleAt<Real>(latLonPosition(grid, glm::dvec3(direction), axes));
        return inSpace<Real>(found, axes);
    }

    template <class Real>
    LatLonSample<Real> sample(const LatLonPoint<Real>& point) const noexcept {
        const LatLonSample<double> found =
            sampleAt<Real>(latLonPosition(grid, double(point.latitude), double(point.longitude)));
        return {Real(found.value), Real(found.east), Real(found.north)};
    }

private:
    template <class Real>
    LatLonSample<double> sampleAt(const LatLonPosition<double>& at) const noexcept {
        return filter<Real, 16>(find(at.row, at.column, at.hemisphere), at.hemisphere, at.columnsPerRadian);
    }
};

} // namespace detail

/// One lookup on raw texels: those of a `LatLon` of this many rows, with `Spline<Degree>`.
template <int Degree, class Stored, class Real>
Sample<Real> sampleLatLon(const Stored* texels, int rows, const Vec3<Real>& direction) noexcept {
    assert(texels != nullptr && rows >= 2);
    return detail::LatLonTable<Spline<Degree>, Stored>{texels, {rows, 2 * rows}}.sample(direction);
}

/// N cells from pole to pole, and 2 N around. With `Spline<P>` the table is 2 N + P numbers wide and N + P
/// high.
class LatLon {
public:
    using DefaultFilter = Spline<7>;
    static constexpr std::string_view name = "lat-lon";
    /// Keeps the table within the 65536 texels that a file may have along an edge.
    static constexpr int maxResolution = 32400;

    /// An even function is stored whole, as any other.
    explicit LatLon(int rows, Symmetry /*symmetry*/ = Symmetry::None) : rows_(rows) {
        if (rows < 2 || rows > maxResolution) {
            detail::fail("resolution ", rows, " is not allowed for lat-lon: use 2 to ", maxResolution,
                         " cells from pole to pole");
        }
    }

    int resolution() const noexcept { return rows_; }
    Symmetry symmetry() const noexcept { return Symmetry::None; }

    template <class Filter>
        requires requires { Filter::degree; }
    TableShape shape() const noexcept {
        return {2 * rows_ + Filter::degree, rows_ + Filter::degree, 1, 1};
    }

    /// A resolution with about as many numbers as a Hermite cube of this one, and whose rings transform fast.
    static int resolutionLikeCube(int cells) noexcept {
        return std::min(detail::fastRingLength(7 * cells) / 2, maxResolution);
    }

    /// The resolution of a Hermite `Cube` that holds as much detail.
    template <class Filter>
    int equivalentCubeResolution() const noexcept {
        return (rows_ + 2) / 3;
    }

    /// It has no mips.
    template <class Filter>
    std::optional<LatLon> coarser() const {
        return std::nullopt;
    }

    /// For a direction or a `LatLonPoint`.
    template <class Filter, class Stored, class Point>
    auto sample(const Stored* texels, const Point& point) const noexcept {
        return detail::LatLonTable<Filter, Stored>{texels, {rows_, 2 * rows_}}.sample(point);
    }

    bool operator==(const LatLon&) const = default;

private:
    int rows_;
};

namespace detail {
template <class Filter>
inline constexpr Abilities abilitiesOf<LatLon, Filter>{.order = Filter::degree + 1,
                                                       .hasMips = false,
                                                       .holdsDoubles = true,
                                                       .keepsMeanApart = true,
                                                       .holdsRings = true,
                                                       .bakeBytes = 12};
} // namespace detail

} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
