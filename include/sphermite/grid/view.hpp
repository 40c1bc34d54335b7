// Value and gradient from the corners of one cell, after Ban and Valasek, "Hermite Interpolation of Scalar
// Fields in Computer Graphics". Twin: shaders/sphermite/grid/view.glsl.
// After R. Bán and G. Valasek, "Hermite Interpolation of Scalar Fields in Computer Graphics", Computer-Aided
// Design & Applications 22(5), 2025, 927-946.
#pragma once

#include <sphermite/detail/failure.hpp>
#include <sphermite/grid/axis.hpp>
#include <sphermite/grid/format.hpp>
#include <sphermite/grid/packing.hpp>

#include <glm/ext/vector_double1.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

template <int Dimension, class Real>
struct GridSample {
    Real value;
    glm::vec<Dimension, Real> gradient;
};

namespace detail {

template <int Count, class Step>
SPHERMITE_INLINE void forEachIndex(const Step& step) noexcept {
    [&]<int... Index>(std::integer_sequence<int, Index...>) SPHERMITE_INLINE_LAMBDA {
        (step(std::integral_constant<int, Index>()), ...);
    }(std::make_integer_sequence<int, Count>());
}

/// One cell's tensor product, summed axis by axis. Absent terms cost nothing.
template <int Dimension, int Order, GridStorage Storage, class Real>
struct CellSum {
    static constexpr GridFormat format{Dimension, Order, Storage};
    static constexpr std::size_t terms = format.termCount();

    /// The two nodes of each of the cell's edges along x.
    std::array<std::array<Real, 2 * terms>, std::size_t(1) << (Dimension - 1)> edges;
    std::array<HermiteWeights<Order, Real>, std::size_t(Dimension)> weights;

    /// The derivative with these orders, blended along the first `Axes` axes: its value, and its slope along
    /// each of them. The bits of `Corner` choose the ends of the other axes.
    template <int Axes = Dimension, std::size_t Corner = 0, int X = 0, int Y = 0, int Z = 0>
    SPHERMITE_INLINE std::array<Real, std::size_t(Axes) + 1> blend() const noexcept {
        if constexpr (Axes == 0) {
            constexpr std::size_t term = format.indexOf({X, Y, Z});
            return {edges[Corner / 2][Corner % 2 * terms + term]};
        } else {
            constexpr std::size_t axis = Axes - 1;
            std::array<Real, axis + 2> sum;
            forEachIndex<Order + 1>([&](auto order) SPHERMITE_INLINE_LAMBDA {
                constexpr int k = order;
                constexpr int x = axis == 0 ? k : X, y = axis == 1 ? k : Y, z = axis == 2 ? k : Z;
                if constexpr (format.has({x, y, z})) {
                    add<k>(blend<Axes - 1, Corner, x, y, z>(),
                           blend<Axes - 1, Corner | 1U << axis, x, y, z>(), sum);
                }
            });
            return sum;
        }
    }

