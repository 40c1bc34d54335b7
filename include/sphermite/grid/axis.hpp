// Where the nodes of a grid lie along one axis.
#pragma once

#include <sphermite/detail/compiled.hpp>
#include <sphermite/detail/failure.hpp>
#include <sphermite/detail/finite.hpp>
#include <sphermite/filter/hermite_basis.hpp>

#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

class GridAxis {
public:
    static constexpr int maxCells = 1 << 20;

    /// Evenly spaced.
    GridAxis(double low, double high, int cells)
        : low_(low), high_(high), cells_(cells), perUnit_(cells / (high - low)) {
        if (cells < 1 || cells > maxCells) {
            detail::fail(cells, " cells are not allowed along a grid's axis: use 1 to ", maxCells);
        }
        if (!(detail::isFinite(low) && detail::isFinite(high) && low < high && detail::isNormal(perUnit_))) {
            detail::fail("a grid's axis needs finite ends, with the first below the last");
        }
    }

    /// At these rising coordinates, of which there are at least two.
    SPHERMITE_LAZY explicit GridAxis(std::vector<double> nodes)
        : GridAxis(nodes.empty() ? 0 : nodes.front(), nodes.empty() ? 0 : nodes.back(),
                   int(std::min<std::size_t>(nodes.size(), maxCells + 2)) - 1) {
        Uneven uneven{std::move(nodes), {}};
        for (const double node : uneven.nodes) {
            uneven.positions.push_back((node - low_) * perUnit_);
        }
        if (!detail::allWithin<double>(uneven.nodes, std::numeric_limits<double>::max()) ||
            std::adjacent_find(uneven.positions.begin(), uneven.positions.end(),
                               std::greater_equal<double>()) != uneven.positions.end()) {
            detail::fail("the nodes of a grid's axis must rise");
        }
        uneven_ = std::make_shared<const Uneven>(std::move(uneven));
    }

    double low() const noexcept { return low_; }
    double high() const noexcept { return high_; }
    int cells() const noexcept { return cells_; }
    bool isRegular() const noexcept { return !uneven_; }

    /// The mean width of a cell. Stored derivatives are per this length, so that they suit 16 bits in any
    /// units.
    double spacing() const noexcept { return (high_ - low_) / cells_; }
    double cellsPerUnit() const noexcept { return perUnit_; }

    /// The coordinate of a node from 0 to cells().
    double node(int index) const noexcept {
        return uneven_ ? uneven_->nodes[std::size_t(index)] : std::lerp(low_, high_, double(index) / cells_);
    }

    /// A node's distance from the first, in units of spacing().
    double position(int index) const noexcept {
        return uneven_ ? uneven_->positions[std::size_t(index)] : index;
    }

    /// The cell that holds `x`, which lies on the axis, and the weights of its ends.
    template <int Order, class Real>
    SPHERMITE_INLINE Real locate(const Real& x, HermiteWeights<Order, Real>& weights) const noexcept {
        using L = detail::Lanes<Real>;
        const Real place = (x - detail::splat<Real>(low_)) * detail::splat<Real>(perUnit_);
        if (!uneven_) [[likely]] {
            const Real cell = L::floorWithin(place, 0, cells_ - 1);
            weights = hermiteBasis<Order>(place - cell);
            return cell;
        }
        // A binary search that takes the same steps in every lane.
        const Real zero = detail::splat<Real>(0);
        const double* positions = uneven_->positions.data();
        const auto last = std::uint32_t(cells_ - 1);
        Real cell = zero;
        for (int left = cells_; left > 1; left -= left / 2) {
            const Real middle = cell + detail::splat<Real>(left / 2);
            const Real start = L::template loadRow<1>(positions, L::offsets(zero, middle, 0, last))[0];
            cell = L::select(start <= place, middle, cell);
        }
        const auto ends = L::template loadRow<2>(positions, L::offsets(zero, cell, 0, last));
        weights = hermiteBasis<Order>(place, ends[0], ends[1]);
        return cell;
    }

private:
    struct Uneven {
        std::vector<double> nodes;
        std::vector<double> positions;
    };

    double low_;
    double high_;
    int cells_;
    double perUnit_;
    std::shared_ptr<const Uneven> uneven_;
};

template <int Dimension>
using GridAxes = std::array<GridAxis, std::size_t(Dimension)>;

namespace detail {

inline bool areRegular(std::span<const GridAxis> axes) noexcept {
    return std::all_of(axes.begin(), axes.end(), [](const GridAxis& axis) { return axis.isRegular(); });
}

/// Throws unless every offset fits the 24 and 32 bits that sampling computes in.
inline std::size_t gridNumberCount(std::span<const GridAxis> axes, std::size_t numbersPerNode) {
    const double row = (axes[0].cells() + 1.0) * double(numbersPerNode);
    double rows = 1;
    for (const GridAxis& axis : axes.subspan(1)) {
        rows *= axis.cells() + 1;
    }
    if (std::max(row, rows) > 0x1p24 || row * rows >= 0x1p31) {
        fail("this grid is too large: it may have under 2^31 numbers, in at most 2^24 rows of at most 2^24");
    }
    return std::size_t(row * rows);
}

} // namespace detail
} // namespace sphermite

#include <sphermite/detail/restore_macros.inc>
