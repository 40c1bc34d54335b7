// Many lookups in any function on the sphere. The tool and Python sample everything through this.
#pragma once

#include "read/messages.hpp"

#include <sphermite/bake/source.hpp>

namespace sphermite::toolkit {

inline const glm::dmat3 zUpToYUp(1, 0, 0, 0, 0, -1, 0, 1, 0);

using Place = LatLonPoint<double>;
using PlaceSample = LatLonSample<double>;

/// Any number of threads may use one at once. `out` has room for each point.
class Sampler {
public:
    virtual ~Sampler() = default;

    virtual void sample(std::span<const glm::dvec3> directions, std::size_t channel,
                        std::span<Sample<double>> out) const = 0;
    /// These two go through the first, unless a sampler has a faster way.
    virtual void sampleFloats(std::span<const glm::vec3> directions, std::size_t channel,
                              std::span<Sample<float>> out) const;
    virtual void samplePlaces(std::span<const Place> places, std::size_t channel,
                              std::span<PlaceSample> out) const;

    /// Its values alone. It refers to this sampler.
    Source valueSource() const;

    std::size_t channels = 1;
    /// Whether north is +y, and not +z.
    bool isYUp = false;
    /// How many digits of its results mean something.
    int digits = 9;
    /// How many points it is best given at once.
    std::size_t batch = 512;
};

/// Shares `count` points among the threads, with progress: calls `visit(first, size)` for each batch.
void forEachBatch(std::size_t count, std::size_t batch, unsigned threads,
                  const std::function<void(std::size_t, std::size_t)>& visit);

/// As columns: east, north and up. The latitude is geocentric, north is +z, and longitude 0 is +x.
glm::dmat3 localAxes(const Place& place);
Place placeOf(const glm::dvec3& direction);

/// In bytes: what the system could give now, within the limit of a container.
double availableMemory();

} // namespace sphermite::toolkit
