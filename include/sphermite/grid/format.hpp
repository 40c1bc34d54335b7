// What each node of a grid stores, and how the stored numbers are to be read.
#pragma once

#include <sphermite/map/view.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

enum class GridStorage {
    Total,  ///< The derivatives whose orders add up to at most the grid's. The others count as zero
            ///< (Ferguson).
    Tensor, ///< All derivatives up to the grid's order along each axis.
    /// `Total` of order 1 in four bytes: a 16-bit value, and 16 bits for the surface's normal in 2D or for
    /// the gradient's direction in 3D. In 3D all gradients get one length, which suits distance fields.
    Packed
};

/// What a point outside the box gets.
enum class Outside {
    Clamp,   ///< The value at the nearest point of the box, so no slope across the box's side.
    Extend,  ///< The tangent plane at that point.
    Distance ///< For distance fields: the distance to the bit of surface that is nearest to that point.
};

struct GridSettings {
    Encoding encoding = {};
    /// For `Packed`: in 2D the slope that a normal at 45 degrees stands for, and in 3D the gradients' length.
    double steepness = 1;
    Outside outside = Outside::Clamp;
};

/// A term is one partial derivative. Terms run with the order in x changing fastest, as in f, fx, fy, fxy,
/// fz.
struct GridFormat {
    int dimension;
    int order;
    GridStorage storage = GridStorage::Total;

    /// The orders along x, y and z.
    using Powers = std::array<int, 3>;

    constexpr bool has(const Powers& powers) const noexcept {
        return storage == GridStorage::Tensor ? std::max({powers[0], powers[1], powers[2]}) <= order
                                              : powers[0] + powers[1] + powers[2] <= order;
    }

    /// Calls `visit(powers)` for each term in turn.
    template <class Visit>
    constexpr void forEachTerm(const Visit& visit) const {
        for (int z = 0; z <= (dimension > 2 ? order : 0); ++z) {
            for (int y = 0; y <= (dimension > 1 ? order : 0); ++y) {
                for (int x = 0; x <= order && has({x, y, z}); ++x) {
                    visit(Powers{x, y, z});
                }
            }
        }
    }

    /// The place of a term in its node, or the number of terms if it has none.
    constexpr std::size_t indexOf(const Powers& wanted) const noexcept {
        std::size_t index = 0;
        bool found = false;
        forEachTerm([&](const Powers& powers) {
            found = found || powers == wanted;
            index += found ? 0 : 1;
        });
        return index;
    }

    constexpr std::size_t termCount() const noexcept { return indexOf({-1, -1, -1}); }
    constexpr std::size_t numbersPerNode() const noexcept {
        return storage == GridStorage::Packed ? 2 : termCount();
    }

    constexpr bool isValid() const noexcept {
        return dimension >= 1 && dimension <= 3 && order >= 0 &&
               (storage != GridStorage::Packed || (order == 1 && dimension > 1));
    }

    bool operator==(const GridFormat&) const = default;
};

/// `Packed` grids hold 16-bit integers. The others hold float by default, and also take double or `Half`.
template <GridStorage Storage>
using DefaultGridNumber = std::conditional_t<Storage == GridStorage::Packed, std::int16_t, float>;

} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
