// A smooth function through data on rings.
#pragma once

#include <sphermite/bake/ring_data.hpp>
#include <sphermite/bake/source.hpp>
#include <sphermite/map/lat_lon_batch.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

/// A spline of degree 7 in doubles. Where the rings are evenly spaced and alike, it passes through every
/// node. Other rings are brought onto a grid twice as fine, and `error` says how far that moves them.
class RingSpline {
public:
    /// Throws std::invalid_argument if a value is NaN or infinite. 0 threads means all cores.
    SPHERMITE_HEAVY explicit RingSpline(const RingData& data, unsigned threads = 0);

    std::size_t channels() const noexcept { return means_.size(); }
    /// The largest miss at the data's nodes. It is 0 where the spline passes through them, to rounding.
    double error() const noexcept { return error_; }

    /// One channel, which must exist, for `sampleBatch`.
    auto view(std::size_t channel = 0) const& noexcept {
        assert(channel < channels());
        return detail::LatLonTable<Spline<degree>, double>{
            &numbers_[channel * (numbers_.size() / channels())], grid_, 1, means_[channel]};
    }
    void view(std::size_t channel = 0) const&& = delete;

    /// For a direction or a `LatLonPoint`.
    template <class Point>
    auto sample(const Point& point, std::size_t channel = 0) const noexcept {
        return view(channel).sample(point);
    }

    /// The source refers to `spline`, which must outlive it.
    template <std::same_as<RingSpline> Spline>
    friend Source makeSource(const Spline& spline);

private:
    static constexpr int degree = 7;

    detail::LatLonGrid grid_{};
    std::vector<double> numbers_;
    std::vector<double> means_;
    double error_ = 0;
    double spacing_ = 0;
};

template <std::same_as<RingSpline> Spline>
Source makeSource(const Spline& spline) {
    Source source{.channels = spline.channels(),
                  .threadSafe = true,
                  .prefersFit = true,
                  .sampleSpacing = spline.spacing_};
    source.values = detail::channelByChannel(
        spline.channels(),
        [&spline](std::size_t channel, std::span<const glm::dvec3> directions, double* out) {
            detail::sampleLatLonBatch(spline.view(channel), directions.data(), out, directions.size());
        });
    return source;
}

namespace detail {

/// The fewest rows, up to twice the rings' own, on which all of them lie. It is 0 for uneven rings.
SPHERMITE_HEAVY int rowsThrough(std::span<const RingData::Ring> rings);

} // namespace detail
} // namespace sphermite

#if defined(SPHERMITE_DEFINE_HEAVY)
#include <sphermite/bake/lat_lon_tables.hpp>
#include <sphermite/bake/sh_table.hpp>
#include <sphermite/bake/spline_fit.hpp>
#include <sphermite/detail/huge_pages.hpp>
#include <sphermite/detail/ring_transform.hpp>

