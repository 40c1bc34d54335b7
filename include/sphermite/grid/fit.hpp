// Grids from evenly spaced values, such as the pixels of a height map.
#pragma once

#include <sphermite/bake/hermite_gram.hpp>
#include <sphermite/detail/compiled.hpp>
#include <sphermite/detail/failure.hpp>
#include <sphermite/detail/quadrature.hpp>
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

namespace sphermite::detail {

/// From a row of values to the values and slopes of a row of cells that spans it. The values get slopes from
/// fourth-order differences, and that curve is projected onto the cells' by least squares.
SPHERMITE_LAZY_CLASS class RowFit {
public:
    RowFit(int samples, int cells) : samples_(samples), gram_(cells) {
        const int count = std::min(samples, 5);
        for (int at = 0; at < count; ++at) {
            stencils_.push_back(stencilWeights(count, at, 1));
        }
        for (int from = 0, to = 0; cells != samples - 1 && from < samples - 1 && to < cells;) {
            const double stretch = double(cells) / (samples - 1);
            overlaps_.push_back(integrate(from, to, stretch));
            const std::int64_t lead = std::int64_t(from + 1) * cells - std::int64_t(to + 1) * (samples - 1);
            from += lead <= 0 ? 1 : 0;
            to += lead >= 0 ? 1 : 0;
        }
    }

    /// Value and slope, node by node.
    template <class Number>
    std::vector<double> operator()(const Number* values) const {
        const int count = int(stencils_.size());
        std::vector<double> curve;
        curve.reserve(2 * std::size_t(samples_));
        for (int i = 0; i < samples_; ++i) {
            const int first = std::clamp(i - count / 2, 0, samples_ - count);
            double slope = 0;
            for (int k = 0; const double weight : stencils_[std::size_t(i - first)]) {
                slope += weight * (double(values[first + k++]) - double(values[i]));
            }
            curve.insert(curve.end(), {double(values[i]), slope});
        }
        if (overlaps_.empty()) {
            return curve;
        }
        std::vector<double> fitted(gram_.size());
        for (const Overlap& overlap : overlaps_) {
            for (std::size_t i = 0; i < 16; ++i) {
                fitted[overlap.to + i / 4] += overlap.products[i] * curve[overlap.from + i % 4];
            }
        }
        gram_.solve(1, [&](std::size_t unknown, std::size_t) -> double& { return fitted[unknown]; });
        return fitted;
    }

private:
    /// The integrals of one cell's basis functions times those of one gap between samples.
    struct Overlap {
        std::size_t from;
        std::size_t to;
        std::array<double, 16> products{};
    };

    static Overlap integrate(int from, int to, double stretch) {
        static const auto rule = gaussLegendre(4);
        const double start = std::max<double>(from * stretch, to);
        const double width = std::min<double>((from + 1) * stretch, to + 1) - start;
        Overlap overlap{2 * std::size_t(from), 2 * std::size_t(to)};
        for (const auto& [node, weight] : rule) {
            const double x = start + width * (node + 1) / 2;
            const auto given = hermiteBasis<1>(x / stretch - from);
            const auto wanted = hermiteBasis<1>(x - to);
            for (std::size_t i = 0; i < 16; ++i) {
                overlap.products[i] +=
                    width / 2 * weight * wanted[i / 8][i / 4 % 2].value * given[i / 2 % 2][i % 2].value;
            }
        }
        return overlap;
    }

    int samples_;
    HermiteGram gram_;
    std::vector<std::vector<double>> stencils_;
    std::vector<Overlap> overlaps_;
};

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
