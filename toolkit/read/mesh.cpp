#include "read/mesh.hpp"

#include "read/input_file.hpp"

#include <assimp/Importer.hpp>
#include <assimp/postprocess.h>
#include <assimp/scene.h>
#include <glm/gtc/color_space.hpp>

#include <algorithm>
#include <cstring>

namespace sphermite::toolkit {
namespace {

template <class Vector, class Weight>
Vector blend(const std::vector<Vector>& values, const glm::uvec3& triangle,
             const glm::vec<2, Weight>& weights) {
    return Vector((1 - weights.x - weights.y) * glm::vec<Vector::length(), Weight>(values[triangle.x]) +
                  weights.x * glm::vec<Vector::length(), Weight>(values[triangle.y]) +
                  weights.y * glm::vec<Vector::length(), Weight>(values[triangle.z]));
}

/// A missing texture costs the colour, and not the bake.
std::shared_ptr<const ImageFile> loadTexture(const aiScene& scene, std::string name, const Path& meshPath) {
    try {
        const aiTexture* embedded = scene.GetEmbeddedTexture(name.c_str());
        if (embedded != nullptr && embedded->mHeight != 0) {
            throw FileError(name, "is stored as raw texels");
        }
        std::replace(name.begin(), name.end(), '\\', '/');
        ImageFile image =
            embedded != nullptr
                ? readImage({name, {reinterpret_cast<const char*>(embedded->pcData), embedded->mWidth}})
                : readImage(meshPath.parent_path() / name);
        image.makeLinearColor();
        return std::make_shared<const ImageFile>(std::move(image));
    } catch (const FileError& error) {
        warn(meshPath, std::string("a texture is left out: ") + error.what());
        return nullptr;
    }
}

/// Importers make up a grey or white material for a file that has none, so only a tint or a texture is
/// colour.
void readMaterials(const aiScene& scene, const Path& path, Mesh& mesh) {
    mesh.materials.resize(scene.mNumMaterials);
    std::vector<bool> loaded(scene.mNumMaterials);
    const Material* first = nullptr;
    for (const aiMesh* part : std::span(scene.mMeshes, scene.mNumMeshes)) {
        Material& material = mesh.materials.at(part->mMaterialIndex);
        if (!loaded[part->mMaterialIndex]) {
            loaded[part->mMaterialIndex] = true;
            const aiMaterial& given = *scene.mMaterials[part->mMaterialIndex];
            aiColor3D diffuse(1);
            given.Get(AI_MATKEY_COLOR_DIFFUSE, diffuse);
            material.color = {diffuse.r, diffuse.g, diffuse.b};
            if (aiString name; part->HasTextureCoords(0) &&
                               given.GetTexture(aiTextureType_DIFFUSE, 0, &name) == AI_SUCCESS) {
                material.texture = loadTexture(scene, name.C_Str(), path);
            }
        }
        first = first != nullptr ? first : &material;
        mesh.hasColor = mesh.hasColor || part->HasVertexColors(0) || material.texture ||
                        material.color != glm::vec3(first->color.x);
    }
}

void appendPart(const aiMesh& part, bool isGltf, Mesh& mesh) {
    const auto base = std::uint32_t(mesh.positions.size());
    for (unsigned i = 0; i < part.mNumVertices; ++i) {
        mesh.positions.emplace_back(part.mVertices[i].x, part.mVertices[i].y, part.mVertices[i].z);
        if (mesh.hasColor) {
            const glm::vec3 color =
                part.HasVertexColors(0)
                    ? glm::vec3(part.mColors[0][i].r, part.mColors[0][i].g, part.mColors[0][i].b)
                    : glm::vec3(1);
            // glTF's vertex colours are linear, and the other formats' are as a screen shows them.
            mesh.colors.push_back(isGltf ? color : glm::convertSRGBToLinear(glm::clamp(color, 0.0F, 1.0F)));
            mesh.textureCoordinates.push_back(
                part.HasTextureCoords(0) ? glm::vec2(part.mTextureCoords[0][i].x, part.mTextureCoords[0][i].y)
                                         : glm::vec2(0));
        }
    }
    // Only glTF multiplies vertex colours or a texture by the material's colour; elsewhere they replace it.
    if (Material& material = mesh.materials[part.mMaterialIndex];
        !isGltf && (part.HasVertexColors(0) || material.texture)) {
        material.color = glm::vec3(1);
    }
    for (const aiFace& face : std::span(part.mFaces, part.mNumFaces)) {
        if (face.mNumIndices == 3) {
            mesh.triangles.push_back(base + glm::uvec3(face.mIndices[0], face.mIndices[1], face.mIndices[2]));
            mesh.materialIndices.resize(mesh.hasColor ? mesh.triangles.size() : 0, part.mMaterialIndex);
        }
    }
}

} // namespace

glm::dvec3 Mesh::areaVector(std::size_t triangle) const {
    const glm::dvec3 first = positions[triangles[triangle].x];
    return glm::cross(glm::dvec3(positions[triangles[triangle].y]) - first,
                      glm::dvec3(positions[triangles[triangle].z]) - first);
}

glm::dvec3 Mesh::pointOn(std::size_t triangle, const glm::dvec2& weights) const {
    return blend(positions, triangles[triangle], weights);
}

glm::vec3 Mesh::colorAt(std::size_t triangle, const glm::vec2& weights) const {
    const Material& material = materials[materialIndices[triangle]];
    glm::vec3 color = material.color * blend(colors, triangles[triangle], weights);
    const glm::vec2 place = glm::fract(blend(textureCoordinates, triangles[triangle], weights));
    if (const ImageFile* image = material.texture.get();
        image != nullptr && std::isfinite(place.x + place.y)) {
        const glm::ivec2 size(image->width, image->height);
        const glm::ivec2 pixel =
            glm::min(glm::ivec2(glm::vec2(place.x, 1 - place.y) * glm::vec2(size)), size - 1);
        const float* texel =
            &image->pixels[3 * (std::size_t(pixel.y) * std::size_t(size.x) + std::size_t(pixel.x))];
        color *= glm::vec3(texel[0], texel[1], texel[2]);
    }
    return color;
}

void Mesh::forEachSample(int count, const std::function<void(std::size_t, const glm::dvec3&)>& visit) const {
    double total = 0;
    for (std::size_t i = 0; i < triangles.size(); ++i) {
        total += glm::length(areaVector(i));
    }
    int taken = 0;
    double passed = 0;
    for (std::size_t i = 0; i < triangles.size(); ++i) {
        for (passed += glm::length(areaVector(i)); taken + 0.5 < passed / total * count; ++taken) {
            const glm::dvec2 square = glm::fract((taken + 0.5) * glm::dvec2(0.7548776662, 0.5698402910));
            visit(i, pointOn(i, square.x + square.y > 1 ? 1.0 - square : square));
        }
    }
}

glm::dvec3 Mesh::centroid() const {
    glm::dvec4 sum(0);
    for (std::size_t i = 0; i < triangles.size(); ++i) {
        sum += glm::length(areaVector(i)) * glm::dvec4(pointOn(i, glm::dvec2(1.0 / 3)), 1);
    }
    return glm::dvec3(sum) / sum.w;
}

Mesh readAssimpMesh(const InputFile& file, const ReadHints& /*hints*/) {
    const Path& path = file.path();
    if (file.start(1).empty()) {
        throw FileError(path, "is empty");
    }
    Assimp::Importer importer;
    const aiScene* scene =
        importer.ReadFile(path.string(), aiProcess_ValidateDataStructure | aiProcess_Triangulate |
                                             aiProcess_PreTransformVertices);
    if (scene == nullptr) {
        throw FileError(path, std::string("cannot be read as a mesh: ") + importer.GetErrorString());
    }
    Mesh mesh;
    readMaterials(*scene, path, mesh);
    for (const aiMesh* part : std::span(scene->mMeshes, scene->mNumMeshes)) {
        appendPart(*part, file.extension().starts_with(".gl"), mesh);
    }
    if (!std::all_of(mesh.positions.begin(), mesh.positions.end(),
                     [](const glm::vec3& p) { return std::isfinite(glm::length(glm::dvec3(p))); })) {
        throw FileError(path, "has a vertex that is NaN or infinite");
    }
    if (std::isnan(mesh.centroid().x)) {
        throw FileError(path, "has no triangle with an area; points and lines are no surface");
    }
    return mesh;
}

} // namespace sphermite::toolkit
