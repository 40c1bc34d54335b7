#include "make/spline_sampler.hpp"

#include <numeric>

namespace sphermite::toolkit {
namespace {

constexpr std::uint32_t bands = 128, sectors = 64;

/// From shares of the way north and around. One that is NaN counts as 0.
inline std::uint16_t tileAt(double north, double around) {
    const auto step = [](double share, std::uint32_t count) {
        return share > 0 ? std::uint32_t(std::min(share * count, count - 1.0)) : 0;
    };
    return std::uint16_t(step(north, bands) * sectors + step(around, sectors));
}

std::uint16_t tileOf(const Place& place) {
    // A longitude beyond these two turns is merely sorted badly.
    return tileAt(place.latitude * (1.0 / 180) + 0.5,
                  place.longitude * (1.0 / 360) + double(place.longitude < 0));
}

/// Any measures that grow with the angles will do.
std::uint16_t tileOf(const glm::dvec3& direction) {
    const double fromX = 1 - direction.x / (std::abs(direction.x) + std::abs(direction.y));
    return tileAt(0.5 + 0.5 * direction.z / glm::length(direction),
                  0.5 + std::copysign(fromX, direction.y) / 4);
}

template <class Point>
std::vector<std::uint32_t> orderByTile(std::span<const Point> points) {
    std::vector<std::uint16_t> tiles(points.size());
    std::vector<std::uint32_t> starts(bands * sectors + 1), order(points.size());
    for (std::size_t i = 0; i < points.size(); ++i) {
        tiles[i] = tileOf(points[i]);
        ++starts[tiles[i] + 1U];
    }
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    for (std::size_t i = 0; i < points.size(); ++i) {
        order[starts[tiles[i]]++] = std::uint32_t(i);
    }
    return order;
}

} // namespace

std::vector<std::uint32_t> neighbourOrder(std::span<const Place> places) {
    return orderByTile(places);
}

std::vector<std::uint32_t> neighbourOrder(std::span<const glm::dvec3> directions) {
    return orderByTile(directions);
}

} // namespace sphermite::toolkit
