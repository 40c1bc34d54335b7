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
#include <sphermite/detail/lanes.hpp>

#include <sphermite/detail/eigen.hpp>

#include <cstring>
#include <vector>

namespace sphermite::detail {

template <class Real>
struct Product {
    const Real* left;
    const Real* right;
    Real* out;
    std::size_t rows, inner, columns;
};

#if defined(SPHERMITE_DISPATCH)
/// Eigen fixes its instructions when it is compiled, so the wider ones have this kernel. It keeps a tile of 4
/// rows by 3 vectors in registers, and runs it down a packed strip of `right`.
template <std::size_t Bytes, class Real>
SPHERMITE_INLINE void multiplyInTiles(const Product<Real>& p) {
    using Vector [[gnu::vector_size(Bytes)]] = Real;
    constexpr std::size_t lanes = Bytes / sizeof(Real), tall = 4, wide = 3;
    std::vector<Real> strip(p.inner * wide * lanes);
    for (std::size_t column = 0; column < p.columns; column += wide * lanes) {
        const std::size_t width = std::min(wide * lanes, p.columns - column);
        for (std::size_t k = 0; k < p.inner; ++k) {
            std::copy_n(p.right + k * p.columns + column, width, &strip[k * wide * lanes]);
        }
        for (std::size_t row = 0; row < p.rows; row += tall) {
            // NOLINTNEXTLINE(modernize-avoid-c-arrays): a template would drop the attribute.
            Vector sums[tall * wide] = {};
            for (std::size_t k = 0; k < p.inner; ++k) {
                SPHERMITE_UNROLL
                for (std::size_t i = 0; i < tall * wide; ++i) {
                    Vector factor;
                    std::memcpy(&factor, &strip[(k * wide + i % wide) * lanes], Bytes);
                    sums[i] += factor * p.left[std::min(row + i / wide, p.rows - 1) * p.inner + k];
                }
            }
            std::array<Real, tall * wide * lanes> tile;
            SPHERMITE_UNROLL
            for (std::size_t i = 0; i < tall * wide; ++i) {
                const Vector sum = sums[i];
                std::memcpy(&tile[i * lanes], &sum, Bytes);
            }
            for (std::size_t i = 0; i < std::min(tall, p.rows - row); ++i) {
                std::copy_n(&tile[i * wide * lanes], width, p.out + (row + i) * p.columns + column);
            }
        }
    }
}

template <class Real>
SPHERMITE_FOR_AVX2 void multiplyWithAvx2(const Product<Real>& product) {
    multiplyInTiles<32>(product);
}

template <class Real>
SPHERMITE_FOR_AVX512 void multiplyWithAvx512(const Product<Real>& product) {
    multiplyInTiles<64>(product);
}
#endif

template <class Real>
void multiplyRows(std::span<const Real> left, std::span<const Real> right, std::size_t inner,
                  std::span<Real> out, [[maybe_unused]] SimdLevel level) {
    const Product<Real> p{left.data(),         right.data(), out.data(),
                          left.size() / inner, inner,        right.size() / inner};
#if defined(SPHERMITE_DISPATCH)
    if (level != SimdLevel::Baseline) {
        return level == SimdLevel::Avx512 ? multiplyWithAvx512(p) : multiplyWithAvx2(p);
    }
#endif
    using Matrix = Eigen::Matrix<Real, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
    Eigen::Map<Matrix>(p.out, Eigen::Index(p.rows), Eigen::Index(p.columns)).noalias() =
        Eigen::Map<const Matrix>(p.left, Eigen::Index(p.rows), Eigen::Index(inner)) *
        Eigen::Map<const Matrix>(p.right, Eigen::Index(inner), Eigen::Index(p.columns));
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
