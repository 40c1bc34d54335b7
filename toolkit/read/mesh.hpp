// Triangles with their colours, from any file that Assimp reads.
#pragma once

#include "read/image_file.hpp"

#include <glm/glm.hpp>

#include <functional>
#include <memory>

namespace sphermite::toolkit {

struct Material {
    /// Linear light.
    glm::vec3 color{1};
    std::shared_ptr<const ImageFile> texture = nullptr;
};

struct Mesh {
    std::vector<glm::vec3> positions;
    std::vector<glm::uvec3> triangles;
    bool hasColor = false;
    /// These four are empty without colour. The first two are per vertex, and the third is per triangle.
    std::vector<glm::vec3> colors;
    std::vector<glm::vec2> textureCoordinates;
    std::vector<std::uint32_t> materialIndices;
    std::vector<Material> materials;

    /// The normal times twice the area.
    glm::dvec3 areaVector(std::size_t triangle) const;
    /// `weights` are those of the second and third vertex.
    glm::dvec3 pointOn(std::size_t triangle, const glm::dvec2& weights) const;
    glm::vec3 colorAt(std::size_t triangle, const glm::vec2& weights) const;
    /// Of the surface, by area, which open meshes and flipped faces have too.
    glm::dvec3 centroid() const;
    /// Visits `count` points that are spread over the surface by area.
    void forEachSample(int count,
                       const std::function<void(std::size_t triangle, const glm::dvec3& point)>& visit) const;
};

/// It has at least one triangle with an area, and only finite positions.
Mesh readAssimpMesh(const InputFile& file, const ReadHints& hints);

} // namespace sphermite::toolkit
