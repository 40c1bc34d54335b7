// The signed distance to the union of a mesh's solids. They may touch and cross, and need not be closed or
// have their faces turned alike.
#pragma once

#include "make/mesh_scene.hpp"

#include <sphermite/grid/view.hpp>

namespace sphermite::toolkit {

class SignedDistance {
public:
    explicit SignedDistance(const Mesh& mesh);

    /// The mesh's bounding box.
    const glm::dvec3& low() const { return box_[0]; }
    const glm::dvec3& high() const { return box_[1]; }

    /// The share of the lines through the mesh that pass a hole.
    double leakingShare() const { return leaking_; }
    /// The share of the faces that were flipped.
    double flippedShare() const { return flipped_; }
    /// The union's surface, around the middle of the box and in units of `reach()`.
    const Mesh& surface() const { return surface_; }
    double reach() const { return reach_; }

    /// What the last sample found. It makes the next one nearby fast.
    struct Hint {
        std::uint32_t triangle = 0;
        glm::dvec3 point{0};
        double distance = 0;
    };

    /// Negative inside, with a unit gradient. It is safe from any number of threads.
    GridSample<3, double> sample(const glm::dvec3& point, Hint& hint) const;

private:
    /// A triangle of the surface, as a corner and two edges.
    struct Facet {
        glm::vec3 corner, first, second;
    };

    /// Positive for inside, negative for outside, and 0 if the lines cannot tell.
    int vote(const glm::vec3& point) const;
    void survey();

    std::array<glm::dvec3, 2> box_;
    double reach_;
    double leaking_ = 0;
    double flipped_ = 0;
    bool countsParity_ = false;
    Mesh surface_;
    /// Of all faces, for the sign; and of the surface, for the distance.
    std::optional<MeshScene> solids_, exposed_;
    std::vector<Facet> facets_;
};

} // namespace sphermite::toolkit
