#include "read/raster/pds_label.hpp"

#include "read/text/word_lines.hpp"

namespace sphermite::toolkit {

PdsLabel::PdsLabel(std::string_view start) {
    const std::string_view front = start.substr(0, 200);
    if (front.find("_VERSION_ID") == std::string_view::npos &&
        front.find("IsisCube") == std::string_view::npos) {
        return;
    }
    std::string plain = lowerCase(start);
    std::erase(plain, '_');
    std::ranges::replace_if(
        plain, [](char c) { return c == '=' || c == '"' || c == '\'' || c == '<'; }, ' ');
    std::string object;
    for (WordLines lines(plain, {}, ""); lines.next() && !(lines.size() == 1 && lines.word(0) == "end");) {
        if (lines.size() >= 2 && lines.word(0) == "object") {
            object = lines.word(1);
        } else if (lines.size() >= 2 && (lines.word(0) != "unit" || object == "image")) {
            values_.emplace(lines.word(0), lines.word(1));
        }
    }
}

std::string PdsLabel::text(const std::string& key) const {
    const auto found = values_.find(key);
    return found == values_.end() || found->second == "n/a" || found->second == "none" ? "" : found->second;
}

std::optional<double> PdsLabel::number(const std::string& key) const {
    return finiteNumber(text(key));
}

void PdsLabel::place(ImageFile& image, const Path& path) const {
    if (!image.placement || !image.placement->firstCenter) {
        return;
    }
    glm::dvec2 &first = *image.placement->firstCenter, &step = image.placement->degreeStep;
    const bool countsWest =
        text("positivelongitudedirection") == "west" || text("longitudedirection") == "positivewest";
    const double eastward = countsWest ? -1 : 1;
    // The picture has east to the right in either case.
    if (const auto center = number("centerlongitude"); center && countsWest) {
        first.x += -*center - image.placement->centralMeridian;
    }
    const auto west = number("westernmostlongitude"), east = number("easternmostlongitude");
    const auto north = number("maximumlatitude"), south = number("minimumlatitude");
    if (!west || !east || !north || !south) {
        return;
    }
    const double width = eastward * (*east - *west);
    const glm::dvec2 span(width > 0      ? width
                          : width < -359 ? -width
                                         : width + 360,
                          *north - *south),
        size(image.width, image.height);
    if (glm::any(glm::greaterThan(glm::abs(span / step - size), 1.5 + 0.002 * size))) {
        warn(path, "the bounds in its label do not fit its size and its scale, and are not used");
        return;
    }
    // Bounds are those of the outer pixels' edges, or of their centres. The scale has too few digits to be
    // used.
    const glm::dvec2 cells = size - glm::dvec2(glm::lessThan(span / step, size - 0.5));
    step = span / glm::max(cells, 1.0);
    first = glm::dvec2(eastward * *west, *north) + (cells - size + 1.0) * step * glm::dvec2(0.5, -0.5);
}

} // namespace sphermite::toolkit
