#include "make/spline_sampler.hpp"

#include <numeric>

namespace sphermite::toolkit {
namespace {

constexpr std::uint32_t bands = 128, sectors = 32;

/// From shares of the way north and around. One that is NaN counts as 0.
std::uint16_t tileAt(double north, double around) {
    const auto step = [](double share, std::uint32_t count) {
        return share > 0 ? std::uint32_t(std::min(share * count, count - 1.0)) : 0;
    };
    return std::uint16_t(step(north, bands) * sectors + step(around, sectors));
}

std::uint16_t tileOf(const Place& place) {
    return tileAt(place.latitude / 180 + 0.5, glm::fract(place.longitude / 360));
}

/// Any measures that grow with the angles will do.
std::uint16_t tileOf(const glm::dvec3& direction) {
    const double fromX = 1 - direction.x / (std::abs(direction.x) + std::abs(direction.y));
    return tileAt(0.5 + 0.5 * direction.z / glm::length(direction),
                  0.5 + std::copysign(fromX, direction.y) / 4);
}

} // namespace

template <class Point, class Result>
void inNeighbourOrder(std::span<const Point> points, std::span<Result> out,
                      const std::function<void(std::span<const Point>, std::span<Result>)>& lookUp) {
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
    constexpr std::size_t piece = 1024;
    std::vector<Point> neighbours(piece);
    std::vector<Result> found(piece);
    for (std::size_t first = 0; first < points.size(); first += piece) {
        const auto indices = std::span(order).subspan(first, std::min(piece, points.size() - first));
        std::ranges::transform(indices, neighbours.begin(),
                               [&](std::uint32_t index) { return points[index]; });
        lookUp(std::span(neighbours).first(indices.size()), found);
        for (std::size_t i = 0; i < indices.size(); ++i) {
            out[indices[i]] = found[i];
        }
    }
}

template void inNeighbourOrder(std::span<const Place>, std::span<PlaceSample>,
                               const std::function<void(std::span<const Place>, std::span<PlaceSample>)>&);
template void
inNeighbourOrder(std::span<const glm::dvec3>, std::span<Sample<double>>,
                 const std::function<void(std::span<const glm::dvec3>, std::span<Sample<double>>)>&);

} // namespace sphermite::toolkit
