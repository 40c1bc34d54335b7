// glTF 2.0, through tinygltf: the default scene, with all that moves its vertices at rest.
#include "read/byte_order.hpp"
#include "read/mesh/mesh_builder.hpp"

#include <glm/gtc/quaternion.hpp>
#include <glm/gtc/type_ptr.hpp>
#include <tiny_gltf.h>

#include <numeric>

namespace sphermite::toolkit {
namespace {

using Vectors = std::vector<glm::dvec4>;

/// Throws std::out_of_range for a number that the file does not have.
template <class Item>
const Item& itemAt(const std::vector<Item>& items, int index) {
    return items.at(std::size_t(index));
}

/// An accessor's numbers, with its stride, its normalisation and its sparse changes applied.
class GltfAccessor {
public:
    GltfAccessor(const tinygltf::Model& model, int index)
        : model_(model), accessor_(itemAt(model.accessors, index)),
          width_(std::size_t(std::max(tinygltf::GetNumComponentsInType(std::uint32_t(accessor_.type)), 1))) {}

    /// A matrix takes four. Missing components are zero.
    Vectors vectors() const {
        if (accessor_.count > 1 << 28) {
            throw std::length_error("an accessor claims " + std::to_string(accessor_.count) + " elements");
        }
        std::vector<double> numbers =
            accessor_.bufferView < 0
                ? std::vector<double>(std::min<std::size_t>(accessor_.count, 1 << 24) * width_)
                : load(accessor_.bufferView, accessor_.byteOffset, accessor_.componentType, accessor_.count,
                       width_, accessor_.normalized);
        if (const auto& sparse = accessor_.sparse; sparse.isSparse) {
            const auto count = std::size_t(sparse.count);
            const auto places = load(sparse.indices.bufferView, std::size_t(sparse.indices.byteOffset),
                                     sparse.indices.componentType, count, 1, false);
            const auto values = load(sparse.values.bufferView, std::size_t(sparse.values.byteOffset),
                                     accessor_.componentType, count, width_, accessor_.normalized);
            for (std::size_t i = 0; i < values.size(); ++i) {
                numbers.at(std::size_t(std::abs(places[i / width_])) * width_ + i % width_) = values[i];
            }
        }
        const std::size_t perVector = std::min<std::size_t>(width_, 4);
        Vectors result((numbers.size() + perVector - 1) / perVector, glm::dvec4(0));
        for (std::size_t i = 0; i < numbers.size(); ++i) {
            result[i / perVector][int(i % perVector)] = numbers[i];
        }
        return result;
    }

private:
    std::vector<double> load(int viewIndex, std::size_t offset, int type, std::size_t count,
                             std::size_t width, bool normalized) const {
        static const std::map<int, std::pair<NumberLoader, double>> types{
            {5120, {loadAsDouble<std::int8_t>, 127}},    {5121, {loadAsDouble<std::uint8_t>, 255}},
            {5122, {loadAsDouble<std::int16_t>, 32767}}, {5123, {loadAsDouble<std::uint16_t>, 65535}},
            {5125, {loadAsDouble<std::uint32_t>, 0}},    {5126, {loadAsDouble<float>, 0}}};
        const auto [loader, one] = types.at(type);
        const tinygltf::BufferView& view = itemAt(model_.bufferViews, viewIndex);
        const std::vector<unsigned char>& bytes = itemAt(model_.buffers, view.buffer).data;
        const auto size = std::size_t(tinygltf::GetComponentSizeInBytes(std::uint32_t(type)));
        const std::size_t stride = view.byteStride > 0 ? view.byteStride : size * width;
        if (double(view.byteOffset) + double(offset) + (double(count) - 1) * double(stride) +
                double(size * width) >
            std::min(double(bytes.size()), double(view.byteOffset) + double(view.byteLength))) {
            throw std::length_error("an accessor reaches past its buffer");
        }
        std::vector<double> numbers(count * width);
        for (std::size_t i = 0; i < numbers.size(); ++i) {
            const double number =
                loader(reinterpret_cast<const char*>(
                           &bytes[view.byteOffset + offset + i / width * stride + i % width * size]),
                       std::endian::little);
            numbers[i] = normalized && one > 0 ? std::max(number / one, -1.0) : number;
        }
        return numbers;
    }

