#pragma once

#include <sphermite/detail/compiled.hpp>

#include <cstddef>
#include <span>

namespace sphermite::detail {

/// out = left * right, all row by row, where `inner` is the width of `left`.
SPHERMITE_HEAVY void multiply(std::span<const float> left, std::span<const float> right, std::size_t inner,
                              std::span<float> out);
SPHERMITE_HEAVY void multiply(std::span<const double> left, std::span<const double> right, std::size_t inner,
                              std::span<double> out);

} // namespace sphermite::detail

#if defined(SPHERMITE_DEFINE_HEAVY)
#include <Eigen/Core>

namespace sphermite::detail {

template <class Real>
void multiplyRows(std::span<const Real> left, std::span<const Real> right, std::size_t inner,
                  std::span<Real> out) {
    using Matrix = Eigen::Matrix<Real, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
    const auto rows = Eigen::Index(left.size() / inner);
    const auto columns = Eigen::Index(right.size() / inner);
    Eigen::Map<Matrix>(out.data(), rows, columns).noalias() =
        Eigen::Map<const Matrix>(left.data(), rows, Eigen::Index(inner)) *
        Eigen::Map<const Matrix>(right.data(), Eigen::Index(inner), columns);
}

SPHERMITE_HEAVY void multiply(std::span<const float> left, std::span<const float> right, std::size_t inner,
                              std::span<float> out) {
    multiplyRows(left, right, inner, out);
}

SPHERMITE_HEAVY void multiply(std::span<const double> left, std::span<const double> right, std::size_t inner,
                              std::span<double> out) {
    multiplyRows(left, right, inner, out);
}

} // namespace sphermite::detail
#endif
