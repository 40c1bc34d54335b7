// The user's own numbers at their own places. A bake's error is measured against these.
#pragma once

#include <sphermite/bake/ring_data.hpp>
#include <sphermite/bake/tolerance.hpp>

namespace sphermite::toolkit {

struct DataNodes {
    std::vector<RingData::Ring> rings;
    std::size_t channels = 1;
    /// Writes one ring's values, eastward, with NaN for a void. It owns what it reads from.
    std::function<void(std::size_t ring, std::size_t channel, std::span<double> out)> read;
    /// From the axes of latitude and longitude to the map's.
    glm::dmat3 toMap{1};
    /// Whether each node stands for a pixel of HEALPix, and not for the cell of a grid.
    bool isHealpix = false;
    /// Whether the values are the east or the north component of a vector.
    bool isComponent = false;
    /// Whether only their name suggests that, or a polarization.
    bool seemsComponent = false;
    /// What their file declares.
    glm::dvec2 validRange{-HUGE_VAL, HUGE_VAL};
};

/// Each ring stands for the band up to halfway to its neighbours.
double solidAngleOfNode(std::span<const RingData::Ring> rings, std::size_t ring);

/// The root mean square is weighted by area.
MapError errorAtNodes(const DataNodes& nodes, const Source& map, unsigned threads);

/// The largest part of any ring that is too fine for a Hermite cube of this resolution.
double detailBeyondCube(const DataNodes& nodes, int resolution, unsigned threads);

/// The resolution of a `LatLon` that holds the data: through every node, if the grid is regular.
int rowsForNodes(std::span<const RingData::Ring> rings);

} // namespace sphermite::toolkit
