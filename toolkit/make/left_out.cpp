// What stands in for mesh_scene.cpp where Embree was not found.
#include "make/mesh_scene.hpp"

#if defined(SPHERMITE_WITHOUT_EMBREE)
namespace sphermite::toolkit {

MeshScene::MeshScene(const Mesh& /*mesh*/, const glm::dvec3& /*center*/, double /*reach*/) {
    throw std::runtime_error("a mesh cannot be baked: " + leftOutOfBuild("libembree-dev"));
}

// No scene is ever made, so nothing calls these.

std::optional<SceneHit> MeshScene::intersect(const glm::vec3& /*origin*/, const glm::vec3& /*direction*/,
                                             float /*start*/, float /*end*/) const {
    std::abort();
}

Crossings MeshScene::cross(const glm::vec3& /*origin*/, const glm::vec3& /*direction*/) const {
    std::abort();
}

void MeshScene::search(const glm::vec3& /*point*/, float /*radius*/, Visit /*visit*/, void* /*state*/) const {
    std::abort();
}

} // namespace sphermite::toolkit
#endif
