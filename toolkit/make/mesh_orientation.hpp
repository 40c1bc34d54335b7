#pragma once

#include "read/mesh/mesh.hpp"

namespace sphermite::toolkit {

struct OrientedMesh {
    /// Its shape alone, with its seams joined.
    Mesh mesh;
    /// The share of the area that faced against its neighbours.
    double flippedShare = 0;
};

/// Turns the faces of each part alike, and outward. A part that faces inward and lies wholly inside another
/// is a cavity, and stays so.
OrientedMesh orientOutward(const Mesh& given);

} // namespace sphermite::toolkit