    const tinygltf::Model& model_;
    const tinygltf::Accessor& accessor_;
    std::size_t width_;
};

glm::dmat4 composeTransform(const glm::dvec3& translation, const glm::dvec4& rotation,
                            const glm::dvec3& scale) {
    const glm::dmat3 turn =
        glm::mat3_cast(glm::normalize(glm::dquat(rotation.w, rotation.x, rotation.y, rotation.z)));
    return {{turn[0] * scale.x, 0}, {turn[1] * scale.y, 0}, {turn[2] * scale.z, 0}, {translation, 1}};
}

/// Where a material takes its colour from: its base colour, or the diffuse one of the older specular model.
struct GltfColor {
    glm::vec3 factor{1};
    int texture = -1, coordinateSet = 0;
    /// Of KHR_texture_transform.
    tinygltf::Value change;

    explicit GltfColor(const tinygltf::Material& material) {
        const tinygltf::PbrMetallicRoughness& base = material.pbrMetallicRoughness;
        if (const auto older = material.extensions.find("KHR_materials_pbrSpecularGlossiness");
            older != material.extensions.end()) {
            const tinygltf::Value diffuse = partOf(older->second, "diffuseFactor"),
                                  info = partOf(older->second, "diffuseTexture");
            for (int i = 0; i < 3 && diffuse.ArrayLen() >= 3; ++i) {
                factor[i] = float(diffuse.Get(i).GetNumberAsDouble());
            }
            texture = wholeIn(info, "index", -1);
            coordinateSet = wholeIn(info, "texCoord", 0);
            change = partOf(partOf(info, "extensions"), transformName);
        } else {
            factor =
                glm::vec3(base.baseColorFactor.at(0), base.baseColorFactor.at(1), base.baseColorFactor.at(2));
            texture = base.baseColorTexture.index;
            coordinateSet = base.baseColorTexture.texCoord;
            change = partOf(tinygltf::Value(base.baseColorTexture.extensions), transformName);
        }
        coordinateSet = wholeIn(change, "texCoord", coordinateSet);
    }

private:
    static constexpr const char* transformName = "KHR_texture_transform";

    static tinygltf::Value partOf(const tinygltf::Value& object, const std::string& key) {
        return object.Has(key) ? object.Get(key) : tinygltf::Value();
    }
    static int wholeIn(const tinygltf::Value& object, const std::string& key, int fallback) {
        return partOf(object, key).IsNumber() ? object.Get(key).GetNumberAsInt() : fallback;
    }
};

Wrap gltfWrap(int mode) {
    return mode == TINYGLTF_TEXTURE_WRAP_CLAMP_TO_EDGE     ? Wrap::Clamp
           : mode == TINYGLTF_TEXTURE_WRAP_MIRRORED_REPEAT ? Wrap::Mirror
                                                           : Wrap::Repeat;
}

class GltfScene {
public:
    GltfScene(const tinygltf::Model& model, const Path& path)
        : model_(model), path_(path), builder_(path), parents_(model.nodes.size(), -1) {
        for (std::size_t node = 0; node < model.nodes.size(); ++node) {
            for (const int child : model.nodes[node].children) {
                if (std::exchange(parents_.at(std::size_t(child)), int(node)) >= 0) {
                    throw std::length_error("a node has two parents");
                }
            }
        }
    }

