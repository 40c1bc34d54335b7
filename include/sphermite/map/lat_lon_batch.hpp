// Many lookups in a spline. The angles of a block of points are found side by side, and its texels are asked
// for from memory some lookups before they are weighed.
#pragma once

#include <sphermite/layout/lat_lon.hpp>
#include <sphermite/map/view.hpp>

#if defined(SPHERMITE_WIDE_TYPES)
#include <sphermite/detail/wide.hpp>
#endif

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

/// `Point` is a direction or a `LatLonPoint`, and `Result` the matching sample or a plain value.
template <int Degree, class Stored, class Point, class Result>
struct LatLonKernel {
    LatLonTable<Degree, Stored> table;
    const Point* points;
    Result* out;
    std::size_t count;

    template <std::size_t Bytes>
    SPHERMITE_INLINE void run() const noexcept {
        const bool prefetches =
            table.grid.width(Degree) * table.grid.height(Degree) * sizeof(Stored) > cachedBytes;
        for (std::size_t first = 0; first < count; first += blockSize) {
            const std::size_t size = std::min(blockSize, count - first);
            Block block;
            locate<Bytes>(points + first, size, block);
            std::array<typename LatLonTable<Degree, Stored>::Cell, blockSize> cells;
            for (std::size_t i = 0; i < size + lookAhead; ++i) {
                if (i < size) {
                    cells[i] = table.find(block.row[i], block.column[i], block.hemisphere[i]);
                    for (std::ptrdiff_t row = 0; row <= Degree && prefetches; ++row) {
                        prefetchRow(cells[i].corner + row * cells[i].rowStep);
                    }
                }
                if (i >= lookAhead) {
                    const std::size_t due = i - lookAhead;
                    store(table.template filter<Real, Bytes>(cells[due], block.hemisphere[due],
                                                             block.columnsPerRadian[due]),
                          block, due, out[first + due]);
                }
            }
        }
    }

private:
    static constexpr bool takesDirections = requires(Point point) { point.z; };
    using Real =
        std::conditional_t<sizeof(Point) / (takesDirections ? 3 : 2) < sizeof(double), float, double>;
    static constexpr std::size_t blockSize = 128, lookAhead = 6, cachedBytes = 512 << 10;

    struct Block {
        using Numbers = std::array<double, blockSize>;
        Numbers row, column, hemisphere, columnsPerRadian;
        Numbers cosLongitude, sinLongitude, cosLatitude, sinLatitude;
    };

    SPHERMITE_INLINE static void prefetchRow(const Stored* row) noexcept {
        constexpr std::size_t perLine = 64 / sizeof(Stored);
        SPHERMITE_UNROLL
        for (std::size_t tap = 0; tap < Degree + perLine; tap += perLine) {
            SPHERMITE_PREFETCH(row + std::min<std::size_t>(tap, Degree));
        }
    }

    template <std::size_t Bytes>
    SPHERMITE_INLINE void locate(const Point* given, std::size_t size, Block& block) const noexcept {
#if defined(SPHERMITE_WIDE_TYPES)
        using Angle = std::conditional_t<Bytes == 32, Wide<double, 32>, double>;
#else
        // It must depend on Bytes, or the branches for wide angles would be compiled too.
        using Angle = std::enable_if_t<(Bytes > 0), double>;
#endif
        constexpr std::size_t lanes = isWide<Angle> ? 4 : 1;
        for (std::size_t first = 0; first < size; first += lanes) {
            const auto gather = [&](Real Point::*member) SPHERMITE_INLINE_LAMBDA {
                const auto at = [&](std::size_t lane) SPHERMITE_INLINE_LAMBDA {
                    return double(given[std::min(first + lane, size - 1)].*member);
                };
                if constexpr (isWide<Angle>) {
                    return Angle(typename Angle::Vector{at(0), at(1), at(2), at(3)});
                } else {
                    return at(0);
                }
            };
            const auto keep = [&](const Angle& numbers, typename Block::Numbers& to) SPHERMITE_INLINE_LAMBDA {
                if constexpr (isWide<Angle>) {
                    Lanes<Angle>::store(numbers, &to[first]);
                } else {
                    to[first] = numbers;
                }
            };
            LatLonPosition<Angle> position;
            if constexpr (takesDirections) {
                LatLonAxes<Angle> axes;
                position = latLonPosition(
                    table.grid, Vec3<Angle>{gather(&Point::x), gather(&Point::y), gather(&Point::z)}, axes);
                keep(axes.cosLongitude, block.cosLongitude);
                keep(axes.sinLongitude, block.sinLongitude);
                keep(axes.cosLatitude, block.cosLatitude);
                keep(axes.sinLatitude, block.sinLatitude);
            } else {
                position = latLonPosition(table.grid, gather(&Point::latitude), gather(&Point::longitude));
            }
            keep(position.row, block.row);
            keep(position.column, block.column);
            keep(position.hemisphere, block.hemisphere);
            keep(position.columnsPerRadian, block.columnsPerRadian);
        }
    }

    SPHERMITE_INLINE static void store(const LatLonSample<double>& found, const Block& block, std::size_t i,
                                       Result& result) noexcept {
        if constexpr (std::is_floating_point_v<Result>) {
            result = Result(found.value);
        } else if constexpr (takesDirections) {
            result = inSpace<Real>(found, {block.cosLongitude[i], block.sinLongitude[i], block.cosLatitude[i],
                                           block.sinLatitude[i]});
        } else {
            result = {Real(found.value), Real(found.east), Real(found.north)};
        }
    }
};

/// The wait for memory bounds a large table, so AVX-512 would gain little, and the code for AVX2 serves it.
template <int Degree, class Stored, class Point, class Result>
void sampleLatLonBatch(const LatLonTable<Degree, Stored>& table, const Point* points, Result* out,
                       std::size_t count, [[maybe_unused]] SimdLevel level = simdLevel()) noexcept {
    const LatLonKernel<Degree, Stored, Point, Result> kernel{table, points, out, count};
#if defined(SPHERMITE_DISPATCH)
    if (level != SimdLevel::Baseline) {
        return runWithAvx2(kernel);
    }
#endif
    kernel.template run<16>();
}

/// `sampleBatch` finds this by the sampler's type.
template <class Filter, class Stored>
LatLonTable<Filter::degree, Stored> latLonTableOf(const MapView<LatLon, Filter, Stored>& view) noexcept {
    const int rows = view.layout().resolution();
    return {view.numbers().data(), {rows, 2 * rows}, view.encoding().scale, view.encoding().offset};
}

template <int Degree, class Stored>
const LatLonTable<Degree, Stored>& latLonTableOf(const LatLonTable<Degree, Stored>& table) noexcept {
    return table;
}

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
