// The Gram matrix of the cubic Hermite basis on a row of unit cells. A face's is its Kronecker square, which
// is why a fit takes time and memory in proportion to the texels.
#pragma once

#include <sphermite/detail/compiled.hpp>
#include <sphermite/detail/simd_level.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

/// Unknown 2i is the value at node i, and unknown 2i + 1 its slope.
class HermiteGram {
public:
    static constexpr std::size_t bandwidth = 3;

    SPHERMITE_LAZY explicit HermiteGram(int cells) : entries_(2 * std::size_t(cells) + 2) {
        constexpr std::array<Band, 4> cell{
            {{156, 0, 0, 0}, {4, 22, 0, 0}, {156, 13, 54, 0}, {4, -22, -3, -13}}};
        for (std::size_t first = 0; first + 2 < size(); first += 2) {
            for (std::size_t i = 0; i < 16; ++i) {
                entries_[first + i / 4][i % 4] += cell[i / 4][i % 4] / 420;
            }
        }
        factor_ = entries_;
        for (std::size_t row = 0; row < size(); ++row) {
            const std::size_t reach = std::min(row, bandwidth);
            for (std::size_t back = reach + 1; back-- > 0;) {
                double rest = entries_[row][back];
                for (std::size_t further = back + 1; further <= reach; ++further) {
                    rest -= factor_[row][further] * factor_[row - back][further - back];
                }
                factor_[row][back] = back == 0 ? 1 / std::sqrt(rest) : rest * factor_[row - back][0];
            }
        }
    }

    std::size_t size() const noexcept { return entries_.size(); }

    double operator()(std::size_t row, std::size_t column) const noexcept {
        const std::size_t later = std::max(row, column);
        const std::size_t back = later - std::min(row, column);
        return back <= bandwidth ? entries_[later][back] : 0;
    }

    /// Solves `Count` right-hand sides in place. They lie side by side, in size() rows.
    template <std::size_t Count>
    void solveEach(std::array<double, Count>* rows) const noexcept {
        runWidest([&](auto /*bytes*/) SPHERMITE_INLINE_LAMBDA { substitute(rows); });
    }

private:
    /// Compilers vectorise its loops of a fixed count.
    template <std::size_t Count>
    SPHERMITE_INLINE void substitute(std::array<double, Count>* rows) const noexcept {
        for (const bool isForward : {true, false}) {
            for (std::size_t step = 0; step < size(); ++step) {
                const std::size_t row = isForward ? step : size() - 1 - step;
                std::array<double, Count> rest = rows[row];
                for (std::size_t away = 1; away <= std::min(step, bandwidth); ++away) {
                    const std::size_t known = isForward ? row - away : row + away;
                    const double factor = factor_[std::max(row, known)][away];
                    for (std::size_t i = 0; i < Count; ++i) {
                        rest[i] -= factor * rows[known][i];
                    }
                }
                const double inverse = factor_[row][0];
                for (std::size_t i = 0; i < Count; ++i) {
                    rows[row][i] = inverse * rest[i];
                }
            }
        }
    }

    /// A row of the lower triangle, from the diagonal leftward.
    using Band = std::array<double, bandwidth + 1>;

    std::vector<Band> entries_;
    std::vector<Band> factor_; ///< Cholesky, with the diagonal inverted.
};

/// Where a face of `side` x `side` Hermite texels keeps the product of unknown `alongX` and unknown `alongY`.
constexpr std::size_t hermiteOffset(std::size_t side, std::size_t alongX, std::size_t alongY) noexcept {
    return 4 * (alongY / 2 * side + alongX / 2) + 2 * (alongY % 2) + alongX % 2;
}

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
