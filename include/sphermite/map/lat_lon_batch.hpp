// Many lookups in a spline, block by block. First the angles of a block's points are found side by side. Then
// its texels are asked for from memory, some lookups before they are weighed.
#pragma once

#include <sphermite/detail/wide_lanes.hpp>
#include <sphermite/layout/lat_lon.hpp>
#include <sphermite/map/view.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

struct LatLonBlock {
    static constexpr std::size_t capacity = 128;
    using Numbers = std::array<double, capacity>;

    std::size_t size;
    LatLonPosition<Numbers> positions;
    /// Only for directions.
    LatLonAxes<Numbers> axes;
    std::array<LatLonSample<double>, capacity> found;
};

template <class Angle, bool HasSlopes, class Point>
SPHERMITE_INLINE void locateAs(const LatLonGrid grid, const Point* points, LatLonBlock& block) noexcept {
    for (std::size_t first = 0; first < block.size; first += Angle::size) {
        const auto gather = [&](auto member) SPHERMITE_INLINE_LAMBDA {
            return Angle::fromLanes([&](std::size_t lane) SPHERMITE_INLINE_LAMBDA {
                return points[std::min(first + lane, block.size - 1)].*member;
            });
        };
        LatLonPosition<Angle> position;
        if constexpr (requires { points->z; }) {
            LatLonAxes<Angle> axes;
            position = latLonPosition(
                grid, Vec3<Angle>{gather(&Point::x), gather(&Point::y), gather(&Point::z)}, axes);
            if constexpr (HasSlopes) {
                axes.cosLongitude.store(&block.axes.cosLongitude[first]);
                axes.sinLongitude.store(&block.axes.sinLongitude[first]);
                axes.cosLatitude.store(&block.axes.cosLatitude[first]);
                axes.sinLatitude.store(&block.axes.sinLatitude[first]);
            }
        } else {
            position = latLonPosition(grid, gather(&Point::latitude), gather(&Point::longitude));
        }
        position.row.store(&block.positions.row[first]);
        position.column.store(&block.positions.column[first]);
        position.hemisphere.store(&block.positions.hemisphere[first]);
        (HasSlopes ? position.columnsPerRadian : 0.0).store(&block.positions.columnsPerRadian[first]);
    }
}

/// `Point` is a direction or a `LatLonPoint`.
template <bool HasSlopes, class Point>
void locateBlock(const LatLonGrid& grid, const Point* points, LatLonBlock& block, SimdLevel level) noexcept {
    runWidest([&](auto bytes)
                  SPHERMITE_INLINE_LAMBDA { locateAs<Wide<double, bytes>, HasSlopes>(grid, points, block); },
              level);
}

template <int Degree, class Stored>
SPHERMITE_INLINE void prefetchCell(const Stored* corner, std::ptrdiff_t rowStep) noexcept {
    constexpr std::size_t perLine = 64 / sizeof(Stored);
    for (std::ptrdiff_t row = 0; row <= Degree; ++row) {
        SPHERMITE_UNROLL
        for (std::size_t tap = 0; tap < Degree + perLine; tap += perLine) {
            SPHERMITE_PREFETCH(corner + row * rowStep + std::min<std::size_t>(tap, Degree));
        }
    }
}

template <class Real, bool HasSlopes, class Filter, class Stored>
void filterBlock(const LatLonTable<Filter, Stored>& table, LatLonBlock& block, SimdLevel level) noexcept {
    constexpr std::size_t lookAhead = 6, cachedBytes = 512 << 10;
    const bool prefetches =
        table.grid.width(table.degree) * table.grid.height(table.degree) * sizeof(Stored) > cachedBytes;
    // AVX-512 gains only where a row of texels fills two of its vectors.
    runWidest<(Filter::degree + 1) * sizeof(Stored) == 128 ? 64 : 32>(
        [&, table](auto bytes) SPHERMITE_INLINE_LAMBDA {
            const auto& at = block.positions;
            std::array<typename LatLonTable<Filter, Stored>::Cell, LatLonBlock::capacity> cells;
            for (std::size_t i = 0; i < block.size + lookAhead; ++i) {
                if (i < block.size) {
                    cells[i] = table.find(at.row[i], at.column[i], at.hemisphere[i]);
                    if (prefetches) {
                        prefetchCell<Filter::degree>(cells[i].corner, cells[i].rowStep);
                    }
                }
                if (const std::size_t due = i - lookAhead; i >= lookAhead) {
                    block.found[due] = table.template filter<Real, bytes, HasSlopes>(
                        cells[due], at.hemisphere[due], at.columnsPerRadian[due]);
                }
            }
        },
        level);
}

/// `Result` is the sample that goes with `Point`, or a plain value.
template <class Filter, class Stored, class Point, class Result>
void sampleLatLonBatch(const LatLonTable<Filter, Stored>& table, const Point* points, Result* out,
                       std::size_t count, SimdLevel level = simdLevel()) noexcept {
    constexpr bool takesDirections = requires { points->z; }, hasSlopes = !std::is_floating_point_v<Result>;
    using Real =
        std::conditional_t<sizeof(Point) / (takesDirections ? 3 : 2) < sizeof(double), float, double>;
    LatLonBlock block;
    for (std::size_t first = 0; first < count; first += block.size) {
        block.size = std::min(LatLonBlock::capacity, count - first);
        locateBlock<hasSlopes>(table.grid, points + first, block, level);
        filterBlock<Real, hasSlopes>(table, block, level);
        for (std::size_t i = 0; i < block.size; ++i) {
            const LatLonSample<double>& found = block.found[i];
            if constexpr (!hasSlopes) {
                out[first + i] = Result(found.value);
            } else if constexpr (takesDirections) {
                const auto& axes = block.axes;
                out[first + i] = inSpace<Real>(found, {axes.cosLongitude[i], axes.sinLongitude[i],
                                                       axes.cosLatitude[i], axes.sinLatitude[i]});
            } else {
                out[first + i] = {Real(found.value), Real(found.east), Real(found.north)};
            }
        }
    }
}

/// `sampleBatch` finds this by the sampler's type.
template <class Filter, class Stored>
LatLonTable<Filter, Stored> latLonTableOf(const MapView<LatLon, Filter, Stored>& view) noexcept {
    const int rows = view.layout().resolution();
    return {view.numbers().data(), {rows, 2 * rows}, view.encoding().scale, view.encoding().offset};
}

template <class Filter, class Stored>
const LatLonTable<Filter, Stored>& latLonTableOf(const LatLonTable<Filter, Stored>& table) noexcept {
    return table;
}

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
