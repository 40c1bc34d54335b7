// Lookups in a spline on latitude and longitude.
#pragma once

#include "make/sampler.hpp"

#include <sphermite/map/lat_lon_batch.hpp>

namespace sphermite::toolkit {

/// Calls `lookUp` on the points in another order, by which neighbours on the sphere follow each other. The
/// texels of a table that is too large for the caches are then fetched once for several points.
template <class Point, class Result>
void inNeighbourOrder(std::span<const Point> points, std::span<Result> out,
                      const std::function<void(std::span<const Point>, std::span<Result>)>& lookUp);

/// `Base` is a kind of `Sampler`.
template <int Degree, class Stored, class Base = Sampler>
class SplineSampler : public Base {
public:
    void sample(std::span<const glm::dvec3> directions, std::size_t channel,
                std::span<Sample<double>> out) const override {
        lookUp(directions, channel, out);
    }

    void samplePlaces(std::span<const Place> places, std::size_t channel,
                      std::span<PlaceSample> out) const override {
        this->isYUp ? Base::samplePlaces(places, channel, out) : lookUp(places, channel, out);
    }

protected:
    /// Its numbers must live as long as this sampler.
    void addChannel(const detail::LatLonTable<Degree, Stored>& table) {
        tables_.push_back(table);
        this->channels = tables_.size();
        this->digits = std::numeric_limits<Stored>::max_digits10;
        if (table.grid.width(Degree) * table.grid.height(Degree) * sizeof(Stored) > (16 << 20)) {
            // The results for all channels are at hand together.
            this->batch = std::max<std::size_t>((1 << 18) / tables_.size(), 512);
        }
    }

private:
    template <class Point, class Result>
    void lookUp(std::span<const Point> points, std::size_t channel, std::span<Result> out) const {
        const auto run = [&](std::span<const Point> some, std::span<Result> results) {
            detail::sampleLatLonBatch(tables_[channel], some.data(), results.data(), some.size());
        };
        points.size() > 16384 && points.size() <= this->batch
            ? inNeighbourOrder<Point, Result>(points, out, run)
            : run(points, out);
    }

    std::vector<detail::LatLonTable<Degree, Stored>> tables_;
};

} // namespace sphermite::toolkit
