// Wavefront OBJ. Libraries read a bad number as zero and skip what they do not know, so only its materials
// come from one.
#include "read/mesh/mesh_builder.hpp"
#include "read/text/text_decoding.hpp"
#include "read/text/word_lines.hpp"

#include <tiny_obj_loader.h>

namespace sphermite::toolkit {
namespace {

class ObjReader {
public:
    /// Thrown by a reader that counts from 1, as the format does.
    struct CountsFromZero {};

    ObjReader(std::string_view text, const Path& path, int firstIndex)
        : lines_(text, path), builder_(path), firstIndex_(firstIndex) {}

    Mesh read() {
        while (lines_.next()) {
            const std::string_view key = lines_.word(0);
            if (key == "v") {
                addVertex();
            } else if (key == "vt") {
                textureCoordinates_.emplace_back(lines_.number(1), lines_.size() > 2 ? lines_.number(2) : 0);
            } else if (key == "f" || key == "fo") {
                addFace();
            } else if (key == "mtllib" && lines_.size() > 1) {
                loadMaterials();
            } else if (key == "usemtl") {
                material_ = useMaterial(lines_.size() > 1 ? std::string(lines_.from(1)) : "");
            } else if (key == "surf" || key == "call") {
                lines_.fail(
                    "has \"" + std::string(key) +
                    "\": free-form surfaces and included files cannot be read. Export it as polygons");
            }
        }
        return builder_.finish();
    }

private:
    void addVertex() {
        // Four numbers end in a weight, which only free-form surfaces use. Six end in a colour.
        std::optional<glm::vec3> color;
        if (lines_.size() >= 7) {
            if (lines_.from(1).find(',') != std::string_view::npos) {
                lines_.fail("has commas in a vertex: write decimal points");
            }
            const glm::dvec3 given(lines_.number(4), lines_.number(5), lines_.number(6));
            color = linearColor(given / (std::max({given.r, given.g, given.b}) > 1.001 ? 255.0 : 1.0));
            hasVertexColors_ = true;
        } else if (lines_.size() > 4 && lines_.from(1).find(',') != std::string_view::npos) {
            lines_.fail("has commas in a vertex: write decimal points");
        }
        vertices_.push_back(
            builder_.addVertex({lines_.number(1), lines_.number(2), lines_.number(3)}, color));
    }

    /// From the first index on, or from the end if negative.
    std::size_t indexOf(std::string_view word, std::size_t count) const {
        const double given = finiteNumber(word).value_or(0.5),
                     index = given < 0 ? double(count) + given : given - firstIndex_;
        if (given == 0 && firstIndex_ == 1) {
            throw CountsFromZero{};
        }
        if (index != std::floor(index) || index < 0 || index >= double(count)) {
            lines_.fail("names \"" + std::string(word.substr(0, 40)) + "\", and there are " +
                        std::to_string(count) + " so far");
        }
        return std::size_t(index);
    }

    void addFace() {
        lines_.word(3);
        corners_.clear();
        for (std::size_t i = 1; i < lines_.size(); ++i) {
            const std::string_view word = lines_.word(i), vertex = word.substr(0, word.find('/'));
            std::string_view texture = word.substr(std::min(vertex.size() + 1, word.size()));
            texture = texture.substr(0, texture.find('/'));
            corners_.push_back(vertices_[indexOf(vertex, vertices_.size())]);
            if (isTextured_ && !texture.empty()) {
                corners_.back() = builder_.copyVertex(
                    corners_.back(), textureCoordinates_[indexOf(texture, textureCoordinates_.size())]);
            }
        }
        builder_.addPolygon(corners_, material_);
    }

    void loadMaterials() {
        // The name may hold spaces, or be several names.
        std::vector<std::string_view> names{lines_.from(1)};
        std::error_code missing;
        for (std::size_t i = 1; i < lines_.size() && lines_.size() > 2; ++i) {
            names.push_back(lines_.word(i));
        }
        for (const std::string_view name : names) {
            if (const Path path = lines_.path().parent_path() / name;
                std::filesystem::is_regular_file(path, missing)) {
                std::istringstream text{std::string(InputFile(path).whole(1 << 26))};
                std::string ignored;
                tinyobj::LoadMtl(&materialNumbers_, &materials_, &text, &ignored, &ignored);
            }
        }
    }

    /// Vertex colours and textures replace the material's colour.
    std::uint32_t useMaterial(const std::string& name) {
        const auto found = materialNumbers_.find(name);
        if (!used_.contains(name)) {
            Material material;
            if (found != materialNumbers_.end()) {
                const tinyobj::material_t& given = materials_[std::size_t(found->second)];
                material.texture = given.diffuse_texname.empty()
                                       ? nullptr
                                       : builder_.loadTextureBeside(given.diffuse_texname);
                const tinyobj::texture_option_t& placing = given.diffuse_texopt;
                if (material.texture) {
                    material.wraps.fill(placing.clamp ? Wrap::Clamp : Wrap::Repeat);
                    material.scale = {placing.scale[0], placing.scale[1]};
                    material.offset = {placing.origin_offset[0], placing.origin_offset[1]};
                }
                material.color = material.texture || hasVertexColors_
                                     ? glm::vec3(1)
                                     : glm::vec3(given.diffuse[0], given.diffuse[1], given.diffuse[2]);
            }
            used_[name] = {builder_.addMaterial(material), material.texture != nullptr};
        }
        isTextured_ = used_[name].second;
        return used_[name].first;
    }

    WordLines lines_;
    MeshBuilder builder_;
    int firstIndex_;
    std::vector<std::uint32_t> vertices_, corners_;
    std::vector<glm::vec2> textureCoordinates_;
    std::map<std::string, int> materialNumbers_;
    std::vector<tinyobj::material_t> materials_;
    std::map<std::string, std::pair<std::uint32_t, bool>> used_;
    std::uint32_t material_ = 0;
    bool isTextured_ = false;
    bool hasVertexColors_ = false;
};

} // namespace

Mesh readObj(const InputFile& file, const ReadHints& /*hints*/) {
    std::string text = decodeText(file.whole(), file.path(), true);
    // A backslash continues a line.
    for (std::size_t at = 0; (at = text.find("\\\n", at)) != std::string::npos;) {
        text.replace(at, 2, "  ");
    }
    try {
        return ObjReader(text, file.path(), 1).read();
    } catch (const ObjReader::CountsFromZero&) {
        // NEAR's plate models of Eros do.
        Mesh mesh = ObjReader(text, file.path(), 0).read();
        note(file.path().string() + ": its faces name a vertex 0, so they count from 0");
        return mesh;
    }
}

} // namespace sphermite::toolkit
