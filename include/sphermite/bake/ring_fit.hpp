// The table of a spline of any degree through one channel of data on rings.
#pragma once

#include <sphermite/bake/ring_data.hpp>
#include <sphermite/detail/finite.hpp>
#include <sphermite/detail/parallel.hpp>
#include <sphermite/map/lat_lon_batch.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

struct RingFit {
    int degree = 7;
    /// Whether the data are the east or the north component of a vector.
    bool isComponent = false;
    unsigned threads = 0;
};

struct RingTable {
    LatLonGrid grid;
    std::vector<double> numbers;
    double mean;
    std::array<bool, 2> poleVaries;
    /// Whether the nodes are the table's own, so that none can be missed.
    bool isOnNodes;

    /// `Degree` must be that of the fit.
    template <int Degree>
    LatLonTable<Spline<Degree>, double> view() const noexcept {
        return {numbers.data(), grid, 1, mean, poleVaries};
    }
};

/// `values` runs ring by ring, and has no voids.
SPHERMITE_HEAVY RingTable fitRings(std::span<const RingData::Ring> rings, std::span<const double> values,
                                   const RingFit& fit);

/// That of their table. Rings that are not evenly spaced, or not alike, get one that is twice as fine.
SPHERMITE_HEAVY LatLonGrid gridFor(std::span<const RingData::Ring> rings);

/// What a latitude in a float, or with five decimals, may be off by.
inline constexpr double latitudeRounding = 1e-5;

/// The fewest rows, up to twice the rings' own, on which all of them lie. It is 0 for uneven rings.
SPHERMITE_HEAVY int rowsThrough(std::span<const RingData::Ring> rings);

inline bool areAlike(std::span<const RingData::Ring> rings) noexcept {
    return std::all_of(rings.begin(), rings.end(), [&](const RingData::Ring& ring) {
        return ring.count == rings[0].count && ring.firstLongitude == rings[0].firstLongitude;
    });
}

/// Whether a ring's values differ by more than floats of this size are rounded.
inline bool variesAlong(std::span<const double> ring, double size) noexcept {
    return std::any_of(ring.begin(), ring.end(),
                       [&](double value) { return std::abs(value - ring[0]) > 3e-7 * size; });
}

/// The largest miss at the nodes, or 0 if that is only rounding.
template <int Degree>
double missAtNodes(const RingTable& table, std::span<const RingData::Ring> rings,
                   std::span<const double> values, unsigned threads) {
    const std::vector<std::size_t> starts = ringStarts(rings);
    std::vector<double> misses(table.isOnNodes ? 0 : rings.size());
    parallelFor(misses.size(), threads, [&](std::size_t index) {
        const RingData::Ring& ring = rings[index];
        std::vector<LatLonPoint<double>> points(ring.count);
        for (std::size_t node = 0; node < ring.count; ++node) {
            points[node] = {ring.latitude, ring.firstLongitude + 360 * double(node) / double(ring.count)};
        }
        std::vector<double> found(ring.count);
        sampleLatLonBatch(table.view<Degree>(), points.data(), found.data(), ring.count);
        for (std::size_t node = 0; node < ring.count; ++node) {
            misses[index] = std::max(misses[index], std::abs(found[node] - values[starts[index] + node]));
        }
    });
    const double miss = largestSize(misses);
    return miss > 0 && miss > 1e-11 * largestSize(values) ? miss : 0;
}

} // namespace sphermite::detail

#if defined(SPHERMITE_DEFINE_HEAVY)
#include <sphermite/bake/lat_lon_tables.hpp>
#include <sphermite/bake/through_rings.hpp>
#include <sphermite/detail/huge_pages.hpp>
#include <sphermite/detail/ring_transform.hpp>

