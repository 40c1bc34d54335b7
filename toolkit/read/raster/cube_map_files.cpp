// Other programs' cube maps: KTX2, DDS, and six pictures. Each becomes a column of its faces' largest level.
#include "read/byte_order.hpp"
#include "read/raster/image_file.hpp"
#include "read/table_file.hpp"

#include <glm/gtc/packing.hpp>

namespace sphermite::toolkit {
namespace {

struct TexelKind {
    std::size_t bytes;
    glm::vec3 (*load)(const char*);
    float whiteLevel = 0;
};

template <class Number>
glm::vec3 loadRgb(const char* at) {
    return {float(loadNumber<Number>(at)), float(loadNumber<Number>(at + sizeof(Number))),
            float(loadNumber<Number>(at + 2 * sizeof(Number)))};
}

glm::vec3 loadBgr(const char* at) {
    const glm::vec3 bgr = loadRgb<std::uint8_t>(at);
    return {bgr.z, bgr.y, bgr.x};
}
glm::vec3 loadSmallFloats(const char* at) {
    // Each is a half float with no sign and fewer digits.
    const auto bits = loadNumber<std::uint32_t>(at);
    return {glm::unpackHalf1x16(std::uint16_t((bits & 0x7ff) << 4)),
            glm::unpackHalf1x16(std::uint16_t((bits >> 11 & 0x7ff) << 4)),
            glm::unpackHalf1x16(std::uint16_t(bits >> 22 << 5))};
}
glm::vec3 loadSharedExponent(const char* at) {
    return glm::unpackF3x9_E1x5(loadNumber<std::uint32_t>(at));
}

/// By VkFormat. Bytes count as sRGB whatever the format says, as they nearly always are.
const std::map<std::uint32_t, TexelKind> texelKinds{{23, {3, loadRgb<std::uint8_t>, 255}},
                                                    {29, {3, loadRgb<std::uint8_t>, 255}},
                                                    {37, {4, loadRgb<std::uint8_t>, 255}},
                                                    {43, {4, loadRgb<std::uint8_t>, 255}},
                                                    {44, {4, loadBgr, 255}},
                                                    {50, {4, loadBgr, 255}},
                                                    {90, {6, loadRgb<Half>}},
                                                    {97, {8, loadRgb<Half>}},
                                                    {106, {12, loadRgb<float>}},
                                                    {109, {16, loadRgb<float>}},
                                                    {122, {4, loadSmallFloats}},
                                                    {123, {4, loadSharedExponent}}};

TexelKind texelKindOf(std::uint32_t format, const std::string& name, const Path& path) {
    if (!texelKinds.contains(format)) {
        throw FileError(path, "has " + name +
                                  ", which cannot be read: save it as RGB or RGBA in bytes, halves or "
                                  "floats, with no block compression");
    }
    return texelKinds.at(format);
}

std::size_t faceBytes(std::uint32_t width, std::uint32_t height, const TexelKind& kind, const Path& path) {
    requireReadableSize(width, 6 * std::int64_t(height), path, 0);
    if (width != height) {
        throw FileError(path, "is corrupt: its faces are not square");
    }
    return std::size_t(width) * height * kind.bytes;
}

ImageFile decodeFaces(std::string_view bytes, int side, std::size_t faceStride, const TexelKind& kind,
                      const Path& path) {
    const std::size_t texels = std::size_t(side) * std::size_t(side);
    if (bytes.size() < 5 * faceStride + texels * kind.bytes) {
        throw FileError(path, "is cut short: it ends before its last face");
    }
    requireReadableSize(side, 6 * std::int64_t(side), path, 3 * sizeof(float));
    ImageFile image{side, 6 * side, 3, kind.whiteLevel, std::vector<float>(18 * texels)};
    for (std::size_t i = 0; i < 6 * texels; ++i) {
        const glm::vec3 color = kind.load(&bytes[i / texels * faceStride + i % texels * kind.bytes]);
        std::copy_n(&color.x, 3, &image.pixels[3 * i]);
    }
    return image;
}

void requirePlainKeys(std::string_view pairs, const Path& path) {
    for (const auto& [key, plain] :
         {std::pair<std::string_view, std::string_view>("KTXorientation", "rd"), {"KTXswizzle", "rgb"}}) {
        if (const std::size_t at = pairs.find(key);
            at != std::string_view::npos &&
            !pairs.substr(std::min(at + key.size() + 1, pairs.size())).starts_with(plain)) {
            throw FileError(path, "has a " + std::string(key) + " that cannot be applied");
        }
    }
}

} // namespace

bool declaresCubeKtx2(std::string_view start) {
    return declaresKtx2(start) && start.size() >= 104 && start.substr(5, 2) == "20" &&
           loadNumber<std::uint32_t>(&start[36]) == 6 && start.find("sphermite.") == std::string_view::npos;
}

ImageFile readCubeKtx2(const InputFile& file, const ReadHints& hints) {
    const std::string_view bytes = file.whole();
    const auto field = [&](std::size_t at) { return loadNumber<std::uint32_t>(&bytes[at]); };
    const auto section = [&](std::uint64_t offset, std::uint64_t length) {
        return bytes.substr(std::min<std::uint64_t>(offset, bytes.size()), length);
    };
    const TexelKind kind = texelKindOf(field(12), "the VkFormat " + std::to_string(field(12)), file.path());
    if (field(32) > 1) {
        throw FileError(file.path(), "is an array of cube maps, and only one can be read");
    }
    requirePlainKeys(section(field(56), field(60)), file.path());
    const std::size_t perFace = faceBytes(field(20), field(24), kind, file.path());
    std::string_view level =
        section(loadNumber<std::uint64_t>(&bytes[80]), loadNumber<std::uint64_t>(&bytes[88]));
    std::vector<std::byte> expanded;
    if (field(44) != 0) {
        const std::vector<Codec> codecs = withAllCodecs().codecs;
        const auto codec = std::ranges::find(codecs, field(44), &Codec::scheme);
        if (codec == codecs.end()) {
            throw FileError(file.path(), "has the supercompression scheme " + std::to_string(field(44)) +
                                             ", and only zstd and zlib can be read");
        }
        expanded = codec->expand(std::as_bytes(std::span(level)), 6 * perFace);
        level = {reinterpret_cast<const char*>(expanded.data()), expanded.size()};
    }
    ImageFile image = decodeFaces(level, int(field(20)), perFace, kind, file.path());
    // The data format descriptor says whether bytes are linear.
    if (const std::string_view descriptor = section(field(48), field(52));
        descriptor.size() > 14 && descriptor[14] == 1) {
        image.gamma = 1;
    }
    return tidied(std::move(image), hints, file.path());
}

bool declaresDds(std::string_view start) {
    return start.starts_with("DDS |");
}

ImageFile readDds(const InputFile& file, const ReadHints& hints) {
    const std::string_view bytes = file.whole();
    if (bytes.size() < 148 || !declaresDds(bytes)) {
        throw FileError(file.path(), "is not a whole DDS file");
    }
    const auto field = [&](std::size_t at) { return loadNumber<std::uint32_t>(&bytes[at]); };
    const bool isExtended = bytes.substr(84, 4) == "DX10", hasCode = (field(80) & 4) != 0;
    if (isExtended ? (field(136) & 4) == 0 || field(140) > 1 : (field(112) & 0xfe00) != 0xfe00) {
        throw FileError(file.path(), "is not one cube map with all six faces");
    }
    // From DXGI's numbers, or Direct3D 9's, to Vulkan's.
    static const std::map<std::uint32_t, std::uint32_t> modern{
        {2, 109}, {6, 106}, {10, 97}, {26, 122}, {28, 37}, {29, 43}, {67, 123}, {87, 44}, {88, 44}, {91, 50}},
        legacy{{113, 97}, {116, 109}};
    const auto& known = isExtended ? modern : legacy;
    const std::uint32_t code = field(isExtended ? 128 : 84);
    const std::uint32_t format = hasCode ? (known.contains(code) ? known.at(code) : 0)
                                 : field(88) != 32 || field(96) != 0xff00 ? 0
                                 : field(92) == 0xff                      ? 37
                                                                          : 44;
    const TexelKind kind = texelKindOf(format,
                                       isExtended ? "the DXGI format " + std::to_string(code) +
                                                        (code == 95 || code == 96 ? " (BC6H)" : "")
                                       : std::isalpha(static_cast<unsigned char>(bytes[85])) != 0
                                           ? "the format " + std::string(bytes.substr(84, 4))
                                           : "a pixel format",
                                       file.path());
    // Each face is followed by its own mips.
    std::size_t stride = faceBytes(field(16), field(12), kind, file.path());
    for (std::uint32_t level = 1; level < std::min(field(28), 17U); ++level) {
        const std::size_t side = std::max(field(16) >> level, 1U);
        stride += side * side * kind.bytes;
    }
    return tidied(
        decodeFaces(bytes.substr(isExtended ? 148 : 128), int(field(16)), stride, kind, file.path()), hints,
        file.path());
}

std::vector<Path> cubeFacePaths(const Path& path) {
    using FaceNames = std::array<std::string_view, 6>;
    std::error_code missing;
    const bool isFolder = std::filesystem::is_directory(path, missing);
    for (const FaceNames& names : {FaceNames{"px", "nx", "py", "ny", "pz", "nz"},
                                   FaceNames{"posx", "negx", "posy", "negy", "posz", "negz"},
                                   FaceNames{"right", "left", "top", "bottom", "front", "back"}}) {
        const auto faceOf = [&](const Path& file) {
            return std::size_t(
                std::ranges::find_if(
                    names,
                    [&](std::string_view name) { return lowerCase(file.stem().string()).ends_with(name); }) -
                names.begin());
        };
        // What the faces' names have in common.
        const auto familyOf = [&](const Path& file) {
            return file.stem().string().substr(0, file.stem().string().size() - names[faceOf(file)].size()) +
                   file.extension().string();
        };
        if (!isFolder && faceOf(path) == 6) {
            continue;
        }
        std::map<std::string, std::map<std::size_t, Path>> families;
        for (const auto& entry :
             std::filesystem::directory_iterator(isFolder ? path : path.parent_path() / ".", missing)) {
            if (faceOf(entry.path()) < 6 && (isFolder || familyOf(entry.path()) == familyOf(path))) {
                families[familyOf(entry.path())][faceOf(entry.path())] = entry.path();
            }
        }
        if (families.size() == 1 && families.begin()->second.size() == 6) {
            std::vector<Path> faces(6);
            std::ranges::transform(families.begin()->second, faces.begin(),
                                   [](const auto& entry) { return entry.second; });
            return faces;
        }
    }
    return {};
}

ImageFile readCubeFaces(const InputFile& file, const ReadHints& hints) {
    ImageFile column;
    for (const Path& path : cubeFacePaths(file.path())) {
        ImageFile face = readImage(path, hints);
        if (face.width != face.height ||
            (column.width > 0 && (face.width != column.width || face.whiteLevel != column.whiteLevel))) {
            throw FileError(path,
                            "is a face of a cube map, and all six must be squares of one size and depth");
        }
        column = {face.width, column.height + face.height, 3, face.whiteLevel, std::move(column.pixels), {},
                  face.gamma};
        for (std::size_t i = 0; i < 3 * face.pixelCount(); ++i) {
            column.pixels.push_back(face.pixels[face.channels == 3 ? i : i / 3]);
        }
    }
    return tidied(std::move(column), hints, file.path());
}

} // namespace sphermite::toolkit
