// PLY, as text or in either byte order, with positions of any type.
#include "read/byte_order.hpp"
#include "read/mesh/mesh_builder.hpp"
#include "read/text/word_lines.hpp"

namespace sphermite::toolkit {
namespace {

struct PlyType {
    NumberLoader load = nullptr;
    std::size_t size = 0;
    /// The value of full intensity in a colour.
    double white = 1;
};

struct PlyProperty {
    std::string name;
    PlyType type;
    /// Of a list's length. Its size is 0 for a single number.
    PlyType countType;
};

struct PlyElement {
    std::string name;
    std::size_t count;
    std::vector<PlyProperty> properties = {};

    /// The place of the first of these names that it has.
    std::optional<std::size_t> find(std::initializer_list<std::string_view> names) const {
        for (const std::string_view wanted : names) {
            if (const auto found = std::ranges::find(properties, wanted, &PlyProperty::name);
                found != properties.end()) {
                return std::size_t(found - properties.begin());
            }
        }
        return std::nullopt;
    }
};

/// Where an element has its colour, if it has one.
struct PlyColor {
    std::optional<std::size_t> red, green, blue;
    double white;

    explicit PlyColor(const PlyElement& element)
        : red(element.find({"red", "diffuse_red", "r"})),
          green(element.find({"green", "diffuse_green", "g"})),
          blue(element.find({"blue", "diffuse_blue", "b"})),
          white(red ? element.properties[*red].type.white : 1) {}
};

PlyType plyType(const WordLines& lines, std::size_t index) {
    static const std::vector<std::pair<std::string_view, PlyType>> types{
        {" char int8 ", {loadAsDouble<std::int8_t>, 1, 127}},
        {" uchar uint8 ", {loadAsDouble<std::uint8_t>, 1, 255}},
        {" short int16 ", {loadAsDouble<std::int16_t>, 2, 32767}},
        {" ushort uint16 ", {loadAsDouble<std::uint16_t>, 2, 65535}},
        {" int int32 ", {loadAsDouble<std::int32_t>, 4, 255}},
        {" uint uint32 ", {loadAsDouble<std::uint32_t>, 4, 255}},
        {" float float32 ", {loadAsDouble<float>, 4}},
        {" double float64 ", {loadAsDouble<double>, 8}}};
    for (const auto& [names, type] : types) {
        if (names.find(' ' + std::string(lines.word(index)) + ' ') != std::string_view::npos) {
            return type;
        }
    }
    lines.fail("has the unknown type \"" + std::string(lines.word(index).substr(0, 40)) + '"');
}

class PlyReader {
public:
    explicit PlyReader(const InputFile& file)
        : lines_(file.whole(std::size_t(1) << 34), file.path(), ""), builder_(file.path()) {}

    Mesh read() {
        readHeader();
        for (const PlyElement& element : elements_) {
            if (element.count > bytes_.size() / std::max<std::size_t>(element.properties.size(), 1)) {
                throw FileError(lines_.path(), "is cut short: its header promises " +
                                                   std::to_string(element.count) + " of the element " +
                                                   element.name + ", and it has " +
                                                   std::to_string(bytes_.size()) + " bytes of data");
            }
        }
        for (const PlyElement& element : elements_) {
            record_.resize(element.properties.size());
            if (element.name == "vertex") {
                readVertices(element);
            } else if (element.name == "face" || element.name == "tristrips") {
                readFaces(element);
            } else {
                for (std::size_t i = 0; i < element.count; ++i) {
                    readRecord(element);
                }
            }
        }
        return builder_.finish();
    }

private:
    void readHeader() {
        for (lines_.require("end_header"); lines_.word(0) != "end_header"; lines_.require("end_header")) {
            const std::string_view key = lines_.word(0);
            if (key == "format") {
                isText_ = lines_.word(1) == "ascii";
                order_ = lines_.word(1) == "binary_big_endian" ? std::endian::big : std::endian::little;
            } else if (key == "element") {
                elements_.push_back(
                    {std::string(lines_.word(1)), std::size_t(lines_.whole(2, 0, std::int64_t(1) << 53))});
            } else if (key == "property" && !elements_.empty()) {
                const bool isList = lines_.word(1) == "list";
                elements_.back().properties.push_back({std::string(lines_.word(isList ? 4 : 2)),
                                                       plyType(lines_, isList ? 3 : 1),
                                                       isList ? plyType(lines_, 2) : PlyType{}});
            } else if (key == "comment" && lines_.size() > 2 && lines_.word(1) == "TextureFile" &&
                       material_ == 0) {
                material_ = builder_.addMaterial(
                    {.texture = builder_.loadTextureBeside(std::string(lines_.from(2)))});
            }
        }
        bytes_ = lines_.rest();
        nextWord_ = lines_.size();
    }

