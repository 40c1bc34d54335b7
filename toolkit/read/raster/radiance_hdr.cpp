// Radiance's .hdr. stb decodes the pixels, but knows one orientation, and nothing else of the header.
#include "read/raster/image_file.hpp"
#include "read/text/word_lines.hpp"

namespace sphermite::toolkit {

bool declaresRadiance(std::string_view start) {
    return start.starts_with("#?RADI") || start.starts_with("#?RGBE");
}

ImageFile readRadiance(const InputFile& file, const ReadHints& hints) {
    const std::string_view bytes = file.whole();
    const std::size_t headerEnd = bytes.find("\n\n");
    if (headerEnd == std::string_view::npos) {
        throw FileError(file.path(), "is cut short: it ends inside its header");
    }
    std::string header(bytes.substr(0, headerEnd));
    std::ranges::replace(header, '=', ' ');
    // Each program that scaled the pixels adds a line, so the factors multiply.
    glm::dvec3 factor(1);
    std::optional<std::array<glm::dvec2, 4>> primaries;
    for (WordLines lines(header, file.path()); lines.next();) {
        const std::string_view key = lines.word(0);
        const auto pairAt = [&](std::size_t i) { return glm::dvec2(lines.number(i), lines.number(i + 1)); };
        if (key == "EXPOSURE") {
            factor *= lines.number(1);
        } else if (key == "COLORCORR") {
            factor *= glm::dvec3(pairAt(1), lines.number(3));
        } else if (key == "PRIMARIES") {
            primaries = {pairAt(1), pairAt(3), pairAt(5), pairAt(7)};
        } else if (key == "FORMAT" && lines.word(1) != "32-bit_rle_rgbe") {
            lines.fail("has the format " + std::string(lines.word(1).substr(0, 40)) +
                       ", and only RGBE can be read: convert it with ra_xyze -r");
        }
    }
    if (!(std::min({factor.x, factor.y, factor.z}) > 1e-30)) {
        throw FileError(file.path(), "is corrupt: its EXPOSURE or COLORCORR is not positive");
    }

    // For instance "-Y 16 +X 32": the slower axis comes first, and y points up.
    WordLines axes(bytes.substr(headerEnd + 2), file.path(), "");
    axes.require("its size");
    const std::string order = std::string(axes.word(0)).append(axes.word(2));
    const bool transposes = order.ends_with('Y');
    if (order.size() != 4 || order.find_first_not_of("+-XY") != std::string::npos || order[1] == order[3]) {
        throw FileError(file.path(), "is corrupt: its size is not of the form -Y 16 +X 32");
    }
    const std::int64_t rows = axes.whole(1, 0, 1LL << 40), columns = axes.whole(3, 0, 1LL << 40);
    requireReadableSize(columns, rows, file.path(), 0);
    // A run of 127 pixels takes at least 8 bytes.
    if (16 * std::ssize(axes.rest()) < rows * columns) {
        throw FileError(file.path(), "is cut short: it cannot hold the pixels that its header promises");
    }
    requireReadableSize(columns, rows, file.path(), 3 * sizeof(float));
    ImageFile image = decodeWithStb(("#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y " + std::to_string(rows) +
                                     " +X " + std::to_string(columns) + '\n')
                                        .append(axes.rest()),
                                    file.path(), true);
    image.reorient(transposes, order.find("-X") != std::string::npos, order.find("+Y") != std::string::npos);
    for (std::size_t i = 0; i < image.pixels.size() && factor != glm::dvec3(1); ++i) {
        image.pixels[i] = float(image.pixels[i] / factor[int(i % 3)]);
    }
    if (primaries) {
        convertPrimaries(image, *primaries, file.path());
    }
    return tidied(std::move(image), hints, file.path());
}

} // namespace sphermite::toolkit
