// A sky as pixels on rings of latitude, for sums over those near a direction.
#pragma once

#include "make/data_nodes.hpp"

namespace sphermite::toolkit {

class SkyPixels {
public:
    /// The rings must be alike, and have one or three channels. One gives grey.
    explicit SkyPixels(const DataNodes& nodes);

    /// With half as many rows and columns, and the same power.
    SkyPixels halved() const;

    /// The longest side of a pixel, in radians.
    double spacing() const { return std::max(columnStep(), std::numbers::pi / double(rows_.size())); }

    /// Calls `visit(direction, solidAngle, color)` for each pixel within this straight distance of `unit`.
    template <class Visit>
    void forEachNear(const glm::dvec3& unit, double distance, const Visit& visit) const {
        const glm::dvec3 own = unit * toMap_;
        const double angle = 2 * std::asin(std::min(distance / 2, 1.0)), ring = std::hypot(own.x, own.y),
                     polar = std::atan2(ring, own.z),
                     column = (std::atan2(own.y, own.x) - firstAzimuth_) / columnStep();
        const auto columns = std::ssize(around_);
        for (auto row = std::ranges::lower_bound(rows_, polar - angle, {}, &Row::polar);
             row != rows_.end() && row->polar <= polar + angle; ++row) {
            // The law of cosines gives how far along the row the cap reaches.
            const double cosine = (1 - distance * distance / 2 - own.z * row->height) /
                                  std::max(ring * row->radius, 1e-30),
                         reach = std::acos(std::clamp(cosine, -1.0, 1.0)) / columnStep();
            const auto first = std::ptrdiff_t(std::ceil(column - reach)),
                       count = cosine <= -1 ? columns
                                            : std::min(std::ptrdiff_t(std::floor(column + reach)) - first + 1,
                                                       columns);
            const glm::vec3* colors = &colors_[std::size_t((row - rows_.begin()) * columns)];
            for (std::ptrdiff_t i = 0, x = (first % columns + columns) % columns; i < count;
                 ++i, x = x + 1 == columns ? 0 : x + 1) {
                visit(row->radius * around_[std::size_t(x)] + row->height * toMap_[2], row->solidAngle,
                      glm::dvec3(colors[x]));
            }
        }
    }

private:
    struct Row {
        double polar;
        /// Of one pixel.
        double solidAngle;
        double radius = std::sin(polar), height = std::cos(polar);
    };

    SkyPixels(const glm::dmat3& toMap, double firstAzimuth, std::size_t columns);

    double columnStep() const { return 2 * std::numbers::pi / double(around_.size()); }

    glm::dmat3 toMap_;
    double firstAzimuth_;
    /// Each column's direction on the equator, in the map's axes.
    std::vector<glm::dvec3> around_;
    std::vector<Row> rows_;
    std::vector<glm::vec3> colors_;
};

} // namespace sphermite::toolkit