    Mesh build() {
        std::vector<int> due;
        for (std::size_t node = 0; node < parents_.size() && model_.scenes.empty(); ++node) {
            if (parents_[node] < 0) {
                due.push_back(int(node));
            }
        }
        due = model_.scenes.empty() ? due : itemAt(model_.scenes, std::max(model_.defaultScene, 0)).nodes;
        while (!due.empty()) {
            const int index = due.back();
            due.pop_back();
            const tinygltf::Node& node = itemAt(model_.nodes, index);
            const glm::dmat4 world = worldOf(index);
            if (const auto visibility = node.extensions.find("KHR_node_visibility");
                visibility != node.extensions.end() && visibility->second.Get("visible").IsBool() &&
                !visibility->second.Get("visible").Get<bool>()) {
                continue;
            }
            due.insert(due.end(), node.children.begin(), node.children.end());
            for (std::size_t i = 0; node.mesh >= 0 && i < itemAt(model_.meshes, node.mesh).primitives.size();
                 ++i) {
                addPrimitive(node, itemAt(model_.meshes, node.mesh).primitives[i], world);
            }
        }
        Mesh mesh = builder_.finish();
        mesh.isYUp = true;
        return mesh;
    }

private:
    glm::dmat4 worldOf(int index) const {
        glm::dmat4 world(1);
        for (std::size_t depth = 0; index >= 0; index = itemAt(parents_, index)) {
            if (++depth > parents_.size()) {
                throw std::length_error("a node is its own ancestor");
            }
            const tinygltf::Node& node = itemAt(model_.nodes, index);
            world = (node.matrix.size() == 16
                         ? glm::make_mat4(node.matrix.data())
                         : composeTransform(
                               node.translation.size() == 3 ? glm::make_vec3(node.translation.data())
                                                            : glm::dvec3(0),
                               node.rotation.size() == 4 ? glm::make_vec4(node.rotation.data())
                                                         : glm::dvec4(0, 0, 0, 1),
                               node.scale.size() == 3 ? glm::make_vec3(node.scale.data()) : glm::dvec3(1))) *
                    world;
        }
        return world;
    }

    /// Empty if it has none.
    Vectors attribute(const std::map<std::string, int>& attributes, const std::string& name) const {
        return attributes.contains(name) ? GltfAccessor(model_, attributes.at(name)).vectors() : Vectors();
    }

    std::vector<glm::dmat4> instancesOf(const tinygltf::Node& node) const {
        const auto found = node.extensions.find("EXT_mesh_gpu_instancing");
        if (found == node.extensions.end() || !found->second.Has("attributes")) {
            return {glm::dmat4(1)};
        }
        std::map<std::string, int> attributes;
        for (const std::string& name : found->second.Get("attributes").Keys()) {
            attributes[name] = found->second.Get("attributes").Get(name).GetNumberAsInt();
        }
        const Vectors moves = attribute(attributes, "TRANSLATION"), turns = attribute(attributes, "ROTATION"),
                      scales = attribute(attributes, "SCALE");
        std::vector<glm::dmat4> instances(std::max({moves.size(), turns.size(), scales.size()}));
        for (std::size_t i = 0; i < instances.size(); ++i) {
            instances[i] = composeTransform(moves.empty() ? glm::dvec4(0) : moves.at(i),
                                            turns.empty() ? glm::dvec4(0, 0, 0, 1) : turns.at(i),
                                            scales.empty() ? glm::dvec4(1) : scales.at(i));
        }
        return instances;
    }

    /// Morphed, and then skinned, which puts them in the world.
    Vectors positionsOf(const tinygltf::Node& node, const tinygltf::Primitive& primitive,
                        bool isSkinned) const {
        Vectors positions = attribute(primitive.attributes, "POSITION");
        const std::vector<double>& weights =
            node.weights.empty() ? itemAt(model_.meshes, node.mesh).weights : node.weights;
        for (std::size_t target = 0; target < std::min(weights.size(), primitive.targets.size()); ++target) {
            const Vectors moves = attribute(primitive.targets[target], "POSITION");
            for (std::size_t i = 0; i < moves.size(); ++i) {
                positions.at(i) += weights[target] * moves[i];
            }
        }
        if (!isSkinned) {
            return positions;
        }
        const tinygltf::Skin& skin = itemAt(model_.skins, node.skin);
        const Vectors binds = skin.inverseBindMatrices < 0
                                  ? Vectors()
                                  : GltfAccessor(model_, skin.inverseBindMatrices).vectors();
        std::vector<glm::dmat4> joints;
        for (std::size_t j = 0; j < skin.joints.size(); ++j) {
            joints.push_back(worldOf(skin.joints[j]) *
                             (binds.empty() ? glm::dmat4(1)
                                            : glm::dmat4(binds.at(4 * j), binds.at(4 * j + 1),
                                                         binds.at(4 * j + 2), binds.at(4 * j + 3))));
        }
        Vectors skinned(positions.size(), glm::dvec4(0));
        for (int set = 0; primitive.attributes.contains("JOINTS_" + std::to_string(set)); ++set) {
            const Vectors which = attribute(primitive.attributes, "JOINTS_" + std::to_string(set)),
                          shares = attribute(primitive.attributes, "WEIGHTS_" + std::to_string(set));
            for (std::size_t i = 0; i < 4 * positions.size(); ++i) {
                if (const double share = shares.at(i / 4)[int(i % 4)]; share != 0) {
                    skinned[i / 4] += share * (joints.at(std::size_t(std::abs(which.at(i / 4)[int(i % 4)]))) *
                                               glm::dvec4(glm::dvec3(positions[i / 4]), 1));
                }
            }
        }
        std::ranges::transform(skinned, skinned.begin(), [](const glm::dvec4& sum) { return sum / sum.w; });
        return skinned;
    }

