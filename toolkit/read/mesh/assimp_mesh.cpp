// FBX, COLLADA and glTF 1, through Assimp. Its positions are floats, but the nodes' transforms are applied in
// double.
#include "read/mesh/mesh_builder.hpp"

#include <assimp/Importer.hpp>
#include <assimp/config.h>
#include <assimp/postprocess.h>
#include <assimp/scene.h>

namespace sphermite::toolkit {
namespace {

void placeTexture(const aiMaterial& given, Material& material) {
    std::array<int, 2> modes{};
    given.Get(AI_MATKEY_MAPPINGMODE_U_DIFFUSE(0), modes[0]);
    given.Get(AI_MATKEY_MAPPINGMODE_V_DIFFUSE(0), modes[1]);
    std::ranges::transform(modes, material.wraps.begin(), [](int mode) {
        return mode == aiTextureMapMode_Wrap     ? Wrap::Repeat
               : mode == aiTextureMapMode_Mirror ? Wrap::Mirror
                                                 : Wrap::Clamp;
    });
}

/// Empty if the file does not say, and COLLADA's default is then y.
std::string_view colladaUpAxis(std::string_view bytes) {
    const std::size_t tag = bytes.find("<up_axis"), word = bytes.find("_UP", tag);
    return word == std::string_view::npos ? std::string_view() : bytes.substr(word - 1, 1);
}

class AssimpScene {
public:
    AssimpScene(const aiScene& scene, const Path& path) : scene_(scene), path_(path), builder_(path) {}

    Mesh build() {
        addNode(*scene_.mRootNode, glm::dmat4(1));
        return builder_.finish();
    }

private:
    void addNode(const aiNode& node, const glm::dmat4& parent) {
        glm::dmat4 own;
        for (int i = 0; i < 16; ++i) {
            own[i % 4][i / 4] = node.mTransformation[unsigned(i / 4)][i % 4];
        }
        for (const unsigned part : std::span(node.mMeshes, node.mNumMeshes)) {
            addPart(*scene_.mMeshes[part], parent * own);
        }
        for (const aiNode* child : std::span(node.mChildren, node.mNumChildren)) {
            addNode(*child, parent * own);
        }
    }

    void addPart(const aiMesh& part, const glm::dmat4& transform) {
        if ((part.HasBones() || part.mNumAnimMeshes > 0) && !std::exchange(hasWarned_, true)) {
            warn(path_, "it has a skin or blend shapes, and is read in its rest pose. glTF's are applied");
        }
        const auto base = std::uint32_t(builder_.vertexCount());
        unsigned set = 0;
        scene_.mMaterials[part.mMaterialIndex]->Get(AI_MATKEY_UVWSRC_DIFFUSE(0), set);
        const aiVector3D* places = part.mTextureCoords[part.HasTextureCoords(set) ? set : 0];
        for (unsigned i = 0; i < part.mNumVertices; ++i) {
            builder_.addVertex(
                transform * glm::dvec4(part.mVertices[i].x, part.mVertices[i].y, part.mVertices[i].z, 1),
                part.HasVertexColors(0)
                    ? std::optional(
                          linearColor({part.mColors[0][i].r, part.mColors[0][i].g, part.mColors[0][i].b}))
                    : std::nullopt,
                places != nullptr ? std::optional(glm::vec2(places[i].x, places[i].y)) : std::nullopt);
        }
        const std::uint32_t material = materialOf(part);
        for (const aiFace& face : std::span(part.mFaces, part.mNumFaces)) {
            std::vector<std::uint32_t> corners(face.mIndices, face.mIndices + face.mNumIndices);
            std::ranges::transform(corners, corners.begin(),
                                   [&](std::uint32_t corner) { return base + corner; });
            if (glm::determinant(transform) < 0) {
                std::ranges::reverse(corners);
            }
            builder_.addPolygon(corners, material);
        }
    }

    /// Vertex colours and textures replace the material's colour.
    std::uint32_t materialOf(const aiMesh& part) {
        if (const auto [entry, isNew] = materials_.emplace(part.mMaterialIndex, 0); isNew) {
            const aiMaterial& given = *scene_.mMaterials[part.mMaterialIndex];
            aiColor3D diffuse(1);
            given.Get(AI_MATKEY_COLOR_DIFFUSE, diffuse);
            Material material;
            if (aiString name;
                part.HasTextureCoords(0) && given.GetTexture(aiTextureType_DIFFUSE, 0, &name) == AI_SUCCESS) {
                const aiTexture* embedded = scene_.GetEmbeddedTexture(name.C_Str());
                material.texture =
                    embedded != nullptr && embedded->mHeight == 0
                        ? builder_.loadTexture(
                              {name.C_Str(),
                               {reinterpret_cast<const char*>(embedded->pcData), embedded->mWidth}})
                        : builder_.loadTextureBeside(name.C_Str());
                placeTexture(given, material);
            }
            material.color = material.texture || part.HasVertexColors(0)
                                 ? glm::vec3(1)
                                 : glm::vec3(diffuse.r, diffuse.g, diffuse.b);
            entry->second = builder_.addMaterial(material);
        }
        return materials_[part.mMaterialIndex];
    }

    const aiScene& scene_;
    Path path_;
    MeshBuilder builder_;
    std::map<unsigned, std::uint32_t> materials_;
    bool hasWarned_ = false;
};

} // namespace

Mesh readAssimpMesh(const InputFile& file, const ReadHints& /*hints*/) {
    const std::string_view bytes = file.whole();
    Assimp::Importer importer;
    // A mesh keeps its own axes. Assimp would turn z to y, and is left to do so only with x.
    const bool isZUpCollada = file.extension() == ".dae" && colladaUpAxis(bytes) == "Z";
    importer.SetPropertyBool(AI_CONFIG_IMPORT_COLLADA_IGNORE_UP_DIRECTION, isZUpCollada);
#if defined(AI_CONFIG_IMPORT_FBX_IGNORE_UP_DIRECTION)
    importer.SetPropertyBool(AI_CONFIG_IMPORT_FBX_IGNORE_UP_DIRECTION, true);
#endif
    constexpr unsigned steps = aiProcess_ValidateDataStructure | aiProcess_TransformUVCoords;
    const aiScene* scene = bytes.empty() ? nullptr
                           : file.extension() == ".gltf"
                               ? importer.ReadFile(file.path().string(), steps)
                               : importer.ReadFileFromMemory(bytes.data(), bytes.size(), steps,
                                                             file.extension().erase(0, 1).c_str());
    if (scene == nullptr) {
        throw FileError(file.path(), bytes.empty() ? "is empty"
                                                   : std::string("cannot be read as a mesh: ") +
                                                         importer.GetErrorString());
    }
    Mesh mesh = AssimpScene(*scene, file.path()).build();
    std::int32_t upAxis = isZUpCollada ? 2 : 1, upSign = 1;
    if (scene->mMetaData != nullptr && file.extension() == ".fbx") {
        scene->mMetaData->Get("UpAxis", upAxis);
        scene->mMetaData->Get("UpAxisSign", upSign);
    }
    if (upAxis == 0 || upSign < 0) {
        warn(file.path(), "its up is neither +y nor +z, so pictures will not show it upright");
    }
    mesh.isYUp = upAxis == 1;
    return mesh;
}

} // namespace sphermite::toolkit
