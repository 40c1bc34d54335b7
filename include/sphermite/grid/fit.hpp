// Grids from evenly spaced values, such as the pixels of a height map.
#pragma once

#include <sphermite/detail/compiled.hpp>
#include <sphermite/detail/failure.hpp>
#include <sphermite/grid/bake.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {
namespace detail {

/// Of order 1, with `Tensor` storage.
SPHERMITE_HEAVY GridNumbers fitNumbers(std::span<const float> values, const glm::ivec3& counts,
                                       std::span<const GridAxis> axes,
                                       const std::function<void(double)>& progress = {},
                                       unsigned threads = 0);

} // namespace detail

/// `values` run along x first, `counts` along each axis, and reach from one side of the box to the other.
/// With a node at each value, the grid passes through them. With fewer nodes it is the least-squares fit, so
/// fine detail averages out.
template <int Dimension, GridStorage Storage = GridStorage::Tensor, class Stored = DefaultGridNumber<Storage>>
Grid<Dimension, 1, Storage, Stored>
fitGrid(std::span<const float> values, const glm::vec<Dimension, int>& counts,
        const GridAxes<Dimension>& axes, const GridBakeOptions& options = {.threads = 0}) {
    glm::ivec3 all(1);
    for (int axis = 0; axis < Dimension; ++axis) {
        all[axis] = counts[axis];
    }
    return detail::makeGrid<Dimension, 1, Storage, Stored>(
        detail::convertNumbers(detail::fitNumbers(values, all, axes, options.progress, options.threads), 1,
                               Storage, options.mixed, options.threads),
        options.range, options.outside);
}

} // namespace sphermite

#if defined(SPHERMITE_DEFINE_HEAVY)
#include <sphermite/grid/row_fit.hpp>

namespace sphermite::detail {

SPHERMITE_HEAVY GridNumbers fitNumbers(std::span<const float> values, const glm::ivec3& counts,
                                       std::span<const GridAxis> axes,
                                       const std::function<void(double)>& progress, unsigned threads) {
    if (double(counts.x) * counts.y * counts.z != double(values.size()) || !areRegular(axes) ||
        std::min({counts.x, axes.size() > 1 ? counts.y : 2, axes.size() > 2 ? counts.z : 2}) < 2) {
        fail("a fit needs evenly spaced axes, at least 2 values along each, and as many values "
             "as their counts multiply to");
    }
    GridNumbers grid(axes, 1, GridStorage::Tensor);
    // Each pass fits the rows, and moves their axis to the slowest place. After the last, x is fastest again.
    std::vector<double> table;
    for (std::size_t axis = 0; axis < axes.size(); ++axis) {
        const auto length = std::size_t(counts[int(axis)]);
        const std::size_t rows = (axis == 0 ? values.size() : table.size()) / length;
        const RowFit<> fit(int(length), axes[axis].cells());
        std::vector<double> turned(rows * 2 * std::size_t(grid.nodes(axis)));
        constexpr std::size_t perTask = 16;
        parallelFor(
            (rows + perTask - 1) / perTask, threads,
            [&](std::size_t task) {
                for (std::size_t row = task * perTask; row < std::min(rows, (task + 1) * perTask); ++row) {
                    const auto fitted = axis == 0 ? fit(&values[row * length]) : fit(&table[row * length]);
                    for (std::size_t i = 0; i < fitted.size(); ++i) {
                        turned[i * rows + row] = fitted[i];
                    }
                }
            },
            [&](double share) {
                progress ? progress((double(axis) + share) / double(axes.size())) : void();
            });
        table = std::move(turned);
    }
    const std::size_t width = 2 * std::size_t(grid.nodes(0)), height = 2 * std::size_t(grid.nodes(1));
    for (std::size_t i = 0; i < table.size(); ++i) {
        const std::size_t x = i % width, y = i / width % height, z = i / width / height;
        grid.at({int(x / 2), int(y / 2), int(z / 2)})[x % 2 + 2 * (y % 2) + 4 * (z % 2)] = table[i];
    }
    return grid;
}

} // namespace sphermite::detail
#endif

#include <sphermite/detail/restore_macros.inc>
