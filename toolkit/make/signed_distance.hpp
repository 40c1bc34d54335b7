// The signed distance to a mesh that need not be closed, or have its faces turned alike.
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

    /// The shares of the lines through the mesh that pass a hole, and that meet a flipped face.
    double leakingShare() const { return leaking_; }
    double flippedShare() const { return flipped_; }

    /// Negative inside, with a unit gradient. `hint` is any triangle, and becomes the nearest; a near one
    /// makes the search fast. It is safe from any number of threads.
    GridSample<3, double> sample(const glm::dvec3& point, std::uint32_t& hint) const;

private:
    /// A triangle in the scene's coordinates.
    struct Facet {
        glm::vec3 corner, first, second;
        /// Inside another part, and so no part of the surface.
        bool isBuried = false;
    };

    struct Crossings {
        int count = 0;
        /// Exits less entries.
        int winding = 0;
    };

    Crossings cross(const glm::vec3& origin, const glm::vec3& direction) const;
    /// Positive for inside, negative for outside, and 0 if the lines cannot tell.
    int vote(const glm::vec3& point) const;
    void survey();
    bool isBuried(const Facet& facet) const;

    std::array<glm::dvec3, 2> box_;
    MeshScene scene_;
    std::vector<Facet> facets_;
    double leaking_ = 0;
    double flipped_ = 0;
};

} // namespace sphermite::toolkit
