// A `LatLon` map of any degree and number type, for code that is compiled once.
#pragma once

#include <sphermite/layout/lat_lon.hpp>
#include <sphermite/map/map.hpp>

#include <functional>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

struct SplineRows {
    int rows, degree;
    /// Adds a weighted row of texels, decoded but for the offset.
    std::function<void(std::size_t channel, std::size_t row, double weight, std::span<double> sums)> addRow;
    std::vector<double> offsets;
};

/// It refers to `map`.
template <class Filter, class Stored>
SplineRows splineRowsOf(const Map<LatLon, Filter, Stored>& map) {
    const auto addRow = [&map](std::size_t channel, std::size_t row, double weight, std::span<double> sums) {
        const Stored* texels = &map.view(channel).numbers()[row * sums.size()];
        const double factor = weight * map.encodings()[channel].scale;
        for (std::size_t x = 0; x < sums.size(); ++x) {
            sums[x] += factor * double(texels[x]);
        }
    };
    SplineRows rows{map.layout().resolution(), Filter::degree, addRow, std::vector<double>(map.channels())};
    std::ranges::transform(map.encodings(), rows.offsets.begin(), &Encoding::offset);
    return rows;
}

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
