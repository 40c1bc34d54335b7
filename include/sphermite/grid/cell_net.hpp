// A cell's Bezier control values, which bound the interpolant and its derivatives.
#pragma once

#include <sphermite/detail/failure.hpp>
#include <sphermite/grid/numbers.hpp>

#include <numeric>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

/// The control values of one cell at a time.
SPHERMITE_LAZY_CLASS class CellNet {
public:
    explicit CellNet(const GridNumbers& grid) : grid_(&grid), side_(2 * std::size_t(grid.format.order) + 2) {
        if (!areRegular(grid.axes)) {
            fail("rays need a grid with evenly spaced nodes");
        }
        const std::size_t dimension = grid.axes.size();
        strides_ = {1, side_, side_ * side_};
        net_.resize(strides_[dimension - 1] * side_);
        largestWeights_.resize(grid.terms);
        for (std::size_t control = 0; control < net_.size(); ++control) {
            NodeIndex corner{};
            for (std::size_t axis = 0; axis < dimension; ++axis) {
                corner[axis] = int(2 * placeOf(control, axis) / side_);
            }
            corners_.push_back(grid.offsetOf(corner));
            std::size_t term = 0;
            grid.format.forEachTerm([&](const GridFormat::Powers& powers) {
                double& weight = weights_.emplace_back(1);
                for (std::size_t axis = 0; axis < dimension; ++axis) {
                    weight *= controlWeight(int(placeOf(control, axis)), powers[axis]);
                }
                largestWeights_[term] = std::max(largestWeights_[term], std::abs(weight));
                ++term;
            });
        }
        for (std::size_t a = 0; a < dimension; ++a) {
            for (std::size_t b = 0; b <= a; ++b) {
                Bend& bend = bends_.emplace_back(Bend{a, b, {}});
                for (std::size_t control = 0; control < net_.size(); ++control) {
                    if (std::max(placeOf(control, a), placeOf(control, b)) + (a == b ? 2 : 1) < side_) {
                        bend.controls.push_back(control);
                    }
                }
            }
        }
    }

    /// How far the control values that belong to a node can lie from its value.
    double reach(const double* node) const noexcept {
        double sum = 0;
        for (std::size_t term = 1; term < grid_->terms; ++term) {
            sum += largestWeights_[term] * std::abs(node[term]);
        }
        return sum;
    }

    /// Returns the least and the greatest control value.
    glm::dvec2 load(const NodeIndex& cell) noexcept {
        const double* first = grid_->at(cell);
        for (std::size_t control = 0; control < net_.size(); ++control) {
            const double* weights = &weights_[control * grid_->terms];
            net_[control] =
                std::inner_product(weights, weights + grid_->terms, first + corners_[control], 0.0);
        }
        const auto [least, greatest] = std::minmax_element(net_.begin(), net_.end());
        return {*least, *greatest};
    }

    /// No second derivative along a line through the loaded cell is larger, per cell squared.
    double curvature() const noexcept {
        const auto degree = double(side_ - 1);
        glm::dvec3 rowSums(0);
        for (const auto& [a, b, controls] : bends_) {
            double largest = 0;
            for (const std::size_t at : controls) {
                largest =
                    std::max(largest, std::abs(net_[at + strides_[a] + strides_[b]] - net_[at + strides_[a]] -
                                               net_[at + strides_[b]] + net_[at]));
            }
            rowSums[int(a)] += largest * degree * (a == b ? degree - 1 : degree);
            rowSums[int(b)] += a == b ? 0 : largest * degree * degree;
        }
        return std::max({rowSums.x, rowSums.y, rowSums.z});
    }

private:
    /// The control values at which a second difference along these two axes starts.
    struct Bend {
        std::size_t a, b;
        std::vector<std::size_t> controls;
    };

    std::size_t placeOf(std::size_t control, std::size_t axis) const noexcept {
        return control / strides_[axis] % side_;
    }

    /// Control value j from the nearer end takes (j choose k) (n - k)! / n! of the k-th derivative there.
    double controlWeight(int place, int k) const noexcept {
        const int degree = int(side_) - 1;
        const bool isFar = 2 * place > degree;
        double weight = 1;
        for (int i = 0; i < k; ++i) {
            weight *=
                (isFar ? -1.0 : 1.0) * ((isFar ? degree - place : place) - i) / ((i + 1) * (degree - i));
        }
        return weight;
    }

    const GridNumbers* grid_;
    std::size_t side_;
    std::array<std::size_t, 3> strides_{};
    std::vector<std::size_t> corners_;
    std::vector<double> weights_;
    std::vector<double> largestWeights_;
    std::vector<Bend> bends_;
    std::vector<double> net_;
};

inline float roundedUp(double x) noexcept {
    const auto rounded = float(x);
    return double(rounded) < x ? std::nextafter(rounded, std::numeric_limits<float>::max()) : rounded;
}

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