    std::uint32_t materialOf(int index) {
        if (index >= 0 && !materials_.contains(index)) {
            const GltfColor given(itemAt(model_.materials, index));
            Material material{given.factor};
            if (given.texture >= 0 && itemAt(model_.textures, given.texture).source < 0) {
                warn(path_,
                     "a texture is only in an extension's format, such as WebP or Basis, and is left out");
            } else if (given.texture >= 0) {
                const tinygltf::Texture& texture = itemAt(model_.textures, given.texture);
                if (texture.sampler >= 0) {
                    material.wraps = {gltfWrap(itemAt(model_.samplers, texture.sampler).wrapS),
                                      gltfWrap(itemAt(model_.samplers, texture.sampler).wrapT)};
                }
                const tinygltf::Image& image = itemAt(model_.images, texture.source);
                material.texture = builder_.loadTexture(
                    {"image " + image.name,
                     {reinterpret_cast<const char*>(image.image.data()), image.image.size()}});
            }
            materials_[index] = builder_.addMaterial(material);
        }
        return index < 0 ? 0 : materials_[index];
    }

    /// With KHR_texture_transform applied, and v running up.
    Vectors textureCoordinatesOf(const tinygltf::Primitive& primitive) const {
        if (primitive.material < 0) {
            return {};
        }
        const GltfColor color(itemAt(model_.materials, primitive.material));
        const tinygltf::Value& change = color.change;
        const auto pairOf = [&](const std::string& key, double fallback) {
            return change.Has(key) && change.Get(key).ArrayLen() == 2
                       ? glm::dvec2(change.Get(key).Get(0).GetNumberAsDouble(),
                                    change.Get(key).Get(1).GetNumberAsDouble())
                       : glm::dvec2(fallback);
        };
        const double angle = change.Has("rotation") ? change.Get("rotation").GetNumberAsDouble() : 0;
        const glm::dvec2 offset = pairOf("offset", 0), scale = pairOf("scale", 1);
        Vectors places = attribute(primitive.attributes, "TEXCOORD_" + std::to_string(color.coordinateSet));
        if (places.empty() && color.texture >= 0) {
            warn(path_, "a textured part lacks its texture coordinates, and takes one colour of the texture");
        }
        for (glm::dvec4& place : places) {
            const glm::dvec2 moved =
                offset + glm::dmat2(std::cos(angle), -std::sin(angle), std::sin(angle), std::cos(angle)) *
                             (scale * glm::dvec2(place));
            place = {moved.x, 1 - moved.y, 0, 0};
        }
        return places;
    }

