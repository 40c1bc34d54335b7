// Rough grids, and the truth for rays against them.
#pragma once

#include "support/grid_functions.hpp"

#include <sphermite/grid/cast.hpp>

namespace sphermite::testing {

/// Random derivatives, on about the unit box. In 3D it has small islands, with slopes far above 1.
template <int Dimension, int Order, GridStorage Storage>
auto roughGrid(int cells) {
    Random random;
    return bake<Dimension, Order, Storage>(
        [&](const Point<Dimension>&, const glm::vec<Dimension, int>& orders) {
            const int total = int(glm::dot(Point<Dimension>(orders), Point<Dimension>(1)));
            return (Dimension == 3 && total == 0 ? 1.6 : 0) +
                   (Dimension == 3 ? 1 : 0.06) * random.normal() * std::pow(cells, total);
        },
        testAxes<Dimension>(cells));
}

/// Toward the box, from far away or from inside. Many graze in z, and some run along an axis.
inline std::vector<Ray<float>> raysIntoBox(std::size_t count) {
    Random random(3);
    std::vector<Ray<float>> rays;
    for (glm::dvec3 target : pointsIn<3>(testAxes<3>(1), count)) {
        glm::dvec3 direction = random.direction();
        const std::size_t kind = rays.size() % 8;
        direction.z *= kind < 3 ? 0.05 : 1;
        direction = kind == 7 ? -glm::dmat3(1)[int(random.index(3))] : glm::normalize(direction);
        target.z *= 0.2;
        rays.push_back({target - (kind == 6 ? 0.0 : 3.0) * direction, direction, 0, 10});
    }
    return rays;
}

/// The first of 4,000 even steps through the box at which the ray is in the solid.
template <class AnyGrid>
std::optional<double> marchDensely(const AnyGrid& grid, const Ray<double>& given, double bottom = 0,
                                   double top = 0) {
    const auto& axes = grid.axes();
    constexpr bool is3d = AnyGrid::format.dimension == 3;
    const Ray<double> ray =
        clipToBox<double>(given, {axes[0].low(), axes[1].low(), is3d ? axes.back().low() : bottom},
                          {axes[0].high(), axes[1].high(), is3d ? axes.back().high() : top});
    for (int step = 0; step <= 4000 && ray.start < ray.end; ++step) {
        const double t = std::lerp(ray.start, ray.end, step / 4000.0);
        const glm::dvec3 point = ray.origin + t * ray.direction;
        const double value = grid.value(Point<AnyGrid::format.dimension>(point));
        if ((is3d ? value : point.z - value) <= 0) {
            return t;
        }
    }
    return std::nullopt;
}

} // namespace sphermite::testing
