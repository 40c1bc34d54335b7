// A grid of any format as plain doubles. Bakers, conversions and bounds work on this, so they compile once.
#pragma once

#include <sphermite/detail/compiled.hpp>
#include <sphermite/detail/failure.hpp>
#include <sphermite/detail/finite.hpp>
#include <sphermite/detail/parallel.hpp>
#include <sphermite/grid/view.hpp>
#include <sphermite/map/map.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

using NodeIndex = std::array<int, 3>;

struct GridNumbers {
    std::vector<GridAxis> axes;
    /// A `Packed` format has its terms unpacked here.
    GridFormat format;
    std::size_t terms;
    /// Derivatives are per mean cell.
    std::vector<double> numbers;

    SPHERMITE_LAZY GridNumbers(std::span<const GridAxis> along, int order, GridStorage storage)
        : axes(along.begin(), along.end()), format{int(along.size()), order, storage},
          terms(format.termCount()), numbers(gridNumberCount(along, terms)) {}

    /// 1 along an axis that the grid does not have.
    int nodes(std::size_t axis) const noexcept { return axis < axes.size() ? axes[axis].cells() + 1 : 1; }

    std::size_t offsetOf(const NodeIndex& node) const noexcept {
        return ((std::size_t(node[2]) * std::size_t(nodes(1)) + std::size_t(node[1])) *
                    std::size_t(nodes(0)) +
                std::size_t(node[0])) *
               terms;
    }
    double* at(const NodeIndex& node) noexcept { return &numbers[offsetOf(node)]; }
    const double* at(const NodeIndex& node) const noexcept { return &numbers[offsetOf(node)]; }

    /// Calls `task(y, z)` for each row of nodes along x.
    SPHERMITE_LAZY void forEachRow(unsigned threads, const std::function<void(int y, int z)>& task,
                                   const std::function<void(double)>& progress = {}) const {
        parallelFor(
            std::size_t(nodes(1)) * std::size_t(nodes(2)), threads,
            [&](std::size_t row) { task(int(row) % nodes(1), int(row) / nodes(1)); }, progress);
    }
};

/// In the function's own units. A grid of order 1 is needed.
inline glm::dvec3 nodeGradient(const GridNumbers& grid, std::size_t node) noexcept {
    glm::dvec3 gradient(0);
    for (std::size_t axis = 0; axis < grid.axes.size(); ++axis) {
        gradient[int(axis)] = grid.numbers[node * grid.terms + 1 + axis] * grid.axes[axis].cellsPerUnit();
    }
    return gradient;
}

SPHERMITE_LAZY double chooseSteepness(const GridNumbers& grid) {
    std::vector<float> lengths(grid.numbers.size() / grid.terms);
    for (std::size_t node = 0; node < lengths.size(); ++node) {
        lengths[node] = float(glm::length(nodeGradient(grid, node)));
    }
    if (grid.format.dimension == 2) {
        return std::max(double(*std::max_element(lengths.begin(), lengths.end())) / 1.5, 1e-30);
    }
    const auto middle = lengths.begin() + std::ptrdiff_t(lengths.size() / 2);
    std::nth_element(lengths.begin(), middle, lengths.end());
    const auto others = std::count_if(lengths.begin(), lengths.end(), [median = *middle](float length) {
        return std::abs(length - median) > 0.1F * median;
    });
    if (4 * std::size_t(others) > lengths.size()) {
        fail("packed storage in 3D is for distance fields, and these gradients differ in length");
    }
    return double(*middle);
}

/// Fills in the encoding and the steepness.
template <class Stored>
std::vector<Stored> encodeGrid(const GridNumbers& grid, Range range, GridSettings& settings) {
    const std::span<const double> plain(grid.numbers);
    if (!allWithin(plain, 1e37)) {
        fail("the function or a derivative is NaN, infinite or above 1e37 at a node");
    }
    std::vector<Stored> stored(plain.size() / grid.terms * grid.format.numbersPerNode());
    if constexpr (std::is_same_v<Stored, std::int16_t>) {
        double low = plain[0], high = plain[0];
        for (std::size_t i = 0; i < plain.size(); i += grid.terms) {
            low = std::min(low, plain[i]);
            high = std::max(high, plain[i]);
        }
        settings.encoding = {high - low > 1e-30 ? (high - low) / 2 : 1, (low + high) / 2};
        settings.steepness = chooseSteepness(grid);
        for (std::size_t node = 0; 2 * node < stored.size(); ++node) {
            const double unit =
                (plain[node * grid.terms] - settings.encoding.offset) / settings.encoding.scale;
            stored[2 * node] = std::int16_t(std::lround(packedOne * std::clamp(unit, -1.0, 1.0)));
            const glm::dvec3 gradient = nodeGradient(grid, node);
            stored[2 * node + 1] = grid.format.dimension == 2
                                       ? packSlopes(glm::dvec2(gradient) / settings.steepness)
                                       : packGradient(gradient);
        }
    } else {
        settings.encoding = chooseEncoding<Stored>(plain, int(grid.terms), range);
        encodeTable(plain, int(grid.terms), settings.encoding, stored.data());
    }
    return stored;
}

template <class Stored>
GridNumbers decodeGrid(std::span<const GridAxis> axes, const GridFormat& format,
                       std::span<const Stored> stored, const GridSettings& settings) {
    GridNumbers grid(axes, format.order, format.storage);
    std::array<double, 3> scales{};
    std::transform(axes.begin(), axes.end(), scales.begin(),
                   [&](const GridAxis& axis) { return packedSlopeScale(axis, settings); });
    for (std::size_t node = 0; node * grid.terms < grid.numbers.size(); ++node) {
        const std::span terms(&grid.numbers[node * grid.terms], grid.terms);
        if constexpr (!std::is_same_v<Stored, std::int16_t>) {
            std::ranges::transform(stored.subspan(node * grid.terms, grid.terms), terms.begin(),
                                   [](Stored number) { return double(number); });
        } else if (format.dimension == 2) {
            unpackNode<2, double>(stored[2 * node], stored[2 * node + 1], {scales[0], scales[1]},
                                  terms.data());
        } else {
            unpackNode<3, double>(stored[2 * node], stored[2 * node + 1], scales, terms.data());
        }
        for (double& term : terms) {
            term *= settings.encoding.scale;
        }
        terms[0] += settings.encoding.offset;
    }
    return grid;
}

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
