// The product that bakes many glyphs or probes at once.
#pragma once

#include <sphermite/detail/compiled.hpp>
#include <sphermite/detail/simd_level.hpp>

#include <cstddef>
#include <span>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

/// out = left * right, all row by row, where `inner` is the width of `left`.
SPHERMITE_HEAVY void multiply(std::span<const float> left, std::span<const float> right, std::size_t inner,
                              std::span<float> out, SimdLevel level = simdLevel());
SPHERMITE_HEAVY void multiply(std::span<const double> left, std::span<const double> right, std::size_t inner,
                              std::span<double> out, SimdLevel level = simdLevel());

} // namespace sphermite::detail

#if defined(SPHERMITE_DEFINE_HEAVY)
#include <sphermite/detail/wide.hpp>

#include <vector>

namespace sphermite::detail {

/// Eigen fixes its instructions when it is compiled, so this has a kernel of its own. It keeps a tile of 4
/// rows by 3 vectors in registers, and runs it down a packed strip of `right`.
template <class Vector, class Real>
SPHERMITE_INLINE void multiplyInTiles(std::span<const Real> left, std::span<const Real> right,
                                      std::size_t inner, Real* out) {
    constexpr std::size_t lanes = Vector::size, tall = 4, wide = 3;
    const std::size_t rows = left.size() / inner, columns = right.size() / inner;
    std::vector<Real> strip(inner * wide * lanes);
    for (std::size_t column = 0; column < columns; column += wide * lanes) {
        const std::size_t width = std::min(wide * lanes, columns - column);
        for (std::size_t k = 0; k < inner; ++k) {
            std::copy_n(&right[k * columns + column], width, &strip[k * wide * lanes]);
        }
        for (std::size_t row = 0; row < rows; row += tall) {
            std::array<const Real*, tall> factors;
            SPHERMITE_UNROLL
            for (std::size_t i = 0; i < tall; ++i) {
                factors[i] = &left[std::min(row + i, rows - 1) * inner];
            }
            std::array<Vector, tall * wide> sums{};
            for (std::size_t k = 0; k < inner; ++k) {
                SPHERMITE_UNROLL
                for (std::size_t i = 0; i < tall * wide; ++i) {
                    sums[i] += Vector::load(&strip[(k * wide + i % wide) * lanes]) * factors[i / wide][k];
                }
            }
            // A tile that passes an edge goes through a copy.
            std::array<Real, tall * wide * lanes> tile;
            const bool isWhole = width == wide * lanes && row + tall <= rows;
            Real* corner = isWhole ? out + row * columns + column : tile.data();
            SPHERMITE_UNROLL
            for (std::size_t i = 0; i < tall * wide; ++i) {
                sums[i].store(corner + i / wide * (isWhole ? columns : wide * lanes) + i % wide * lanes);
            }
            for (std::size_t i = 0; !isWhole && i < std::min(tall, rows - row); ++i) {
                std::copy_n(&tile[i * wide * lanes], width, out + (row + i) * columns + column);
            }
        }
    }
}

template <class Real>
void multiplyRows(std::span<const Real> left, std::span<const Real> right, std::size_t inner,
                  std::span<Real> out, SimdLevel level) {
    runWidest(
        [&](auto bytes)
            SPHERMITE_INLINE_LAMBDA { multiplyInTiles<Wide<Real, bytes>>(left, right, inner, out.data()); },
        level);
}

SPHERMITE_HEAVY void multiply(std::span<const float> left, std::span<const float> right, std::size_t inner,
                              std::span<float> out, SimdLevel level) {
    multiplyRows(left, right, inner, out, level);
}

SPHERMITE_HEAVY void multiply(std::span<const double> left, std::span<const double> right, std::size_t inner,
                              std::span<double> out, SimdLevel level) {
    multiplyRows(left, right, inner, out, level);
}

} // namespace sphermite::detail
#endif

#include <sphermite/detail/restore_macros.inc>
