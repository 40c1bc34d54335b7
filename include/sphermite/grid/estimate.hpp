// Derivatives that a grid of order 1 does not store, from each node's neighbours.
#pragma once

#include <sphermite/detail/compiled.hpp>
#include <sphermite/detail/failure.hpp>
#include <sphermite/grid/numbers.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

/// The terms that `Tensor` storage has, and `Total` storage of the same order has not.
enum class MixedDerivatives {
    Exact, ///< The function's own. The error falls with the cell size to the power 2 Order + 2.
    Adini, ///< For order 1: from the neighbours' values and slopes. The power is 4 too.
    Zero   ///< Ferguson's, as with `Total` storage. In 2D and 3D the power is Order + 1.
};

namespace detail {

/// The nodes on both sides along an axis. At the border, one of them is the node itself.
inline std::array<int, 2> neighbours(const GridAxis& axis, int node) noexcept {
    return {std::max(node - 1, 0), std::min(node + 1, axis.cells())};
}

/// The same function in another order or storage.
SPHERMITE_HEAVY GridNumbers convertNumbers(GridNumbers source, int order, GridStorage storage,
                                           MixedDerivatives mixed, unsigned threads = 0);

} // namespace detail
} // namespace sphermite

#if defined(SPHERMITE_DEFINE_HEAVY)

namespace sphermite::detail {

/// A mixed derivative of the Coons patch or volume through the edges of the cells around `node`. With L the
/// linear blend between the two neighbours along an axis, the volume is Ly Lz f + Lx Lz f + Lx Ly f - 2 Lx Ly
/// Lz f. A derivative along a blended axis turns L into a difference quotient, and along the free axis takes
/// the stored slope. `slopes` holds the slopes' places in a node.
SPHERMITE_LAZY double adiniTwist(const GridNumbers& grid, const std::array<std::size_t, 3>& slopes,
                                 const NodeIndex& node, const GridFormat::Powers& powers) noexcept {
    const std::size_t dimension = grid.axes.size();
    std::array<std::array<int, 2>, 3> ends{};
    std::array<std::array<double, 2>, 3> weights{};
    for (std::size_t axis = 0; axis < dimension; ++axis) {
        const GridAxis& along = grid.axes[axis];
        ends[axis] = neighbours(along, node[axis]);
        const double width = along.position(ends[axis][1]) - along.position(ends[axis][0]);
        const double share = (along.position(node[axis]) - along.position(ends[axis][0])) / width;
        weights[axis] = powers[axis] > 0 ? std::array{-1 / width, 1 / width} : std::array{1 - share, share};
    }
    double twist = 0;
    // The last round has no free axis.
    for (std::size_t free = 0; free <= dimension; ++free) {
        for (std::size_t corner = 0; corner < 1U << dimension; ++corner) {
            if ((corner >> free & 1) != 0) {
                continue;
            }
            NodeIndex source = node;
            double weight = free < dimension ? 1 : 1 - double(dimension);
            for (std::size_t axis = 0; axis < dimension; ++axis) {
                source[axis] = axis == free ? node[axis] : ends[axis][corner >> axis & 1];
                weight *= axis == free ? 1 : weights[axis][corner >> axis & 1];
            }
            twist += weight * grid.at(source)[free < dimension && powers[free] > 0 ? slopes[free] : 0];
        }
    }
    return twist;
}

/// The second derivative of the quintic through the values and slopes of `node` and its neighbours, or at the
/// border of the cubic. That is 2 q(0), where f(x) = f(0) + x f'(0) + x^2 q(x).
SPHERMITE_LAZY double secondDerivative(const GridNumbers& grid, std::size_t slope, const NodeIndex& node,
                                       std::size_t axis) noexcept {
    const GridAxis& along = grid.axes[axis];
    const double* own = grid.at(node);
    std::array<CurvePoint<double>, 2> q{};
    std::array<double, 2> x{};
    for (std::size_t side = 0; side < 2; ++side) {
        NodeIndex other = node;
        other[axis] = neighbours(along, node[axis])[side];
        x[side] = along.position(other[axis]) - along.position(node[axis]);
        if (other != node) {
            const double square = x[side] * x[side];
            q[side].value = (grid.at(other)[0] - own[0] - x[side] * own[slope]) / square;
            q[side].slope = (grid.at(other)[slope] - own[slope]) / square - 2 * q[side].value / x[side];
        }
    }
    if (x[0] == 0 || x[1] == 0) {
        return 2 * (q[0].value - x[0] * q[0].slope + q[1].value - x[1] * q[1].slope);
    }
    const double width = x[1] - x[0];
    return 2 *
           hermiteCurve(q[0].value, q[0].slope * width, q[1].value, q[1].slope * width, -x[0] / width).value;
}

SPHERMITE_HEAVY GridNumbers convertNumbers(GridNumbers source, int order, GridStorage storage,
                                           MixedDerivatives mixed, unsigned threads) {
    const GridFormat from = source.format;
    const GridFormat to{from.dimension, order, storage};
    if (order == from.order && to.termCount() == source.terms &&
        (storage != GridStorage::Tensor || mixed == MixedDerivatives::Exact)) {
        source.format = to;
        return source;
    }
    const std::array slopes{from.indexOf({1, 0, 0}), from.indexOf({0, 1, 0}), from.indexOf({0, 0, 1})};
    std::vector<std::function<double(const NodeIndex&)>> makers;
    to.forEachTerm([&](const GridFormat::Powers& powers) {
        const int total = powers[0] + powers[1] + powers[2];
        const auto highest = std::size_t(std::max_element(powers.begin(), powers.end()) - powers.begin());
        if (total > order && mixed == MixedDerivatives::Zero) {
            makers.emplace_back([](const NodeIndex&) { return 0.0; });
        } else if (from.has(powers) && (total <= order || mixed == MixedDerivatives::Exact)) {
            makers.emplace_back(
                [&, term = from.indexOf(powers)](const NodeIndex& node) { return source.at(node)[term]; });
        } else if (from.order > 0 && powers[highest] == 1 &&
                   (total <= order || mixed == MixedDerivatives::Adini)) {
            makers.emplace_back(
                [&, powers](const NodeIndex& node) { return adiniTwist(source, slopes, node, powers); });
        } else if (from.order > 0 && total == 2 && powers[highest] == 2) {
            makers.emplace_back([&, highest](const NodeIndex& node) {
                return secondDerivative(source, slopes[highest], node, highest);
            });
        } else {
            fail("these derivatives are not in the grid: from order 1, only Adini's mixed "
                 "derivatives and total order 2 can be estimated");
        }
    });
    GridNumbers result(source.axes, order, storage);
    result.forEachRow(threads, [&](int y, int z) {
        for (NodeIndex node{0, y, z}; node[0] < result.nodes(0); ++node[0]) {
            std::transform(makers.begin(), makers.end(), result.at(node),
                           [&](const auto& make) { return make(node); });
        }
    });
    return result;
}

} // namespace sphermite::detail
#endif

#include <sphermite/detail/restore_macros.inc>
