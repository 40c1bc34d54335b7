#include "make/sky_pixels.hpp"

#include <glm/trigonometric.hpp>

namespace sphermite::toolkit {

SkyPixels::SkyPixels(const glm::dmat3& toMap, double firstAzimuth, std::size_t columns)
    : toMap_(toMap), firstAzimuth_(firstAzimuth), around_(columns) {
    for (std::size_t x = 0; x < columns; ++x) {
        const double azimuth = firstAzimuth + double(x) * columnStep();
        around_[x] = toMap * glm::dvec3(std::cos(azimuth), std::sin(azimuth), 0);
    }
}

SkyPixels::SkyPixels(const DataNodes& nodes)
    : SkyPixels(nodes.toMap, glm::radians(nodes.rings[0].firstLongitude), nodes.rings[0].count) {
    std::vector<double> values(around_.size());
    colors_.resize(nodes.rings.size() * values.size());
    for (std::size_t ring = 0; ring < nodes.rings.size(); ++ring) {
        detail::checkpoint();
        rows_.push_back({glm::radians(90 - nodes.rings[ring].latitude), solidAngleOfNode(nodes.rings, ring)});
        for (int channel = 0; channel < 3; ++channel) {
            nodes.read(ring, std::size_t(channel) % nodes.channels, values);
            for (std::size_t x = 0; x < values.size(); ++x) {
                colors_[ring * values.size() + x][channel] = float(values[x]);
            }
        }
    }
}

SkyPixels SkyPixels::halved() const {
    const std::size_t columns = around_.size(), fewer = (columns + 1) / 2;
    const double width = double(columns) / double(fewer);
    SkyPixels half(toMap_, firstAzimuth_ + (width - 1) / 2 * columnStep(), fewer);
    for (std::size_t top = 0; top < rows_.size(); top += 2) {
        detail::checkpoint();
        const std::size_t bottom = std::min(top + 1, rows_.size() - 1);
        const double lower = bottom > top ? rows_[bottom].solidAngle : 0,
                     both = rows_[top].solidAngle + lower;
        half.rows_.push_back({std::lerp(rows_[top].polar, rows_[bottom].polar, lower / both), both * width});
        for (std::size_t x = 0; x < fewer; ++x) {
            // With an odd count, a column may be shared between two.
            const double start = double(x) * width, end = start + width;
            glm::dvec3 sum(0);
            for (auto from = std::size_t(start); from < columns && double(from) < end; ++from) {
                sum += (std::min(double(from + 1), end) - std::max(double(from), start)) *
                       glm::mix(glm::dvec3(colors_[top * columns + from]),
                                glm::dvec3(colors_[bottom * columns + from]), lower / both);
            }
            half.colors_.emplace_back(sum / width);
        }
    }
    return half;
}

} // namespace sphermite::toolkit
