#pragma once

#include <sphermite/bake/node_baker.hpp>
#include <sphermite/detail/compiled.hpp>
#include <sphermite/layout/fibonacci.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {
namespace detail {

SPHERMITE_LAZY void weighSmoothGradients(const FibonacciSet& set, const glm::dvec3& direction,
                                         std::vector<NodeWeight>& out) {
    glm::dvec4 total(0);
    auto visit = [&](double index, bool isValid, const glm::dvec3& point) {
        const double nearness =
            1 - glm::distance(direction, point) * std::sqrt(set.onSphere() / (4 * std::numbers::pi));
        if (isValid && nearness > 0) {
            out.push_back({std::size_t(index), nearness * nearness * (3 - 2 * nearness) *
                                                   glm::dvec4(1, 0.5 * (direction - point))});
            total += out.back().weights;
        }
    };
    forEachFibonacciNeighbour<3>(set, direction, visit);
    for (NodeWeight& node : out) {
        node.weights =
            (node.weights + node.weights.x / total.x * glm::dvec4(0, total.y, total.z, total.w)) / total.x;
    }
}

} // namespace detail

template <class Filter>
std::vector<double> bakeTables(const Fibonacci& layout, Filter /*filter*/, const Source& source,
                               const BakeOptions& options) {
    const FibonacciSet set{std::uint64_t(layout.resolution())};
    detail::NodeLayout nodes{{}, {}, Filter::components, nullptr};
    for (std::size_t texel = 0; texel < layout.shape<Filter>().numberCount() / Filter::components; ++texel) {
        // The square's last texels repeat the last point.
        nodes.originals.push_back(std::min<std::size_t>(texel, set.count - 1));
        nodes.nodes.push_back(fibonacciPoint<double>(set, std::uint32_t(nodes.originals.back())));
    }
    if constexpr (std::same_as<Filter, SmoothGradients>) {
        nodes.weigh = [set](const glm::dvec3& direction, std::vector<detail::NodeWeight>& out) {
            detail::weighSmoothGradients(set, direction, out);
        };
    }
    return detail::bakeNodeTables(nodes, source, options);
}

} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
