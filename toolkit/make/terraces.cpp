#include "make/terraces.hpp"

#include "read/messages.hpp"

#include <sphermite/detail/number_text.hpp>

namespace sphermite::toolkit {

std::optional<Terraces> terracesOf(const ImageFile& image, double scale) {
    if (image.channels != 1 || !image.remainders.empty()) {
        return std::nullopt;
    }
    // Level seas and plains are no terraces, so only the pixels that differ from the one above count.
    const auto width = std::size_t(image.width);
    std::size_t changes = 0, singleSteps = 0;
    float least = HUGE_VALF, most = -HUGE_VALF;
    // A void fails every comparison.
    for (std::size_t i = width; i < image.pixels.size(); ++i) {
        if (image.pixels[i] > std::floor(image.pixels[i])) {
            return std::nullopt;
        }
        least = std::min(least, image.pixels[i]);
        most = std::max(most, image.pixels[i]);
        const float change = std::abs(image.pixels[i] - image.pixels[i - width]);
        changes += change > 0 ? 1 : 0;
        singleSteps += change == 1 ? 1 : 0;
    }
    // A mask or a map of classes has few levels, and a ramp of one step for each pixel is exact.
    const double density = double(changes) / double(image.pixels.size() - width);
    if (most - least < 16 || 10 * singleSteps <= 8 * changes || density > 0.9) {
        return std::nullopt;
    }
    return Terraces{std::abs(scale), density};
}

void warnOfTerraces(const Terraces& terraces, int resolution, int smoothResolution,
                    const BakeRequest& request, const Path& path) {
    if (resolution <= smoothResolution || request.filter == "nearest") {
        return;
    }
    const std::string step = detail::numberText(float(terraces.step));
    warn(path, "its heights rise in steps of " + step +
                   " with level terraces between them, and this table's slopes follow those. " +
                   (request.tolerance || holdsSplines(request.layout)
                        ? ""
                        : spell("tolerance", step) + " smooths them if the ground has no sharp feature. ") +
                   spell("resolution", std::to_string(smoothResolution)) +
                   " or less smooths them, and all else as fine");
}

} // namespace sphermite::toolkit