namespace sphermite::detail {

/// What a latitude in a float, or with five decimals, may be off by.
inline constexpr double latitudeRounding = 1e-5;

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

SPHERMITE_LAZY void requireWhole(const RingData& data) {
    std::size_t nodes = 0;
    double above = 91;
    for (const RingData::Ring& ring : data.rings) {
        if (!isWithin(ring.latitude, 90) || !isFinite(ring.firstLongitude) ||
            ring.latitude >= std::exchange(above, ring.latitude) || ring.count == 0) {
            fail("rings must run from north to south, each with at least one node");
        }
        nodes += ring.count;
    }
    if (data.rings.size() < 2 || data.channels == 0 || nodes * data.channels != data.values.size()) {
        fail("data need at least two rings, and a value for each node of each channel");
    }
    if (!allWithin<double>(data.values, double(std::numeric_limits<float>::max()))) {
        fail("a value is NaN, infinite or beyond the range of float");
    }
}

inline bool areAlike(std::span<const RingData::Ring> rings) noexcept {
    return std::all_of(rings.begin(), rings.end(), [&](const RingData::Ring& ring) {
        return ring.count == rings[0].count && ring.firstLongitude == rings[0].firstLongitude;
    });
}

SPHERMITE_LAZY LatLonGrid gridFor(std::span<const RingData::Ring> rings) {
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

/// A ring's own Fourier series, at the grid's columns.
SPHERMITE_LAZY std::vector<double> onColumns(const RingData::Ring& ring, std::span<const double> values,
                                             const LatLonGrid& grid) {
    if (ring.count == std::size_t(grid.columns)) {
        return {values.begin(), values.end()};
    }
    Spectrum spectrum = ringSpectrum(values);
    const double turn = (grid.firstLongitude - ring.firstLongitude) * std::numbers::pi / 180;
    for (std::size_t m = 0; m < spectrum.size(); ++m) {
        // The shortest wave of an even ring stands for two, which run opposite ways.
        spectrum[m] *=
            std::polar(grid.columns / double(ring.count) / (2 * m == ring.count ? 2 : 1), double(m) * turn);
    }
    std::vector<double> columns(std::size_t(grid.columns));
    ringFromSpectrum(spectrum, columns);
    return columns;
}

} // namespace sphermite::detail

namespace sphermite {

SPHERMITE_HEAVY RingSpline::RingSpline(const RingData& data, unsigned threads) {
    detail::requireWhole(data);
    grid_ = detail::gridFor(data.rings);
    const bool hasRowsThrough = detail::rowsThrough(data.rings) > 0;
    std::vector<std::size_t> starts(1);
    detail::RingRows empty{{}, std::vector<std::vector<double>>(data.rings.size())};
    for (const RingData::Ring& ring : data.rings) {
        starts.push_back(starts.back() + ring.count);
        const double place = (90 - ring.latitude) * grid_.rows / 180;
        empty.places.push_back(hasRowsThrough || 90 - std::abs(ring.latitude) < detail::latitudeRounding
                                   ? std::round(place)
                                   : place);
    }
    spacing_ = std::numbers::pi / double(std::max(data.rings.size(), detail::longestRing(data.rings) / 2));
    const auto valuesOf = [&](std::size_t channel, std::size_t ring) {
        return std::span(data.values)
            .subspan(channel * data.nodeCount() + starts[ring], data.rings[ring].count);
    };
    const std::size_t perChannel = grid_.width(degree) * grid_.height(degree);
    numbers_ = detail::largeVector<double>(perChannel * data.channels);
    for (std::size_t channel = 0; channel < data.channels; ++channel) {
        detail::RingRows rows = empty;
        detail::parallelFor(data.rings.size(), threads, [&](std::size_t ring) {
            rows.values[ring] = detail::onColumns(data.rings[ring], valuesOf(channel, ring), grid_);
        });
        means_.push_back(detail::meanOverSphere(rows, grid_.rows));
        detail::fitSpline(std::move(rows), means_.back(), grid_, degree, &numbers_[channel * perChannel],
                          threads);
    }
    std::vector<double> misses(hasRowsThrough && detail::areAlike(data.rings) ? 0 : data.rings.size());
    detail::parallelFor(misses.size(), threads, [&](std::size_t index) {
        const RingData::Ring& ring = data.rings[index];
        std::vector<LatLonPoint<double>> points(ring.count);
        for (std::size_t node = 0; node < ring.count; ++node) {
            points[node] = {ring.latitude, ring.firstLongitude + 360 * double(node) / double(ring.count)};
        }
        std::vector<double> found(ring.count);
        for (std::size_t channel = 0; channel < data.channels; ++channel) {
            detail::sampleLatLonBatch(view(channel), points.data(), found.data(), ring.count);
            for (std::size_t node = 0; node < ring.count; ++node) {
                misses[index] =
                    std::max(misses[index], std::abs(found[node] - valuesOf(channel, index)[node]));
            }
        }
    });
    error_ = detail::largestSize(misses);
}

} // namespace sphermite
#endif

#include <sphermite/detail/restore_macros.inc>
