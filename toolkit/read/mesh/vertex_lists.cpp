// Meshes that are two counts, a list of vertices and a list of faces: OFF, and the planetary archives' plate
// models.
#include "read/mesh/mesh_builder.hpp"
#include "read/text/text_decoding.hpp"
#include "read/text/word_lines.hpp"

namespace sphermite::toolkit {
namespace {

/// Each vertex or face takes some bytes, so a count that the text cannot hold is refused before any is read.
std::int64_t countAt(const WordLines& lines, std::size_t index) {
    const std::int64_t count = lines.whole(index, 0, std::int64_t(1) << 53);
    if (count > std::int64_t(lines.rest().size() / 5)) {
        lines.fail("is cut short: it promises " + std::to_string(count) + " vertices or faces, and has " +
                   std::to_string(lines.rest().size()) + " more bytes");
    }
    return count;
}

/// Integers go up to 255, and others up to 1.
glm::vec3 offColor(const WordLines& lines, std::size_t first) {
    return linearColor(glm::dvec3(lines.number(first), lines.number(first + 1), lines.number(first + 2)) /
                       (lines.from(first).find('.') == std::string_view::npos ? 255.0 : 1.0));
}

} // namespace

bool declaresPlates(std::string_view start) {
    WordLines lines(start, {});
    if (!lines.next() || !lines.isNumbers(1, 2) ||
        lines.word(0).find_first_not_of("0123456789") != std::string_view::npos || lines.number(0) < 4) {
        return false;
    }
    // Four vertices, numbered or not.
    const bool hasBothCounts = lines.size() == 2;
    for (int row = 1; row <= 4; ++row) {
        if (!lines.next() || !((lines.isNumbers(4, 4) && lines.word(0) == std::to_string(row)) ||
                               (hasBothCounts && lines.isNumbers(3, 3) &&
                                lines.word(0).find('.') != std::string_view::npos))) {
            return false;
        }
    }
    return true;
}

// The count of plates stands beside that of vertices, or after the vertices. Rows may start with their own
// number.
Mesh readPlates(const InputFile& file, const ReadHints& /*hints*/) {
    const std::string text = decodeText(file.whole(), file.path());
    WordLines lines(text, file.path());
    lines.require("its counts");
    const std::int64_t vertices = countAt(lines, 0);
    std::int64_t plates = lines.size() > 1 ? countAt(lines, 1) : -1;
    MeshBuilder builder(file.path());
    for (std::int64_t i = 1; i <= vertices; ++i) {
        lines.require("its last vertex");
        const std::size_t first = lines.size() == 4 ? 1 : 0;
        if (first == 1) {
            lines.whole(0, i, i);
        }
        builder.addVertex({lines.number(first), lines.number(first + 1), lines.number(first + 2)});
    }
    if (plates < 0) {
        lines.require("its count of plates");
        plates = countAt(lines, 0);
    }
    std::vector<std::uint32_t> corners;
    for (std::int64_t i = 0; i < plates; ++i) {
        lines.require("its last plate");
        for (std::size_t k = 0; k < 3; ++k) {
            corners.push_back(std::uint32_t(lines.whole(k + (lines.size() == 4 ? 1 : 0), 0, vertices)));
        }
    }
    // Most count from 1, and some from 0.
    const std::uint32_t base = std::ranges::count(corners, 0U) > 0 ? 0 : 1;
    for (std::size_t i = 0; i < corners.size(); i += 3) {
        builder.addPolygon(std::array{corners[i] - base, corners[i + 1] - base, corners[i + 2] - base});
    }
    return builder.finish();
}

Mesh readOff(const InputFile& file, const ReadHints& /*hints*/) {
    std::string text = decodeText(file.whole(), file.path());
    // The letters before "OFF" say what follows each position. The counts may follow with no space.
    std::string variant;
    if (WordLines first(text, {}); first.next() && first.word(0).find("OFF") != std::string_view::npos) {
        variant = first.word(0).substr(0, first.word(0).find("OFF"));
        text.replace(std::size_t(first.word(0).data() - text.data()), variant.size() + 3, variant.size() + 3,
                     ' ');
    }
    if (variant.find_first_not_of("STCN") != std::string::npos) {
        throw FileError(file.path(),
                        "is " + variant.substr(0, 20) + "OFF, and only three dimensions can be read");
    }
    WordLines lines(text, file.path());
    lines.require("its counts");
    const std::int64_t vertices = countAt(lines, 0), faces = countAt(lines, 1);
    const std::size_t colorAt = variant.find('N') == std::string::npos ? 3 : 6;
    MeshBuilder builder(file.path());
    for (std::int64_t i = 0; i < vertices; ++i) {
        lines.require("its last vertex");
        builder.addVertex({lines.number(0), lines.number(1), lines.number(2)},
                          variant.find('C') != std::string::npos ? std::optional(offColor(lines, colorAt))
                                                                 : std::nullopt);
    }
    for (std::int64_t i = 0; i < faces; ++i) {
        lines.require("its last face");
        std::vector<std::uint32_t> corners(std::size_t(lines.whole(0, 0, std::int64_t(lines.size()))));
        for (std::size_t k = 0; k < corners.size(); ++k) {
            corners[k] = std::uint32_t(lines.whole(k + 1, 0, vertices - 1));
        }
        // One number after the corners is an index into a palette, which the file does not hold.
        const bool hasColor = lines.size() >= corners.size() + 4;
        builder.addPolygon(corners,
                           hasColor ? builder.materialOfFace(offColor(lines, corners.size() + 1)) : 0);
    }
    return builder.finish();
}

} // namespace sphermite::toolkit
