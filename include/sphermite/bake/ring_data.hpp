// Data on the sphere as scientists hold them: on rings of latitude, each evenly spaced in longitude. Regular
// and Gaussian grids are such rings, and so is HEALPix.
#pragma once

#include <sphermite/detail/compiled.hpp>
#include <sphermite/detail/failure.hpp>
#include <sphermite/types.hpp>

#include <cmath>
#include <numbers>
#include <span>
#include <vector>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

struct RingData {
    /// In degrees. Its nodes run east from the first, all the way around.
    struct Ring {
        double latitude;
        double firstLongitude;
        std::size_t count;
    };

    /// From north to south.
    std::vector<Ring> rings;
    /// Channel by channel, and ring by ring.
    std::vector<double> values;
    std::size_t channels = 1;

    std::size_t nodeCount() const noexcept { return values.size() / channels; }
};

/// `values` runs channel by channel and row by row. The coordinates are in degrees and in any order. The
/// longitudes must be evenly spaced, to a tenth of a step. They may start anywhere, and may repeat a
/// meridian, of which the first counts. The latitudes need not be even, nor include the poles. Throws
/// std::invalid_argument for a grid that does not cover the globe.
SPHERMITE_HEAVY RingData latLonData(std::span<const double> values, std::span<const double> latitudes,
                                    std::span<const double> longitudes);

/// `values` holds each channel's pixels in turn, in ring order or nested. After K. Gorski and others,
/// "HEALPix: A Framework for High-Resolution Discretization and Fast Analysis of Data Distributed on the
/// Sphere", The Astrophysical Journal 622, 2005.
SPHERMITE_HEAVY RingData healpixData(std::span<const double> values, bool isNested = false,
                                     std::size_t channels = 1);

namespace detail {

/// So that a caller can tell a regional grid from a broken one.
class NotGlobal : public std::invalid_argument {
public:
    using std::invalid_argument::invalid_argument;
};

/// The count of its nodes.
inline std::size_t longestRing(std::span<const RingData::Ring> rings) noexcept {
    std::size_t longest = 0;
    for (const RingData::Ring& ring : rings) {
        longest = std::max(longest, ring.count);
    }
    return longest;
}

/// The angle between neighbouring nodes, along a meridian or the longest ring.
inline double spacingOf(std::span<const RingData::Ring> rings) noexcept {
    return std::numbers::pi / double(std::max(rings.size(), longestRing(rings) / 2));
}

/// The index of each ring's first node, and then the count of all nodes.
SPHERMITE_HEAVY std::vector<std::size_t> ringStarts(std::span<const RingData::Ring> rings);

/// How a grid's rows and columns make rings.
struct GridOrder {
    /// Indices: from north to south, and eastward with each meridian once.
    std::vector<std::size_t> rows, columns;
    std::vector<RingData::Ring> rings;
};

/// Throws as `latLonData` does, but the rows may stop short of the poles.
SPHERMITE_HEAVY GridOrder orderOfGrid(std::span<const double> latitudes, std::span<const double> longitudes);

/// Whether the outermost ring stands for its pole: it does from up to a step and a half away.
inline bool reachesPole(const RingData::Ring& outermost, const RingData::Ring& next) noexcept {
    const double step = outermost.latitude - next.latitude;
    return std::abs(std::copysign(90.0, step) - outermost.latitude) <= 1.51 * std::abs(step);
}

/// The rings of so many pixels. Throws as `healpixData` does.
SPHERMITE_HEAVY std::vector<RingData::Ring> healpixRings(std::size_t pixels, bool isNested);

/// The nested index of each pixel in ring order.
SPHERMITE_HEAVY std::vector<std::size_t> nestedIndices(std::span<const RingData::Ring> rings);

} // namespace detail
} // namespace sphermite

#if defined(SPHERMITE_DEFINE_HEAVY)
#include <sphermite/detail/finite.hpp>
#include <sphermite/detail/parallel.hpp>

#include <algorithm>
#include <numeric>

