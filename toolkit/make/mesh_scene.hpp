// A mesh in Embree, for rays and nearest points.
#pragma once

#include "read/mesh/mesh.hpp"

#include <optional>

struct RTCSceneTy;

namespace sphermite::toolkit {

struct SceneHit {
    float distance;
    std::size_t triangle;
    /// Of the second and third vertex.
    glm::vec2 weights;
};

struct Crossings {
    int count = 0;
    /// Exits less entries: how many solids the ray started in.
    int winding = 0;
};

/// The scene is moved to `center` and scaled to the unit ball, so that its floats are as fine for any units
/// and position. Queries are in those coordinates, and safe from any number of threads. Faces count from
/// either side.
class MeshScene {
public:
    /// `reach` is the least radius of the ball.
    MeshScene(const Mesh& mesh, const glm::dvec3& center, double reach = 0);

    /// The ball's radius in the mesh's units.
    double reach() const { return reach_; }

    std::optional<SceneHit> intersect(const glm::vec3& origin, const glm::vec3& direction, float start,
                                      float end) const;

    /// Every face on the ray, even where several lie in one place.
    Crossings cross(const glm::vec3& origin, const glm::vec3& direction) const;

    /// `visit` gets a triangle, and returns the radius that is still to be searched.
    using Visit = float (*)(void* state, std::uint32_t triangle);
    /// Visits at least the triangles within `radius` of `point`, roughly from near to far.
    void search(const glm::vec3& point, float radius, Visit visit, void* state) const;

private:
    double reach_ = 0;
    std::shared_ptr<RTCSceneTy> scene_;
};

} // namespace sphermite::toolkit
