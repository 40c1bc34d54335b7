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
    /// Only with this type of index does Eigen see that the natural order needs no permutation.
    using Matrix = Eigen::SparseMatrix<Real, Eigen::ColMajor, Eigen::Index>;

public:
    /// `assemble(add)` calls `add(row, column, value)` for the entries, which add up. About `perColumn` of
    /// them should lie in each column down to the diagonal; those below it are ignored. The unknowns are
    /// eliminated in their own order, so that should keep the matrix narrow.
    template <class Assemble>
    SparseSolver(std::size_t size, int perColumn, const Assemble& assemble) {
        Matrix matrix{Eigen::Index(size), Eigen::Index(size)};
        matrix.reserve(std::vector<int>(size, perColumn));
        assemble([&](std::size_t row, std::size_t column, double value) {
            if (row <= column && value != 0) {
                matrix.coeffRef(Eigen::Index(row), Eigen::Index(column)) += value;
            }
        });
        factors_.compute(matrix);
    }

    void solveInPlace(std::vector<Real>& numbers) const {
        Eigen::VectorX<Real> given(Eigen::Index(numbers.size()));
        std::copy(numbers.begin(), numbers.end(), given.data());
        const Eigen::VectorX<Real> solution = factors_.solve(given);
        std::copy_n(solution.data(), numbers.size(), numbers.begin());
    }

private:
    Eigen::SimplicialLDLT<Matrix, Eigen::Upper, Eigen::NaturalOrdering<Eigen::Index>> factors_;
};

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
