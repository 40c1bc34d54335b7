// Lookups in a spline on latitude and longitude.
#pragma once

#include "make/sampler.hpp"

#include <sphermite/map/lat_lon_batch.hpp>

namespace sphermite::toolkit {

/// An order of the points by which neighbours on the sphere follow each other. The texels of a table that is
/// too large for the caches are then fetched once for several points.
std::vector<std::uint32_t> neighbourOrder(std::span<const Place> places);
std::vector<std::uint32_t> neighbourOrder(std::span<const glm::dvec3> directions);

template <class Point, class Result>
void inNeighbourOrder(std::span<const Point> points, std::span<Result> out,
                      const std::function<void(std::span<const Point>, std::span<Result>)>& lookUp) {
    const std::vector<std::uint32_t> order = neighbourOrder(points);
    constexpr std::size_t piece = 1024;
    std::vector<Point> neighbours(piece);
    std::vector<Result> found(piece);
    for (std::size_t first = 0; first < points.size(); first += piece) {
        const std::size_t count = std::min(piece, points.size() - first);
        for (std::size_t i = 0; i < count; ++i) {
            neighbours[i] = points[order[first + i]];
            SPHERMITE_PREFETCH(&out[order[first + i]]);
        }
        lookUp(std::span(neighbours).first(count), found);
        for (std::size_t i = 0; i < count; ++i) {
            out[order[first + i]] = found[i];
        }
    }
}

/// `Base` is a kind of `Sampler`.
template <class Filter, class Stored, class Base = Sampler>
class SplineSampler : public Base {
public:
    void lookUp(const AnyLookups& any, std::size_t channel) const override {
        this->template serveOnly<glm::dvec3, Place>(
            any, channel,
            [&]<class Point, class Result>(std::span<const Point> points, std::span<Result> out) {
                const auto run = [&](std::span<const Point> some, std::span<Result> results) {
                    detail::sampleLatLonBatch(tables_[channel], some.data(), results.data(), some.size());
                };
                if (std::is_same_v<Point, Place> && this->isYUp) {
                    this->throughDirections(any, channel);
                } else if (points.size() > 16384 && points.size() <= this->batch) {
                    inNeighbourOrder<Point, Result>(points, out, run);
                } else {
                    run(points, out);
                }
            });
    }

protected:
    /// Its numbers must live as long as this sampler.
    void addChannel(const detail::LatLonTable<Filter, Stored>& table) {
        tables_.push_back(table);
        this->channels = tables_.size();
        this->digits = std::numeric_limits<Stored>::max_digits10;
        if (const std::size_t bytes =
                table.grid.width(table.degree) * table.grid.height(table.degree) * sizeof(Stored);
            bytes > (2 << 20)) {
            // Each batch goes through the whole table once. Its points are quicker to sort if they are few.
            this->batch = std::clamp<std::size_t>(bytes / 256, 1 << 15, 1 << 19);
        }
    }

private:
    std::vector<detail::LatLonTable<Filter, Stored>> tables_;
};

} // namespace sphermite::toolkit
