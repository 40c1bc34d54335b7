// Grids from callables.
#pragma once

#include <sphermite/detail/compiled.hpp>
#include <sphermite/detail/failure.hpp>
#include <sphermite/detail/stencil.hpp>
#include <sphermite/grid/grid.hpp>

#include <optional>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

struct GridBakeOptions {
    /// Matters for `Tensor` storage in 2D and 3D.
    MixedDerivatives mixed = MixedDerivatives::Exact;
    Outside outside = Outside::Clamp;
    Range range = Range::Automatic;
    /// Above 1, or 0 for all cores, the callable must be thread-safe.
    unsigned threads = 1;
    /// Gets the finished share, from 0 to 1, on the calling thread.
    std::function<void(double)> progress = nullptr;
};

namespace detail {

/// A function with whatever derivatives it gives. Unused coordinates are zero.
struct GridSource {
    /// Either this, with a gradient if `hasGradient`,
    std::function<GridSample<3, double>(const glm::dvec3&)> sample;
    bool hasGradient = false;
    /// or this.
    std::function<double(const glm::dvec3&, const glm::ivec3&)> derivative;
};

SPHERMITE_HEAVY GridNumbers bakeNumbers(const GridSource& source, std::span<const GridAxis> axes, int order,
                                        GridStorage storage, const GridBakeOptions& options);

} // namespace detail

/// `function` takes a glm::vec<Dimension, double>, and returns a number, or a value with its gradient such as
/// a `GridSample`. Or it also takes a glm::vec<Dimension, int> of orders, and returns that partial
/// derivative. Whatever it does not give comes from differences. It is never called outside the box.
template <int Dimension, int Order = 1, GridStorage Storage = GridStorage::Total,
          class Stored = DefaultGridNumber<Storage>, class Function>
Grid<Dimension, Order, Storage, Stored> bake(Function&& function, const GridAxes<Dimension>& axes,
                                             const GridBakeOptions& options = {}) {
    using Point = glm::vec<Dimension, double>;
    using Powers = glm::vec<Dimension, int>;
    detail::GridSource source;
    if constexpr (std::is_invocable_v<Function&, Point, Powers>) {
        source.derivative = [&](const glm::dvec3& point, const glm::ivec3& powers) {
            return double(function(Point(point), Powers(powers)));
        };
    } else if constexpr (!std::is_invocable_v<Function&, Point>) {
        static_assert(std::is_invocable_v<Function&, Point>,
                      "Sphermite: expected a callable that takes a glm::vec<Dimension, double> and returns a "
                      "number or a GridSample");
    } else if constexpr (std::is_arithmetic_v<std::invoke_result_t<Function&, Point>>) {
        source.sample = [&](const glm::dvec3& point) {
            return GridSample<3, double>{double(function(Point(point))), glm::dvec3(0)};
        };
    } else if constexpr (!std::is_class_v<std::decay_t<std::invoke_result_t<Function&, Point>>>) {
        static_assert(std::is_class_v<std::decay_t<std::invoke_result_t<Function&, Point>>>,
                      "Sphermite: expected a callable that returns a number or a GridSample");
    } else {
        source.hasGradient = true;
        source.sample = [&](const glm::dvec3& point) {
            const auto [value, gradient] = function(Point(point));
            return detail::widened(GridSample<Dimension, double>{double(value), Point(gradient)});
        };
    }
    return detail::makeGrid<Dimension, Order, Storage, Stored>(
        detail::bakeNumbers(source, axes, Order, Storage, options), options.range, options.outside);
}

/// Another name for `bake`.
template <int Dimension, int Order = 1, GridStorage Storage = GridStorage::Total,
          class Stored = DefaultGridNumber<Storage>, class Function>
Grid<Dimension, Order, Storage, Stored> bakeGrid(Function&& function, const GridAxes<Dimension>& axes,
                                                 const GridBakeOptions& options = {}) {
    return bake<Dimension, Order, Storage, Stored>(std::forward<Function>(function), axes, options);
}

} // namespace sphermite

#if defined(SPHERMITE_DEFINE_HEAVY)

