// Finite differences of any order on evenly spaced points.
#pragma once

#include <sphermite/detail/compiled.hpp>

#include <cstddef>
#include <vector>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

/// The weights of the points 0 to count - 1 for a derivative at the point `at`. Each is that derivative of
/// the point's Lagrange polynomial.
SPHERMITE_LAZY std::vector<double> stencilWeights(int count, int at, int derivative) {
    std::vector<double> weights;
    for (int point = 0; point < count; ++point) {
        std::vector<double> derivatives(std::size_t(derivative) + 1);
        derivatives[0] = 1;
        for (int other = 0; other < count; ++other) {
            for (std::size_t k = derivatives.size(); other != point && k-- > 0;) {
                derivatives[k] =
                    (derivatives[k] * (at - other) + (k > 0 ? double(k) * derivatives[k - 1] : 0)) /
                    (point - other);
            }
        }
        weights.push_back(derivatives.back());
    }
    return weights;
}

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
