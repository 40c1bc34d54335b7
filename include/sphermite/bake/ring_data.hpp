// Data on the sphere as scientists hold them: on rings of latitude, each evenly spaced in longitude. Regular
// and Gaussian grids are such rings, and so is HEALPix.
#pragma once

#include <sphermite/detail/compiled.hpp>
#include <sphermite/detail/failure.hpp>
#include <sphermite/types.hpp>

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
/// longitudes must be evenly spaced, may start anywhere, and may repeat a meridian, of which the first
/// counts. The latitudes need not be even, nor include the poles. Throws std::invalid_argument for a grid
/// that does not cover the globe.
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

} // namespace detail
} // namespace sphermite

#if defined(SPHERMITE_DEFINE_HEAVY)
#include <sphermite/detail/finite.hpp>
#include <sphermite/detail/parallel.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

namespace sphermite::detail {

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
    if (steps.empty() || 90 - north > 1.51 * steps.front() || 90 + south > 1.51 * steps.back()) {
        fail<NotGlobal>("is not global: its latitudes run from ", roundedText(south), " to ",
                        roundedText(north));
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
    // A thousandth of a step tells a repeated meridian from its neighbours, whatever rounding it has had.
    const double slack = std::max(0.36 / double(longitudes.size()), 5e-5);
    const auto eastward = [&](std::size_t index) {
        const double east = longitudes[index] - longitudes[0];
        return east - 360 * std::floor((east + slack) / 360);
    };
    std::vector<std::size_t> order(longitudes.size());
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(),
              [&](std::size_t a, std::size_t b) { return eastward(a) < eastward(b); });
    std::vector<std::size_t> distinct;
    for (const std::size_t index : order) {
        if (distinct.empty() || eastward(index) - eastward(distinct.back()) > slack) {
            distinct.push_back(index);
        }
        distinct.back() = std::min(distinct.back(), index);
    }
    const double step = 360 / double(distinct.size());
    double widestGap = 0, narrowestGap = 360, drift = 0;
    for (std::size_t i = 0; i < distinct.size(); ++i) {
        const double gap =
            (i + 1 < distinct.size() ? eastward(distinct[i + 1]) : 360) - eastward(distinct[i]);
        widestGap = std::max(widestGap, gap);
        narrowestGap = std::min(narrowestGap, gap);
        drift = std::max(drift, std::abs(eastward(distinct[i]) - double(i) * step));
    }
    const auto [west, east] = std::minmax_element(longitudes.begin(), longitudes.end());
    if (distinct.size() < 3 || widestGap > 1.9 * narrowestGap) {
        fail<NotGlobal>("is not global: its longitudes run from ", roundedText(*west), " to ",
                        roundedText(*east), ", and leave a gap of ", roundedText(widestGap), " degrees");
    }
    if (drift > 0.02 * step + 5e-5) {
        fail("its longitudes are not evenly spaced: one is ", roundedText(drift), " degrees from its place");
    }
    return {std::move(distinct), longitudes[0]};
}

/// The nested index of each pixel in ring order. Each of the 12 faces has its pixels along a Z curve.
SPHERMITE_LAZY std::vector<std::size_t> nestedIndices(std::span<const RingData::Ring> rings,
                                                      std::int64_t side) {
    std::vector<std::size_t> starts(1), indices(std::size_t(12 * side * side));
    for (const RingData::Ring& ring : rings) {
        starts.push_back(starts.back() + ring.count);
    }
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
    if (!detail::allWithin(latitudes, 1e6) || !detail::allWithin(longitudes, 1e6)) {
        detail::fail("a latitude or a longitude is NaN, infinite or no angle");
    }
    const std::vector<std::size_t> rows = detail::orderOfRows(latitudes);
    const detail::ColumnOrder columns = detail::orderOfColumns(longitudes);
    RingData data{{}, {}, values.size() / perChannel};
    for (const std::size_t row : rows) {
        data.rings.push_back(
            {std::clamp(latitudes[row], -90.0, 90.0), columns.firstLongitude, columns.indices.size()});
    }
    data.values.reserve(data.channels * rows.size() * columns.indices.size());
    for (std::size_t channel = 0; channel < data.channels; ++channel) {
        for (const std::size_t row : rows) {
            for (const std::size_t column : columns.indices) {
                data.values.push_back(values[channel * perChannel + row * longitudes.size() + column]);
            }
        }
    }
    return data;
}

SPHERMITE_HEAVY RingData healpixData(std::span<const double> values, bool isNested, std::size_t channels) {
    const std::size_t pixels = values.size() / std::max<std::size_t>(channels, 1);
    const auto side = std::size_t(std::lround(std::sqrt(double(pixels) / 12)));
    if (side == 0 || 12 * side * side * channels != values.size() ||
        (isNested && !std::has_single_bit(side))) {
        detail::fail("it has ", pixels, " pixels, and HEALPix has 12 NSIDE^2",
                     isNested ? ", where nested order needs a power of 2 for NSIDE" : "");
    }
    RingData data{{}, {values.begin(), values.end()}, channels};
    for (std::size_t ring = 1; ring < 4 * side; ++ring) {
        const std::size_t fromPole = std::min(ring, 4 * side - ring), count = 4 * std::min(fromPole, side);
        const double share = double(fromPole) / double(side);
        const double latitude = fromPole < side ? std::numbers::pi / 2 - 2 * std::asin(share / std::sqrt(6.0))
                                                : std::asin((4 - 2 * share) / 3);
        const bool isShifted = fromPole < side || (fromPole - side) % 2 == 0;
        data.rings.push_back({(ring > 2 * side ? -180 : 180) / std::numbers::pi * latitude,
                              isShifted ? 180 / double(count) : 0, count});
    }
    if (isNested) {
        const std::vector<std::size_t> nested = detail::nestedIndices(data.rings, std::int64_t(side));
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
