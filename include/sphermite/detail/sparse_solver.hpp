// Eigen's sparse Cholesky factorisation behind plain vectors. Each Eigen expression is slow to compile, and
// the simplest bake pays for all that are here, so there are as few as can be.
#pragma once

#include <sphermite/detail/eigen.hpp>

#include <vector>

#include <sphermite/detail/hide_macros.inc>

#include <Eigen/SparseCholesky>

namespace sphermite::detail {

/// One number of a sparse matrix. Entries at the same place add up.
struct SparseEntry {
    std::size_t row;
    std::size_t column;
    double value;
};

/// For a symmetric, positive definite matrix.
template <class Real>
class SparseSolver {
public:
    SparseSolver(std::size_t size, const std::vector<SparseEntry>& entries) {
        std::vector<Eigen::Triplet<Real>> lower;
        for (const SparseEntry& entry : entries) {
            if (entry.row >= entry.column) {
                lower.push_back({int(entry.row), int(entry.column), entry.value});
            }
        }
        Eigen::SparseMatrix<Real> matrix{Eigen::Index(size), Eigen::Index(size)};
        matrix.setFromTriplets(lower.data(), lower.data() + lower.size());
        factors_.compute(matrix);
    }

    void solveInPlace(std::vector<Real>& numbers) const {
        Eigen::VectorX<Real> given(Eigen::Index(numbers.size()));
        std::copy(numbers.begin(), numbers.end(), given.data());
        const Eigen::VectorX<Real> solution = factors_.solve(given);
        std::copy_n(solution.data(), numbers.size(), numbers.begin());
    }

private:
    Eigen::SimplicialLDLT<Eigen::SparseMatrix<Real>> factors_;
};

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
