// The layout `LatLon` with one degree and one format.
#pragma once

#include "make/map_kind.hpp"
#include "make/spline_sampler.hpp"

#include <sphermite/bake/ring_fit.hpp>

namespace sphermite::toolkit {

template <int Degree, class Stored>
class SplineMap final : public SplineSampler<Spline<Degree>, Stored, AnyMap> {
public:
    explicit SplineMap(Map<LatLon, Spline<Degree>, Stored> map) : map_(std::move(map)) {
        for (std::size_t channel = 0; channel < map_.channels(); ++channel) {
            this->addChannel(detail::latLonTableOf(map_.view(channel)));
        }
    }

    /// Its only level is its coarsest too.
    Sample<double> sampleAtLevel(const glm::dvec3& direction, double /*level*/,
                                 std::size_t channel) const override {
        return map_.sample(direction, channel);
    }
    Source source() const override { return makeSource(map_); }

private:
    Map<LatLon, Spline<Degree>, Stored> map_;
};

template <int Degree>
class RingSplineSampler final : public SplineSampler<Spline<Degree>, double> {
public:
    explicit RingSplineSampler(detail::RingTable table) : table_(std::move(table)) {
        this->addChannel(table_.view<Degree>());
    }

private:
    detail::RingTable table_;
};

template <int Degree>
SplineThroughRings fitThroughRings(std::span<const RingData::Ring> rings, std::span<const double> values,
                                   bool isComponent, unsigned threads) {
    detail::RingTable table = detail::fitRings(rings, values, {Degree, isComponent, threads});
    const double miss = detail::missAtNodes<Degree>(table, rings, values, threads);
    return {std::make_shared<RingSplineSampler<Degree>>(std::move(table)), miss};
}

template <int Degree, class Stored>
MapKind splineKind() {
    return {LatLon::name,
            Spline<Degree>::name,
            bakeTyped<LatLon, Spline<Degree>, Stored>,
            [](const MapFile& file) -> std::unique_ptr<AnyMap> {
                return std::make_unique<SplineMap<Degree, Stored>>(
                    toMap<LatLon, Spline<Degree>, Stored>(file));
            },
            LatLon::resolutionLikeCube,
            numberCountOf<LatLon, Spline<Degree>>,
            detail::abilitiesOf<LatLon, Spline<Degree>>,
            Degree,
            std::is_same_v<Stored, double>,
            fitThroughRings<Degree>};
}

template <class Stored>
std::vector<MapKind> splineKinds() {
    return {splineKind<7, Stored>(), splineKind<3, Stored>(),  splineKind<5, Stored>(),
            splineKind<9, Stored>(), splineKind<11, Stored>(), splineKind<13, Stored>(),
            splineKind<15, Stored>()};
}

} // namespace sphermite::toolkit
