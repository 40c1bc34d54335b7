#pragma once

#include "make/mesh_scene.hpp"

namespace sphermite::toolkit {

/// The surface of the union of a mesh's solids: its triangles are cut where others cross or touch them, and
/// the pieces with solid on both sides are left out. Nothing if no piece is. `mesh` lies in the unit ball, as
/// `scene` has it.
std::optional<Mesh> exposedSurface(const Mesh& mesh, const MeshScene& scene,
                                   const std::function<bool(const glm::dvec3&)>& isInside);

} // namespace sphermite::toolkit
