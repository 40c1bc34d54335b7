// A grid that owns its numbers.
#pragma once

#include <sphermite/grid/estimate.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

/// See `GridView` for the numbers' order and the guarantees. The numbers never change, so a copy of a grid
/// shares them, where a copy of a `Map` copies them.
template <int Dimension, int Order = 1, GridStorage Storage = GridStorage::Total,
          class Stored = DefaultGridNumber<Storage>>
class Grid {
public:
    using View = GridView<Dimension, Order, Storage, Stored>;
    static constexpr GridFormat format = View::format;

    Grid(GridAxes<Dimension> axes, std::vector<Stored> numbers, const GridSettings& settings = {})
        : numbers_(std::make_shared<const std::vector<Stored>>(std::move(numbers))),
          view_(std::move(axes), *numbers_, settings) {}

    const GridAxes<Dimension>& axes() const noexcept { return view_.axes(); }
    std::span<const Stored> numbers() const noexcept { return view_.numbers(); }
    const GridSettings& settings() const noexcept { return view_.settings(); }
    std::size_t byteCount() const noexcept { return numbers().size_bytes(); }

    const View& view() const& noexcept { return view_; }
    const View& view() const&& = delete;

    template <class Real>
    SPHERMITE_INLINE GridSample<Dimension, Real>
    sample(const glm::vec<Dimension, Real>& point) const noexcept {
        return view_.sample(point);
    }

    template <class Real>
    SPHERMITE_INLINE Real value(const glm::vec<Dimension, Real>& point) const noexcept {
        return view_.value(point);
    }

private:
    std::shared_ptr<const std::vector<Stored>> numbers_;
    View view_;
};

namespace detail {

template <int Dimension>
GridAxes<Dimension> fixedAxes(std::span<const GridAxis> axes) {
    return [&]<std::size_t... Axis>(std::index_sequence<Axis...>) {
        return GridAxes<Dimension>{axes[Axis]...};
    }(std::make_index_sequence<std::size_t(Dimension)>());
}

template <int Dimension, int Order, GridStorage Storage, class Stored>
Grid<Dimension, Order, Storage, Stored> makeGrid(const GridNumbers& plain, Range range, Outside outside) {
    GridSettings settings{.outside = outside};
    std::vector<Stored> stored = encodeGrid<Stored>(plain, range, settings);
    return {fixedAxes<Dimension>(plain.axes), std::move(stored), settings};
}

template <class AnyGrid>
GridNumbers plainNumbers(const AnyGrid& grid) {
    return decodeGrid(grid.axes(), AnyGrid::format, grid.numbers(), grid.settings());
}

/// What `grid` has of them, and else Adini's.
inline MixedDerivatives bestMixed(const GridFormat& from, int order) noexcept {
    return from.has({order, from.dimension > 1 ? order : 0, from.dimension > 2 ? order : 0})
               ? MixedDerivatives::Exact
               : MixedDerivatives::Adini;
}

} // namespace detail

/// The same `Grid` or `GridView` in another order, storage or number type. From order 1 it estimates what is
/// missing: Adini's mixed derivatives for `Tensor` storage, or the second derivatives for total order 2. It
/// throws std::invalid_argument if anything else is missing.
template <int Order, GridStorage Storage = GridStorage::Total, class Stored = DefaultGridNumber<Storage>,
          class AnyGrid>
auto convert(const AnyGrid& grid, Range range = Range::Automatic, unsigned threads = 0) {
    return detail::makeGrid<AnyGrid::format.dimension, Order, Storage, Stored>(
        detail::convertNumbers(detail::plainNumbers(grid), Order, Storage,
                               detail::bestMixed(AnyGrid::format, Order), threads),
        range, grid.settings().outside);
}

/// Another name for `convert`.
template <int Order, GridStorage Storage = GridStorage::Total, class Stored = DefaultGridNumber<Storage>,
          class AnyGrid>
auto convertGrid(const AnyGrid& grid, Range range = Range::Automatic) {
    return convert<Order, Storage, Stored>(grid, range);
}

} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
