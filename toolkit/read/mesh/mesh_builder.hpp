// What the readers of meshes share.
#pragma once

#include "read/mesh/mesh.hpp"

namespace sphermite::toolkit {

class MeshBuilder {
public:
    explicit MeshBuilder(Path path) : path_(std::move(path)) { addMaterial({}); }

    std::size_t vertexCount() const { return mesh_.positions.size(); }
    const glm::dvec3& position(std::uint32_t vertex) const { return mesh_.positions[vertex]; }

    /// `color` is linear light. Returns the vertex's number.
    std::uint32_t addVertex(const glm::dvec3& position, const std::optional<glm::vec3>& color = std::nullopt,
                            const std::optional<glm::vec2>& textureCoordinate = std::nullopt);
    /// Another vertex with the same position and colour.
    std::uint32_t copyVertex(std::uint32_t vertex, const glm::vec2& textureCoordinate);

    /// Returns its number. Material 0 is plain white.
    std::uint32_t addMaterial(Material material);
    /// The material for a face's own colour, in linear light. Vertices' colours outrank it.
    std::uint32_t materialOfFace(const glm::vec3& color);
    /// A missing texture costs the colour, and not the bake: the result is then null.
    std::shared_ptr<const ImageFile> loadTexture(const InputFile& file) const;
    /// For a name that the mesh's file gives.
    std::shared_ptr<const ImageFile> loadTextureBeside(std::string name) const;

    /// Any simple polygon, convex or not. Fewer than three corners are a point or a line, and are left out.
    void addPolygon(std::span<const std::uint32_t> corners, std::uint32_t material = 0);

    /// Throws if there is no surface.
    Mesh finish();

private:
    Path path_;
    Mesh mesh_;
    std::map<std::array<float, 3>, std::uint32_t> faceMaterials_;
};

/// From a colour as a screen shows it, from 0 to 1.
glm::vec3 linearColor(const glm::dvec3& shown);

} // namespace sphermite::toolkit
