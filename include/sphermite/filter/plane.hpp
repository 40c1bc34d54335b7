// What every filter over a square grid of texels shares. Twin: shaders/sphermite/filter/plane.glsl.
#pragma once

#include <sphermite/detail/lanes.hpp>

#include <concepts>
#include <string_view>
#include <utility>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

/// A position on one layer of a table, in texels: texel (i, j) sits at x = i, y = j.
template <class Real>
struct PlanePoint {
    Real layer;
    Real x;
    Real y;
};

/// A value and its slopes per texel.
template <class Real>
struct PlaneSample {
    Real value;
    Real perX;
    Real perY;
};

/// Square layers in memory: layer by layer, row by row, `Components` numbers per texel.
template <class Stored, int Components>
struct TexelReader {
    const Stored* data;
    int side;
    int layers;

    /// `Height` rows of `Width` texels, from the whole-numbered position (x, y) on.
    template <int Width, int Height, class Real>
    SPHERMITE_INLINE auto block(const Real& layer, const Real& x, const Real& y) const noexcept {
        return load<Width, Height, Real>(find<Width, Height>(layer, x, y));
    }

    /// The two halves of `block`.
    template <int Width, int Height, class Real>
    SPHERMITE_INLINE auto find(const Real& layer, const Real& x, const Real& y) const noexcept {
        const auto last = std::uint32_t((layers * side - Height + 1) * rowLength() - Width * Components);
        return detail::Lanes<Real>::offsets(layer * detail::splat<Real>(side) + y,
                                            x * detail::splat<Real>(Components), rowLength(), last);
    }

    template <int Width, int Height, class Real>
    SPHERMITE_INLINE auto load(const typename detail::Lanes<Real>::Offsets& offsets) const noexcept {
        constexpr auto count = std::size_t(Width) * Components;
        // Each row is made in its place. See `Wide` for why arrays of batches are not copied.
        return [&]<std::size_t... Row>(std::index_sequence<Row...>) SPHERMITE_INLINE_LAMBDA {
            return std::array<std::array<Real, count>, std::size_t(Height)>{
                detail::Lanes<Real>::template loadRow<count>(data + std::ptrdiff_t(Row) * rowLength(),
                                                             offsets)...};
        }(std::make_index_sequence<std::size_t(Height)>());
    }

    /// Asks the cache for what `load` will read in each lane of a batch.
    template <int Width, int Height, class Offsets>
    SPHERMITE_INLINE void prefetch(const Offsets& offsets) const noexcept {
        for (const std::uint32_t offset : offsets) {
            SPHERMITE_UNROLL
            for (int row = 0; row < Height; ++row) {
                const Stored* first = data + std::ptrdiff_t(row) * rowLength() + offset;
                SPHERMITE_PREFETCH(first);
                SPHERMITE_PREFETCH(first + (Width * Components - 1));
            }
        }
    }

    int rowLength() const noexcept { return side * Components; }
};

/// A filter names its storage and reconstructs from it. `gutter` counts the rings of texels that it needs
/// beyond a face's edge; a layout adds more if its own samples stop short of the edge.
template <class F>
concept PlaneFilter =
    requires(const TexelReader<float, F::components>& texels, const PlanePoint<float>& point) {
        { F::name } -> std::convertible_to<std::string_view>;
        { F::gutter } -> std::convertible_to<int>;
        { F::filter(texels, point) } -> std::same_as<PlaneSample<float>>;
    };

} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