    double take(const PlyType& type) {
        if (isText_) {
            if (nextWord_ == lines_.size()) {
                lines_.require("its last element");
                nextWord_ = 0;
            }
            // Scanners write NaN for normals that they lack.
            const std::string_view word = lines_.word(nextWord_++);
            return word.ends_with("nan") || word.ends_with("inf") ? std::nan("")
                                                                  : lines_.number(nextWord_ - 1);
        }
        if (bytes_.size() < type.size) {
            throw FileError(lines_.path(), "is cut short: it ends before its last element");
        }
        const double number = type.load(bytes_.data(), order_);
        bytes_.remove_prefix(type.size);
        return number;
    }

    void readRecord(const PlyElement& element) {
        for (std::size_t i = 0; i < element.properties.size(); ++i) {
            const PlyProperty& property = element.properties[i];
            record_[i].clear();
            for (const double count = property.countType.size == 0 ? 1 : take(property.countType);
                 double(record_[i].size()) < count;) {
                record_[i].push_back(take(property.type));
            }
        }
    }

    double single(std::size_t property) const { return record_[property].empty() ? 0 : record_[property][0]; }

    std::optional<glm::vec3> colorOf(const PlyColor& color) {
        const auto& [red, green, blue, white] = color;
        if (!red || !green || !blue) {
            return std::nullopt;
        }
        const glm::dvec3 shown = glm::dvec3(single(*red), single(*green), single(*blue)) / white;
        if (std::max({shown.x, shown.y, shown.z}) > 1.01 && !std::exchange(hasClampedColor_, true)) {
            warn(lines_.path(),
                 "its colours go past the white of their type, which is 1 for floats, and are cut off there");
        }
        return linearColor(shown);
    }

    void readVertices(const PlyElement& element) {
        const auto x = element.find({"x"}), y = element.find({"y"}), z = element.find({"z"});
        const PlyColor color(element);
        const auto u = element.find({"s", "u", "texture_u"}), v = element.find({"t", "v", "texture_v"});
        if (!x || !y || !z) {
            throw FileError(lines_.path(), "has vertices with no x, y and z");
        }
        for (std::size_t i = 0; i < element.count; ++i) {
            readRecord(element);
            builder_.addVertex({single(*x), single(*y), single(*z)}, colorOf(color),
                               u && v ? std::optional(glm::vec2(single(*u), single(*v))) : std::nullopt);
        }
        vertexCount_ = builder_.vertexCount();
    }

    void readFaces(const PlyElement& element) {
        const auto indices = element.find({"vertex_indices", "vertex_index"}),
                   texture = element.find({"texcoord"});
        if (!indices && element.count > 0) {
            throw FileError(lines_.path(), "has faces with no vertex_indices");
        }
        const PlyColor color(element);
        std::vector<std::uint32_t> corners;
        for (std::size_t i = 0; i < element.count; ++i) {
            readRecord(element);
            const auto own = colorOf(color);
            const std::uint32_t material = own && material_ == 0 ? builder_.materialOfFace(*own) : material_;
            corners.clear();
            for (const double index : record_[*indices]) {
                if (index == -1 && element.name == "tristrips") {
                    corners.clear();
                    continue;
                }
                if (!(index >= 0 && index < double(vertexCount_))) {
                    throw FileError(lines_.path(), "is corrupt: a face names a vertex that is not there");
                }
                const std::size_t k = corners.size();
                corners.push_back(
                    material_ != 0 && texture && record_[*texture].size() > 2 * k + 1
                        ? builder_.copyVertex(std::uint32_t(index),
                                              {record_[*texture][2 * k], record_[*texture][2 * k + 1]})
                        : std::uint32_t(index));
                if (element.name == "tristrips" && k >= 2) {
                    builder_.addPolygon(
                        std::array{corners[k - 2 + k % 2], corners[k - 1 - k % 2], corners[k]}, material);
                }
            }
            if (element.name == "face") {
                builder_.addPolygon(corners, material);
            }
        }
    }

    WordLines lines_;
    MeshBuilder builder_;
    std::vector<PlyElement> elements_;
    std::vector<std::vector<double>> record_;
    std::string_view bytes_;
    bool isText_ = false;
    std::endian order_ = std::endian::little;
    std::size_t nextWord_ = 0;
    std::size_t vertexCount_ = 0;
    std::uint32_t material_ = 0;
    bool hasClampedColor_ = false;
};

} // namespace

bool declaresPly(std::string_view start) {
    return start.starts_with("ply\n") || start.starts_with("ply\r");
}

Mesh readPly(const InputFile& file, const ReadHints& /*hints*/) {
    return PlyReader(file).read();
}

} // namespace sphermite::toolkit
