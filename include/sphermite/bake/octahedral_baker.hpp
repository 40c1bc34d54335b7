#pragma once

#include <sphermite/bake/node_baker.hpp>
#include <sphermite/detail/compiled.hpp>
#include <sphermite/layout/octahedral.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {
namespace detail {

SPHERMITE_LAZY void weighCubicTriangle(const OctahedralGrid& grid, const glm::dvec3& direction,
                                       std::vector<NodeWeight>& out) {
    const OctantPoint<double> point(direction, grid.resolution);
    const LatticeTriangle<double> triangle(point, grid.resolution);
    for (std::size_t corner = 0; corner < 3; ++corner) {
        const auto response = [&](const PlaneSample<double>& unit) {
            TriangleCorners<double> corners{};
            corners[corner] = unit;
            return cubicTriangle(corners, triangle.way * (point.a - triangle.i),
                                 triangle.way * (point.b - triangle.j))
                .value;
        };
        const double perA = response({0, triangle.way, 0}), perB = response({0, 0, triangle.way});
        const glm::dvec2 place = triangle.corner(point, corner);
        out.push_back({std::size_t(place.y * grid.side + place.x),
                       {response({1, 0, 0}), point.signs * glm::dvec3(perA, perB, -perA - perB)}});
    }
}

/// As for a table of values alone.
SPHERMITE_LAZY NodeLayout octahedralNodes(const OctahedralGrid& grid, bool isPadded) {
    const int n = grid.resolution;
    const double inset = isPadded ? 0.5 : 0;
    NodeLayout nodes{{}, {}, 1, nullptr};
    for (int texel = 0; texel < grid.side * grid.side; ++texel) {
        // Past the border, the square goes on as its own mirror image, turned about the border's middle. A
        // texel on the border takes the first of the places that are the same node, so that they agree to the
        // last bit.
        glm::dvec2 place = glm::min(glm::dvec2(texel % grid.side, texel / grid.side) - inset, n + inset);
        for (const int axis : {0, 1}) {
            if (place[axis] < 0 || place[axis] > n) {
                place[axis] = place[axis] < 0 ? -place[axis] : 2 * n - place[axis];
                place[1 - axis] = n - place[1 - axis];
            }
        }
        for (const int axis : {0, 1}) {
            place[1 - axis] = place[axis] == 0 || place[axis] == n
                                  ? std::min(place[1 - axis], n - place[1 - axis])
                                  : place[1 - axis];
        }
        const glm::dvec3 direction = octahedralDecode(place * 2.0 / double(n) - 1.0);
        nodes.nodes.push_back(direction * (0.5 * n / glm::dot(glm::abs(direction), glm::dvec3(1))));
        nodes.originals.push_back(std::size_t((place.y + inset) * grid.side + place.x + inset));
    }
    return nodes;
}

} // namespace detail

template <class Filter>
std::vector<double> bakeTables(const Octahedral& layout, Filter /*filter*/, const Source& source,
                               const BakeOptions& options) {
    const OctahedralGrid grid = layout.grid<Filter>();
    detail::NodeLayout nodes = detail::octahedralNodes(grid, std::same_as<Filter, Bilinear>);
    nodes.components = Filter::components;
    if constexpr (std::same_as<Filter, CubicTriangle>) {
        nodes.weigh = [grid](const glm::dvec3& direction, std::vector<detail::NodeWeight>& out) {
            detail::weighCubicTriangle(grid, direction, out);
        };
    }
    return detail::bakeNodeTables(nodes, source, options);
}

} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