    template <std::size_t K, std::size_t Count>
    SPHERMITE_INLINE void add(const std::array<Real, Count>& start, const std::array<Real, Count>& end,
                              std::array<Real, Count + 1>& sum) const noexcept {
        const CurvePoint<Real>& first = weights[Count - 1][0][K];
        const CurvePoint<Real>& second = weights[Count - 1][1][K];
        // The two values' weights add up to one, so their difference is enough, and a constant stays exact.
        SPHERMITE_UNROLL
        for (std::size_t i = 0; i < Count; ++i) {
            sum[i] = K == 0 ? start[i] + (end[i] - start[i]) * second.value
                            : sum[i] + start[i] * first.value + end[i] * second.value;
        }
        sum[Count] = K == 0 ? (end[0] - start[0]) * second.slope
                            : sum[Count] + start[0] * first.slope + end[0] * second.slope;
    }
};

/// The terms of one `Packed` node. `slopeScales` are `packedSlopeScale` of each axis.
template <std::size_t Dimension, class Real>
SPHERMITE_INLINE void unpackNode(const Real& value, const Real& code,
                                 const std::array<double, Dimension>& slopeScales, Real* terms) noexcept {
    terms[0] = value * splat<Real>(1 / packedOne);
    const auto scale = [&](const auto& slopes) SPHERMITE_INLINE_LAMBDA {
        SPHERMITE_UNROLL
        for (std::size_t axis = 0; axis < Dimension; ++axis) {
            terms[axis + 1] = slopes[int(axis)] * splat<Real>(slopeScales[axis]);
        }
    };
    if constexpr (Dimension == 2) {
        scale(unpackSlopes(code));
    } else {
        scale(unpackGradient(code));
    }
}

inline double packedSlopeScale(const GridAxis& axis, const GridSettings& settings) noexcept {
    return settings.steepness * axis.spacing() / settings.encoding.scale;
}

/// In 3D, with no slope along the other axes.
template <int Dimension, class Real>
GridSample<3, double> widened(const GridSample<Dimension, Real>& sample) noexcept {
    GridSample<3, double> wide{double(sample.value), glm::dvec3(0)};
    for (int axis = 0; axis < Dimension; ++axis) {
        wide.gradient[axis] = double(sample.gradient[axis]);
    }
    return wide;
}

/// `inside` is from the nearest point of the box, and `beyond` leads from there to the point.
template <int Dimension, class Real>
SPHERMITE_INLINE GridSample<Dimension, Real> sampleOutside(Outside outside,
                                                           GridSample<Dimension, Real> inside,
                                                           const decltype(inside.gradient)& beyond) noexcept {
    using L = Lanes<Real>;
    const Real zero = splat<Real>(0);
    Real rise = zero, steepness = zero, gap = zero;
    for (int axis = 0; axis < Dimension; ++axis) {
        rise = rise + inside.gradient[axis] * beyond[axis];
        steepness = steepness + inside.gradient[axis] * inside.gradient[axis];
        gap = gap + L::abs(beyond[axis]);
    }
    if (outside == Outside::Extend) {
        inside.value = inside.value + rise;
    } else if (outside == Outside::Clamp) {
        for (int axis = 0; axis < Dimension; ++axis) {
            inside.gradient[axis] = L::select(beyond[axis] == zero, inside.gradient[axis], zero);
        }
    } else {
        const Real tiny = splat<Real>(1e-30);
        const Real reach = L::max(inside.value, zero) / L::sqrt(L::max(steepness, tiny));
        glm::vec<Dimension, Real> away = beyond;
        Real square = zero;
        for (int axis = 0; axis < Dimension; ++axis) {
            away[axis] = away[axis] + reach * inside.gradient[axis];
            square = square + away[axis] * away[axis];
        }
        const Real distance = L::max(L::sqrt(square), tiny);
        inside.value = L::select(gap > zero, distance + L::min(inside.value, zero), inside.value);
        for (int axis = 0; axis < Dimension; ++axis) {
            inside.gradient[axis] = L::select(gap > zero, away[axis] / distance, inside.gradient[axis]);
        }
    }
    return inside;
}

} // namespace detail

/// A function on a box, in memory that someone else owns. Order n is C^n. Sampling never allocates or throws,
/// is safe from any number of threads, and stays in bounds for any point; for NaN or infinity the result is
/// unspecified.
template <int Dimension, int Order = 1, GridStorage Storage = GridStorage::Total,
          class Stored = DefaultGridNumber<Storage>>
class GridView {
public:
    static constexpr GridFormat format{Dimension, Order, Storage};
    static_assert(format.isValid(), "grids have 1 to 3 dimensions, and Packed is for order 1 in 2 or 3");
    static_assert((Storage == GridStorage::Packed) == std::is_same_v<Stored, std::int16_t>);

    /// `numbers` must outlive the view. Nodes run along x first, each with format.numbersPerNode() numbers.
    GridView(GridAxes<Dimension> axes, std::span<const Stored> numbers, const GridSettings& settings = {})
        : axes_(std::move(axes)), numbers_(numbers), settings_(settings) {
        if (const std::size_t count = detail::gridNumberCount(axes_, perNode); numbers.size() != count) {
            detail::fail("this grid needs ", count, " numbers, not ", numbers.size());
        }
        for (std::size_t axis = 0; axis < dimension; ++axis) {
            slopeScales_[axis] = detail::packedSlopeScale(axes_[axis], settings);
        }
    }