namespace sphermite::detail {

/// Differences around one node, which stay inside the box and are as accurate as the interpolant.
SPHERMITE_LAZY_CLASS class NodeDifferences {
public:
    NodeDifferences(const GridSource& source, const GridNumbers& grid)
        : source_(&source), grid_(&grid), count_(2 * grid.format.order + 3) {
        for (int i = 0; i < count_ * (grid.format.order + 1); ++i) {
            weights_.push_back(stencilWeights(count_, i % count_, i / count_));
        }
    }

    void moveTo(const NodeIndex& node) {
        std::size_t points = 1;
        for (std::size_t axis = 0; axis < grid_->axes.size(); ++axis) {
            const GridAxis& along = grid_->axes[axis];
            const auto [before, after] = neighbours(along, node[axis]);
            const double x = along.node(node[axis]);
            const double cell = std::min(before < node[axis] ? x - along.node(before) : along.node(after) - x,
                                         after > node[axis] ? along.node(after) - x : x - along.node(before));
            const double step = std::min(cell / 8, (along.high() - along.low()) / (count_ + 1));
            const auto fitting = [&](double length) { return int(std::min<double>(count_, length / step)); };
            center_[int(axis)] = x;
            steps_[int(axis)] = step;
            own_[int(axis)] = std::max(std::min(count_ / 2, fitting(x - along.low())),
                                       count_ - 1 - fitting(along.high() - x));
            points *= std::size_t(count_);
        }
        samples_.assign(points, std::nullopt);
    }

    /// In the function's own units.
    double derivative(glm::ivec3 powers) {
        if (source_->derivative) {
            return source_->derivative(center_, powers);
        }
        // With a gradient, one order needs no differences.
        const int given = !source_->hasGradient ? -1
                          : powers.x > 0        ? 0
                          : powers.y > 0        ? 1
                          : powers.z > 0        ? 2
                                                : -1;
        if (given >= 0) {
            --powers[given];
        }
        return difference(powers, given, own_, 0);
    }

private:
    double difference(const glm::ivec3& powers, int given, glm::ivec3 point, int axis) {
        if (axis == 3) {
            const GridSample<3, double>& sample = sampleAt(point);
            return given < 0 ? sample.value : sample.gradient[given];
        }
        if (powers[axis] == 0) {
            return difference(powers, given, point, axis + 1);
        }
        const int stencil = powers[axis] * count_ + own_[axis];
        double sum = 0;
        for (point[axis] = 0; point[axis] < count_; ++point[axis]) {
            sum += weights_[std::size_t(stencil)][std::size_t(point[axis])] *
                   difference(powers, given, point, axis + 1);
        }
        return sum / std::pow(steps_[axis], powers[axis]);
    }

    const GridSample<3, double>& sampleAt(const glm::ivec3& point) {
        const int index = (point.z * count_ + point.y) * count_ + point.x;
        auto& sample = samples_[std::size_t(index)];
        if (!sample) {
            glm::dvec3 place = center_ + glm::dvec3(point - own_) * steps_;
            for (int axis = 0; const GridAxis& along : grid_->axes) {
                place[axis] = std::clamp(place[axis], along.low(), along.high());
                ++axis;
            }
            sample = source_->sample(place);
        }
        return *sample;
    }

    const GridSource* source_;
    const GridNumbers* grid_;
    int count_;
    /// By derivative, and then by the node's own place in the stencil.
    std::vector<std::vector<double>> weights_;
    glm::dvec3 center_{0};
    glm::dvec3 steps_{0};
    glm::ivec3 own_{0};
    std::vector<std::optional<GridSample<3, double>>> samples_;
};

SPHERMITE_HEAVY GridNumbers bakeNumbers(const GridSource& source, std::span<const GridAxis> axes, int order,
                                        GridStorage storage, const GridBakeOptions& options) {
    const bool estimates = storage == GridStorage::Tensor && options.mixed != MixedDerivatives::Exact;
    if (estimates && options.mixed == MixedDerivatives::Adini && order > 1 && axes.size() > 1) {
        fail("Adini's mixed derivatives are for order 1: use Exact or Zero");
    }
    GridNumbers grid(axes, order, estimates ? GridStorage::Total : storage);
    std::vector<std::pair<glm::ivec3, double>> terms;
    grid.format.forEachTerm([&](const GridFormat::Powers& powers) {
        terms.emplace_back(glm::ivec3(powers[0], powers[1], powers[2]), 1);
        for (std::size_t axis = 0; axis < axes.size(); ++axis) {
            terms.back().second *= std::pow(axes[axis].spacing(), powers[axis]);
        }
    });
    const NodeDifferences<> prototype(source, grid);
    grid.forEachRow(
        options.threads,
        [&](int y, int z) {
            NodeDifferences<> differences = prototype;
            for (NodeIndex node{0, y, z}; node[0] < grid.nodes(0); ++node[0]) {
                differences.moveTo(node);
                std::transform(terms.begin(), terms.end(), grid.at(node), [&](const auto& term) {
                    return differences.derivative(term.first) * term.second;
                });
            }
        },
        options.progress);
    return convertNumbers(std::move(grid), order, storage, options.mixed, options.threads);
}

} // namespace sphermite::detail
#endif

#include <sphermite/detail/restore_macros.inc>
