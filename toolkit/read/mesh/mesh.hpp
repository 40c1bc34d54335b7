// Triangles with their colours.
#pragma once

#include "read/raster/image_file.hpp"

#include <glm/glm.hpp>

#include <functional>
#include <memory>

namespace sphermite::toolkit {

/// What a texture shows outside its own square.
enum class Wrap { Repeat, Clamp, Mirror };

struct Material {
    /// Linear light.
    glm::vec3 color{1};
    std::shared_ptr<const ImageFile> texture = nullptr;
    std::array<Wrap, 2> wraps{Wrap::Repeat, Wrap::Repeat};
    /// From the texture coordinates to the texture's own.
    glm::vec2 scale{1}, offset{0};
};

struct Mesh {
    /// In double, since survey coordinates lie far from their origin.
    std::vector<glm::dvec3> positions;
    std::vector<glm::uvec3> triangles;
    bool isYUp = false;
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

// The formats. Each gives at least one triangle with an area, and only finite positions.
bool declaresObj(std::string_view start);
Mesh readObj(const InputFile& file, const ReadHints& hints);
bool declaresPlates(std::string_view start);
Mesh readPlates(const InputFile& file, const ReadHints& hints);
Mesh readOff(const InputFile& file, const ReadHints& hints);
bool declaresPly(std::string_view start);
Mesh readPly(const InputFile& file, const ReadHints& hints);
Mesh readStl(const InputFile& file, const ReadHints& hints);
bool declaresGltf(std::string_view start);
Mesh readGltf(const InputFile& file, const ReadHints& hints);
Mesh readAssimpMesh(const InputFile& file, const ReadHints& hints);

} // namespace sphermite::toolkit