    const GridAxes<Dimension>& axes() const noexcept { return axes_; }
    std::span<const Stored> numbers() const noexcept { return numbers_; }
    const GridSettings& settings() const noexcept { return settings_; }

    /// Computes in the precision of `point`.
    template <class Real>
    SPHERMITE_INLINE GridSample<Dimension, Real>
    sample(const glm::vec<Dimension, Real>& point) const noexcept {
        using L = detail::Lanes<Real>;
        using detail::splat;
        detail::CellSum<Dimension, Order, Storage, Real> sum;
        std::array<Real, 3> cell{splat<Real>(0), splat<Real>(0), splat<Real>(0)};
        glm::vec<Dimension, Real> beyond = point;
        Real gap = splat<Real>(0);
        SPHERMITE_UNROLL
        for (std::size_t axis = 0; axis < dimension; ++axis) {
            const GridAxis& along = axes_[axis];
            const Real x =
                L::min(L::max(point[int(axis)], splat<Real>(along.low())), splat<Real>(along.high()));
            cell[axis] = along.template locate<Order>(x, sum.weights[axis]);
            beyond[int(axis)] = point[int(axis)] - x;
            gap = gap + L::abs(beyond[int(axis)]);
        }
        loadEdges(cell, sum.edges);

        const auto stored = sum.blend();
        const Encoding& encoding = settings_.encoding;
        GridSample<Dimension, Real> result{
            stored[0] * splat<Real>(encoding.scale) + splat<Real>(encoding.offset), point};
        SPHERMITE_UNROLL
        for (std::size_t axis = 0; axis < dimension; ++axis) {
            result.gradient[int(axis)] =
                stored[axis + 1] * splat<Real>(encoding.scale * axes_[axis].cellsPerUnit());
        }
        if (L::any(gap > splat<Real>(0))) [[unlikely]] {
            return detail::sampleOutside(settings_.outside, result, beyond);
        }
        return result;
    }

    template <class Real>
    SPHERMITE_INLINE Real value(const glm::vec<Dimension, Real>& point) const noexcept {
        return sample(point).value;
    }

private:
    static constexpr auto dimension = std::size_t(Dimension);
    static constexpr std::size_t perNode = format.numbersPerNode();

    template <class Real, class Edges>
    SPHERMITE_INLINE void loadEdges(const std::array<Real, 3>& cell, Edges& edges) const noexcept {
        const std::size_t rowLength = std::size_t(axes_[0].cells() + 1) * perNode;
        const std::size_t rows = Dimension > 2 ? std::size_t(axes_[1 % dimension].cells() + 1) : 0;
        const auto stepTo = [&](std::size_t edge) { return (edge % 2 + edge / 2 * rows) * rowLength; };
        const auto offsets = detail::Lanes<Real>::offsets(
            cell[2] * detail::splat<Real>(rows) + cell[1], cell[0] * detail::splat<Real>(perNode),
            int(rowLength), std::uint32_t(numbers_.size() - stepTo(edges.size() - 1) - 2 * perNode));
        SPHERMITE_UNROLL
        for (std::size_t edge = 0; edge < std::tuple_size_v<Edges>; ++edge) {
            const auto run =
                detail::Lanes<Real>::template loadRow<2 * perNode>(numbers_.data() + stepTo(edge), offsets);
            if constexpr (Storage == GridStorage::Packed) {
                detail::unpackNode(run[0], run[1], slopeScales_, &edges[edge][0]);
                detail::unpackNode(run[2], run[3], slopeScales_, &edges[edge][dimension + 1]);
            } else {
                edges[edge] = run;
            }
        }
    }

    GridAxes<Dimension> axes_;
    std::span<const Stored> numbers_;
    GridSettings settings_;
    std::array<double, dimension> slopeScales_{};
};

/// `grid` is a `Grid` or a `GridView`.
template <class AnyGrid, glm::length_t Dimension, class Real>
SPHERMITE_INLINE GridSample<int(Dimension), Real>
sampleGrid(const AnyGrid& grid, const glm::vec<Dimension, Real>& point) noexcept {
    return grid.sample(point);
}

} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
