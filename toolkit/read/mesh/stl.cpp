// STL, as text or as 50 bytes for each triangle.
#include "read/byte_order.hpp"
#include "read/mesh/mesh_builder.hpp"
#include "read/text/text_decoding.hpp"
#include "read/text/word_lines.hpp"

namespace sphermite::toolkit {
namespace {

Mesh readTextStl(const InputFile& file) {
    const std::string text = decodeText(file.whole(), file.path());
    WordLines lines(text, file.path(), "");
    MeshBuilder builder(file.path());
    std::vector<std::uint32_t> corners;
    std::string key;
    while (lines.next()) {
        key = lowerCase(lines.word(0));
        if (key == "vertex") {
            if (lines.size() != 4) {
                lines.fail("expected three numbers, with decimal points");
            }
            corners.push_back(builder.addVertex({lines.number(1), lines.number(2), lines.number(3)}));
        } else if (key == "endloop") {
            builder.addPolygon(corners);
            corners.clear();
        }
    }
    if (!key.starts_with("endsolid") && key != "end" && key != "endfacet") {
        throw FileError(file.path(), "is cut short: it ends inside a facet");
    }
    return builder.finish();
}

} // namespace

Mesh readStl(const InputFile& file, const ReadHints& /*hints*/) {
    constexpr std::size_t headerSize = 84, recordSize = 50;
    const std::string_view bytes = file.whole(std::size_t(1) << 34);
    const std::size_t count = bytes.size() < headerSize ? 0 : loadNumber<std::uint32_t>(&bytes[80]),
                      end = headerSize + count * recordSize;
    // A binary file may start with "solid" too.
    if (bytes.size() != end && lowerCase(bytes.substr(0, 32)).find("solid") != std::string::npos &&
        bytes.substr(0, 512).find('\0') == std::string_view::npos) {
        return readTextStl(file);
    }
    if (bytes.size() < end) {
        throw FileError(file.path(), bytes.empty() ? "is empty"
                                                   : "is cut short: it promises " + std::to_string(count) +
                                                         " triangles, and has " +
                                                         std::to_string(bytes.size()) + " bytes");
    }
    // Five bits each. Materialise says so in the header and clears the top bit; other writers set it, and put
    // blue first.
    const bool isMaterialise = bytes.substr(0, 80).find("COLOR=") != std::string_view::npos;
    MeshBuilder builder(file.path());
    for (std::size_t at = headerSize; at < end; at += recordSize) {
        const auto packed = loadNumber<std::uint16_t>(&bytes[at + 48]);
        const glm::dvec3 fives = glm::dvec3(packed & 31, packed >> 5 & 31, packed >> 10 & 31) / 31.0;
        const auto color =
            (packed >= 0x8000) == isMaterialise
                ? std::nullopt
                : std::optional(linearColor(isMaterialise ? fives : glm::dvec3(fives.z, fives.y, fives.x)));
        const auto corner = [&](std::size_t k) {
            const char* numbers = &bytes[at + 12 * k];
            return builder.addVertex(
                {loadNumber<float>(numbers), loadNumber<float>(numbers + 4), loadNumber<float>(numbers + 8)},
                color);
        };
        builder.addPolygon(std::array{corner(1), corner(2), corner(3)});
    }
    return builder.finish();
}

} // namespace sphermite::toolkit
