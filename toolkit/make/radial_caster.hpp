// Rays between a mesh and a centre.
#pragma once

#include "make/mesh_scene.hpp"

namespace sphermite::toolkit {

struct MeshHit {
    double radius;
    std::size_t triangle;
    glm::vec2 weights;
};

/// Safe from any number of threads. Faces count from either side.
class RadialCaster {
public:
    RadialCaster(const Mesh& mesh, const glm::dvec3& center) : scene_(mesh, center) {}

    /// The hit in this unit direction that is farthest from the centre, and nearer than `limit`.
    std::optional<MeshHit> farthest(const glm::dvec3& direction, double limit = 1e300) const;

    /// How often the surface lies between the centre and infinity.
    int crossings(const glm::dvec3& direction) const;

private:
    MeshScene scene_;
};

} // namespace sphermite::toolkit