namespace sphermite::detail {

SPHERMITE_HEAVY std::vector<std::size_t> ringStarts(std::span<const RingData::Ring> rings) {
    std::vector<std::size_t> starts(1);
    for (const RingData::Ring& ring : rings) {
        starts.push_back(starts.back() + ring.count);
    }
    return starts;
}

/// The indices of the rows, from north to south.
SPHERMITE_LAZY std::vector<std::size_t> orderOfRows(std::span<const double> latitudes) {
    std::vector<std::size_t> order(latitudes.size());
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(),
              [&](std::size_t a, std::size_t b) { return latitudes[a] > latitudes[b]; });
    const double north = latitudes[order.front()], south = latitudes[order.back()];
    if (north > 90.001 || south < -90.001) {
        fail("its latitudes run from ", roundedText(south), " to ", roundedText(north),
             ", and must lie between -90 and 90 degrees");
    }
    std::vector<double> steps;
    for (std::size_t i = 1; i < order.size(); ++i) {
        steps.push_back(std::min(latitudes[order[i - 1]], 90.0) - std::max(latitudes[order[i]], -90.0));
        if (steps.back() < 1e-7) {
            fail("it has the latitude ", roundedText(latitudes[order[i]]), " twice");
        }
    }
    if (steps.empty()) {
        fail<NotGlobal>("is not global: it has only the latitude ", roundedText(north));
    }
    for (std::size_t i = 1; i + 1 < steps.size(); ++i) {
        if (steps[i] > 5 * std::max(steps[i - 1], steps[i + 1])) {
            fail<NotGlobal>("is not global: it has no latitude between ",
                            roundedText(latitudes[order[i + 1]]), " and ", roundedText(latitudes[order[i]]));
        }
    }
    return order;
}

struct ColumnOrder {
    /// Eastward, with each meridian once.
    std::vector<std::size_t> indices;
    double firstLongitude;
};

SPHERMITE_LAZY ColumnOrder orderOfColumns(std::span<const double> longitudes) {
    // A longitude may have been rounded by a tenth of a step, and a meridian that comes again a turn later
    // twice.
    const double slack = 0.25 * 360 / double(longitudes.size());
    const auto eastward = [&](std::size_t index) {
        const double east = longitudes[index] - longitudes[0];
        return east - 360 * std::floor((east + slack) / 360);
    };
    const auto isRepeat = [&](std::size_t a, std::size_t b) {
        return eastward(a) - eastward(b) <=
               (std::abs(longitudes[a] - longitudes[b]) > 180 ? slack : std::max(slack / 250, 5e-5));
    };
    std::vector<std::size_t> order(longitudes.size());
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(),
              [&](std::size_t a, std::size_t b) { return eastward(a) < eastward(b); });
    std::vector<std::size_t> distinct;
    for (const std::size_t index : order) {
        if (distinct.empty() || !isRepeat(index, distinct.back())) {
            distinct.push_back(index);
        }
        distinct.back() = std::min(distinct.back(), index);
    }
    const double step = 360 / double(distinct.size());
    // The drifts are from the places of even steps that start at the first longitude.
    double widestGap = 0, secondGap = 0, leastDrift = 0, mostDrift = 0;
    for (std::size_t i = 0; i < distinct.size(); ++i) {
        const double gap =
            (i + 1 < distinct.size() ? eastward(distinct[i + 1]) : 360) - eastward(distinct[i]);
        secondGap = std::max(secondGap, std::min(widestGap, gap));
        widestGap = std::max(widestGap, gap);
        leastDrift = std::min(leastDrift, eastward(distinct[i]) - double(i) * step);
        mostDrift = std::max(mostDrift, eastward(distinct[i]) - double(i) * step);
    }
    const auto [west, east] = std::minmax_element(longitudes.begin(), longitudes.end());
    if (distinct.size() < 3 || widestGap > 1.45 * secondGap) {
        fail<NotGlobal>("is not global: its longitudes run from ", roundedText(*west), " to ",
                        roundedText(*east), ", and leave a gap of ", roundedText(widestGap), " degrees");
    }
    const double spread = mostDrift - leastDrift;
    if (spread > 0.2 * step + 5e-5) {
        fail("its longitudes are not evenly spaced: one is ", roundedText(spread / 2),
             " degrees from its place");
    }
    // Most grids have a node or a cell's edge on the meridian 0. Rounding may hide that.
    const double first = longitudes[0] + (leastDrift + mostDrift) / 2,
                 usual = std::round(2 * first / step) * step / 2;
    return {std::move(distinct), std::abs(usual - first) <= spread ? usual : first};
}

SPHERMITE_HEAVY GridOrder orderOfGrid(std::span<const double> latitudes, std::span<const double> longitudes) {
    if (!allWithin(latitudes, 1e6) || !allWithin(longitudes, 1e6) || latitudes.empty() ||
        longitudes.empty()) {
        fail("a latitude or a longitude is missing, NaN, infinite or no angle");
    }
    ColumnOrder columns = orderOfColumns(longitudes);
    GridOrder order{orderOfRows(latitudes), std::move(columns.indices), {}};
    for (const std::size_t row : order.rows) {
        order.rings.push_back(
            {std::clamp(latitudes[row], -90.0, 90.0), columns.firstLongitude, order.columns.size()});
    }
    return order;
}