namespace sphermite::detail {

SPHERMITE_HEAVY int rowsThrough(std::span<const RingData::Ring> rings) {
    const double step = (rings.front().latitude - rings.back().latitude) / double(rings.size() - 1);
    for (const double perStep : {1.0, 2.0}) {
        const double rows = std::max(std::round(180 * perStep / step), 2.0), cell = 180 / rows;
        if (rows <= 4 * double(rings.size()) &&
            std::all_of(rings.begin(), rings.end(), [&](const RingData::Ring& ring) {
                return std::abs(std::remainder(90 - ring.latitude, cell)) < latitudeRounding;
            })) {
            return int(rows);
        }
    }
    return 0;
}

SPHERMITE_HEAVY LatLonGrid gridFor(std::span<const RingData::Ring> rings) {
    const auto longest = int(longestRing(rings));
    LatLonGrid grid{rowsThrough(rings), areAlike(rings) && longest % 2 == 0 ? longest : 2 * longest,
                    rings[0].firstLongitude};
    if (grid.rows == 0) {
        double narrowest = 180;
        for (std::size_t i = 1; i < rings.size(); ++i) {
            narrowest = std::min(narrowest, rings[i - 1].latitude - rings[i].latitude);
        }
        grid.rows = int(std::clamp(360 / narrowest, 2 * double(rings.size()), 4 * double(rings.size())));
    }
    return grid;
}

/// A ring's own Fourier series, at the grid's columns. On n nodes a wave of m turns looks like one of n - m.
/// Smooth data have only the longer one. A spline of low degree shares the amplitude between the two, and so
/// does this for such a degree.
SPHERMITE_LAZY std::vector<double> onColumns(const RingData::Ring& ring, std::span<const double> values,
                                             const LatLonGrid& grid, int degree) {
    if (ring.count == std::size_t(grid.columns)) {
        return {values.begin(), values.end()};
    }
    const Spectrum own = ringSpectrum(values);
    Spectrum spectrum(degree < 7 ? ring.count : own.size());
    const double turn = (grid.firstLongitude - ring.firstLongitude) * std::numbers::pi / 180;
    for (std::size_t m = 0; m < spectrum.size(); ++m) {
        const std::size_t other = ring.count - m;
        const double share =
            degree < 7 || m == other ? 1 / (1 + std::pow(double(m) / double(other), degree + 1)) : 1;
        spectrum[m] = (m < own.size() ? own[m] : std::conj(own[other])) *
                      std::polar(share * grid.columns / double(ring.count), double(m) * turn);
    }
    std::vector<double> columns(std::size_t(grid.columns));
    ringFromSpectrum(spectrum, columns);
    return columns;
}

SPHERMITE_HEAVY RingTable fitRings(std::span<const RingData::Ring> rings, std::span<const double> values,
                                   const RingFit& fit) {
    const LatLonGrid grid = gridFor(rings);
    const std::vector<std::size_t> starts = ringStarts(rings);
    // Rings that were rounded onto rows are taken to lie on them.
    const bool isOnRows = rowsThrough(rings) > 0;
    RingRows rows{{}, std::vector<std::vector<double>>(rings.size()), fit.isComponent ? -1.0 : 1.0};
    for (const RingData::Ring& ring : rings) {
        const double place = (90 - ring.latitude) * grid.rows / 180;
        rows.places.push_back(isOnRows || 90 - std::abs(ring.latitude) < latitudeRounding ? std::round(place)
                                                                                          : place);
    }
    parallelFor(rings.size(), fit.threads, [&](std::size_t ring) {
        rows.values[ring] =
            onColumns(rings[ring], values.subspan(starts[ring], rings[ring].count), grid, fit.degree);
    });
    addPoles(rows, grid.rows, fit.degree);
    const double size = largestSize(values);
    RingTable table{grid,
                    largeVector<double>(grid.width(fit.degree) * grid.height(fit.degree)),
                    fit.isComponent ? 0 : meanOverSphere(rows, grid.rows),
                    {variesAlong(rows.values.front(), size), variesAlong(rows.values.back(), size)},
                    isOnRows && areAlike(rings)};
    const auto through =
        isOnRows ? nullptr : std::make_unique<const ThroughRings<>>(rows.places, grid.rows, fit.degree);
    fitSpline(std::move(rows), table.mean, grid, fit.degree, table.numbers.data(), fit.threads,
              through ? CircleCorrection(std::cref(*through)) : nullptr);
    return table;
}

} // namespace sphermite::detail
#endif

#include <sphermite/detail/restore_macros.inc>