    void addPrimitive(const tinygltf::Node& node, const tinygltf::Primitive& primitive,
                      const glm::dmat4& world) {
        const bool isSkinned = node.skin >= 0 && primitive.attributes.contains("JOINTS_0");
        const Vectors positions = positionsOf(node, primitive, isSkinned),
                      colors = attribute(primitive.attributes, "COLOR_0"),
                      places = textureCoordinatesOf(primitive);
        std::vector<std::uint32_t> order(primitive.indices < 0 ? positions.size() : 0);
        std::iota(order.begin(), order.end(), 0U);
        for (const glm::dvec4& index :
             primitive.indices < 0 ? Vectors() : GltfAccessor(model_, primitive.indices).vectors()) {
            if (!(index.x >= 0 && index.x < double(positions.size()))) {
                throw std::length_error("a face names a vertex that is not there");
            }
            order.push_back(std::uint32_t(index.x));
        }
        const int mode = primitive.mode < 0 ? TINYGLTF_MODE_TRIANGLES : primitive.mode;
        const std::uint32_t material = materialOf(primitive.material);
        for (const glm::dmat4& instance : instancesOf(node)) {
            const glm::dmat4 transform = isSkinned ? glm::dmat4(1) : world * instance;
            const auto base = std::uint32_t(builder_.vertexCount());
            for (std::size_t i = 0; i < positions.size(); ++i) {
                builder_.addVertex(transform * glm::dvec4(glm::dvec3(positions[i]), 1),
                                   colors.empty() ? std::nullopt : std::optional(glm::vec3(colors.at(i))),
                                   places.empty() ? std::nullopt : std::optional(glm::vec2(places.at(i))));
            }
            const bool isMirrored = glm::determinant(transform) < 0;
            for (std::size_t i = 2; i < order.size() && mode >= TINYGLTF_MODE_TRIANGLES;
                 i += mode == TINYGLTF_MODE_TRIANGLES ? 3 : 1) {
                std::array corners{base + order[mode == TINYGLTF_MODE_TRIANGLE_FAN ? 0 : i - 2],
                                   base + order[i - 1], base + order[i]};
                if (isMirrored != (mode == TINYGLTF_MODE_TRIANGLE_STRIP && i % 2 == 1)) {
                    std::swap(corners[0], corners[1]);
                }
                builder_.addPolygon(corners, material);
            }
        }
    }

    const tinygltf::Model& model_;
    Path path_;
    MeshBuilder builder_;
    std::vector<int> parents_;
    std::map<int, std::uint32_t> materials_;
};

void requireKnownExtensions(const tinygltf::Model& model, const Path& path) {
    for (const std::string& name : model.extensionsRequired) {
        constexpr std::string_view honoured =
            " KHR_mesh_quantization EXT_mesh_gpu_instancing KHR_node_visibility KHR_texture_transform "
            "KHR_materials_pbrSpecularGlossiness KHR_materials_unlit KHR_lights_punctual ";
        if (honoured.find(' ' + name + ' ') != std::string_view::npos) {
            continue;
        }
        if (name.starts_with("KHR_materials_") || name.starts_with("KHR_lights_") ||
            name.find("_texture_") != std::string::npos || name.find("_techniques_") != std::string::npos) {
            warn(path, "it requires the extension " + name.substr(0, 60) +
                           ", which is not applied: its shape is right, and its colours may not be");
        } else {
            throw FileError(path, "requires the extension " + name.substr(0, 60) +
                                      ", which cannot be read: export it without");
        }
    }
}

} // namespace

Mesh readGltf(const InputFile& file, const ReadHints& /*hints*/) {
    const std::string_view bytes = file.whole();
    tinygltf::TinyGLTF loader;
    // Images stay as they are stored, until a material wants one.
    loader.SetImageLoader(
        [](tinygltf::Image* image, int, std::string*, std::string*, int, int, const unsigned char* data,
           int size, void*) {
            image->image.assign(data, data + size);
            return true;
        },
        nullptr);
    tinygltf::Model model;
    std::string error, ignored;
    const std::string folder = file.path().parent_path().string();
    const bool isRead =
        declaresGltf(bytes)
            ? loader.LoadBinaryFromMemory(&model, &error, &ignored,
                                          reinterpret_cast<const unsigned char*>(bytes.data()),
                                          unsigned(bytes.size()), folder)
            : loader.LoadASCIIFromString(&model, &error, &ignored, bytes.data(), unsigned(bytes.size()),
                                         folder);
    requireKnownExtensions(model, file.path());
    if (!isRead || !model.asset.version.starts_with('2')) {
        // Assimp reads the first version of the format.
        if (model.asset.version.starts_with('1') || bytes.starts_with("glTF\x01")) {
            return readAssimpMesh(file, {});
        }
        throw FileError(file.path(), bytes.empty() ? "is empty"
                                                   : "cannot be read as glTF 2: " +
                                                         error.substr(0, error.find('\n')).substr(0, 200));
    }
    try {
        return GltfScene(model, file.path()).build();
    } catch (const std::out_of_range&) {
        throw FileError(file.path(), "is corrupt: it names something that it does not have");
    } catch (const std::length_error& fault) {
        throw FileError(file.path(), std::string("is corrupt: ") + fault.what());
    }
}

} // namespace sphermite::toolkit