SPHERMITE_HEAVY std::vector<RingData::Ring> healpixRings(std::size_t pixels, bool isNested) {
    const auto side = std::size_t(std::lround(std::sqrt(double(pixels) / 12)));
    if (side == 0 || 12 * side * side != pixels || (isNested && !std::has_single_bit(side))) {
        fail("it has ", pixels, " pixels, and HEALPix has 12 NSIDE^2",
             isNested ? ", where nested order needs a power of 2 for NSIDE" : "");
    }
    std::vector<RingData::Ring> rings;
    for (std::size_t ring = 1; ring < 4 * side; ++ring) {
        const std::size_t fromPole = std::min(ring, 4 * side - ring), count = 4 * std::min(fromPole, side);
        const double share = double(fromPole) / double(side);
        const double latitude = fromPole < side ? std::numbers::pi / 2 - 2 * std::asin(share / std::sqrt(6.0))
                                                : std::asin((4 - 2 * share) / 3);
        const bool isShifted = fromPole < side || (fromPole - side) % 2 == 0;
        rings.push_back({(ring > 2 * side ? -180 : 180) / std::numbers::pi * latitude,
                         isShifted ? 180 / double(count) : 0, count});
    }
    return rings;
}

/// Each of the 12 faces has its pixels along a Z curve.
SPHERMITE_HEAVY std::vector<std::size_t> nestedIndices(std::span<const RingData::Ring> rings) {
    const auto side = std::int64_t(rings.size() + 1) / 4;
    const std::vector<std::size_t> starts = ringStarts(rings);
    std::vector<std::size_t> indices(starts.back());
    const auto evenBits = [](std::int64_t bits) {
        std::int64_t packed = 0;
        for (int bit = 0; bits != 0; ++bit, bits >>= 2) {
            packed |= (bits & 1) << bit;
        }
        return packed;
    };
    for (std::size_t nested = 0; nested < indices.size(); ++nested) {
        checkpointAt(nested);
        const std::int64_t face = std::int64_t(nested) / (side * side),
                           inFace = std::int64_t(nested) % (side * side);
        // From the face's southern corner, x runs north-east and y north-west.
        const std::int64_t x = evenBits(inFace), y = evenBits(inFace >> 1);
        const auto ring = std::size_t((face / 4 + 2) * side - x - y - 2);
        const auto count = std::int64_t(rings[ring].count);
        // In half pixels from the longitude 0. The equator's faces are centred on it, and the others 45
        // degrees east.
        const std::int64_t halves = (2 * (face % 4) + (face / 4 == 1 ? 0 : 1)) * (count / 4) + x - y;
        indices[starts[ring] + std::size_t((halves + 2 * count) / 2 % count)] = nested;
    }
    return indices;
}

} // namespace sphermite::detail

namespace sphermite {

SPHERMITE_HEAVY RingData latLonData(std::span<const double> values, std::span<const double> latitudes,
                                    std::span<const double> longitudes) {
    const std::size_t perChannel = latitudes.size() * longitudes.size();
    if (values.empty() || perChannel == 0 || values.size() % perChannel != 0) {
        detail::fail("it has ", values.size(), " values for ", latitudes.size(), " latitudes and ",
                     longitudes.size(), " longitudes");
    }
    const auto [rows, columns, rings] = detail::orderOfGrid(latitudes, longitudes);
    if (!detail::reachesPole(rings[0], rings[1]) ||
        !detail::reachesPole(rings.back(), rings[rings.size() - 2])) {
        detail::fail("is not global: its latitudes run from ", detail::roundedText(rings.back().latitude),
                     " to ", detail::roundedText(rings.front().latitude));
    }
    RingData data{rings, {}, values.size() / perChannel};
    data.values.reserve(data.channels * rows.size() * columns.size());
    for (std::size_t channel = 0; channel < data.channels; ++channel) {
        for (const std::size_t row : rows) {
            for (const std::size_t column : columns) {
                data.values.push_back(values[channel * perChannel + row * longitudes.size() + column]);
            }
        }
    }
    return data;
}

SPHERMITE_HEAVY RingData healpixData(std::span<const double> values, bool isNested, std::size_t channels) {
    if (channels == 0 || values.size() % channels != 0) {
        detail::fail("it has ", values.size(), " values for ", channels, " channels");
    }
    const std::size_t pixels = values.size() / channels;
    RingData data{detail::healpixRings(pixels, isNested), {values.begin(), values.end()}, channels};
    if (isNested) {
        const std::vector<std::size_t> nested = detail::nestedIndices(data.rings);
        for (std::size_t i = 0; i < values.size(); ++i) {
            detail::checkpointAt(i);
            data.values[i] = values[i - i % pixels + nested[i % pixels]];
        }
    }
    return data;
}

} // namespace sphermite
#endif

#include <sphermite/detail/restore_macros.inc>
