// Each step along a meridian is predicted as a weighted sum of the steps before it, with the weights that do
// best on the band's last rows. Smooth data then run on as they were going, and rough data soon go flat. On
// real fields a polynomial through the last rows had up to three times the error.
#include "make/band_edges.hpp"

#include <sphermite/bake/ring_fit.hpp>
#include <sphermite/detail/sparse_solver.hpp>

#include <numeric>

namespace sphermite::toolkit {
namespace {

bool isAllVoid(std::span<const double> ring) {
    return std::ranges::all_of(ring, [](double value) { return std::isnan(value); });
}

struct StepPredictor {
    /// For the latest step first.
    std::vector<double> weights;
    /// A few odd rows may give weights whose steps grow without end.
    double largestStep = 0;

    /// `steps` has the latest first too, and takes the new one.
    double advance(std::vector<double>& steps) const {
        const double next = std::clamp(std::inner_product(weights.begin(), weights.end(), steps.begin(), 0.0),
                                       -largestStep, largestStep);
        std::shift_right(steps.begin(), steps.end(), 1);
        return steps[0] = next;
    }
};

/// One edge of a band. Rows count inward from its last one, so those beyond it are negative.
class BandEdge {
public:
    BandEdge(const GlobalData& data, std::size_t channel, bool isNorth)
        : values_(data.values(channel)), rings_(int(data.rings().size())), columns_(data.rings()[0].count),
          isNorth_(isNorth) {
        while (voidRows_ < rings_ && isAllVoid(values_.subspan(startOf(0), columns_))) {
            ++voidRows_;
        }
    }

    void carryOn(std::span<double> filled) const {
        const StepPredictor predictor = voidRows_ > 0 ? fitPredictor() : StepPredictor();
        // The fade is so gentle that it adds nothing to the error within the band.
        constexpr int rowsToFade = 24;
        std::vector<double> steps(predictor.weights.size());
        for (std::size_t column = 0; column < columns_ && !steps.empty(); ++column) {
            readSteps(filled, 0, column, steps);
            double value = filled[startOf(0) + column];
            for (int beyond = 1; beyond <= std::min(voidRows_, rowsToFade); ++beyond) {
                value += predictor.advance(steps);
                double& out = filled[startOf(-beyond) + column];
                out = std::lerp(out, value, std::erfc((beyond - rowsToFade / 2.0) / 2.5) / 2);
            }
        }
    }

private:
    std::size_t startOf(int row) const {
        const int ring = isNorth_ ? voidRows_ + row : rings_ - 1 - voidRows_ - row;
        return std::size_t(ring) * columns_;
    }

    /// The step outward to this row, and those before it.
    void readSteps(std::span<const double> from, int row, std::size_t column, std::span<double> steps) const {
        for (double& step : steps) {
            step = from[startOf(row) + column] - from[startOf(row + 1) + column];
            ++row;
        }
    }

    /// By least squares. It has no weights if the last rows are flat, or have no run of data.
    StepPredictor fitPredictor() const {
        constexpr int mostWeights = 6, rowsToFit = 6;
        int rows = 0;
        while (rows <= mostWeights + rowsToFit && voidRows_ + rows < rings_ &&
               !isAllVoid(values_.subspan(startOf(rows), columns_))) {
            ++rows;
        }
        const int count = std::min(mostWeights, 2 * (rows - 1) / 3);
        std::vector<double> steps(std::size_t(std::max(count, 0)) + 1);
        std::vector products(steps.size(), std::vector<double>(steps.size()));
        StepPredictor predictor;
        for (int row = 0; row + count + 1 < rows; ++row) {
            for (std::size_t column = 0; column < columns_; ++column) {
                readSteps(values_, row, column, steps);
                if (std::isnan(std::accumulate(steps.begin(), steps.end(), 0.0))) {
                    continue;
                }
                predictor.largestStep = std::max(predictor.largestStep, 2 * detail::largestSize(steps));
                for (std::size_t i = 0; i < steps.size() * steps.size(); ++i) {
                    products[i / steps.size()][i % steps.size()] +=
                        steps[i / steps.size()] * steps[i % steps.size()];
                }
            }
        }
        predictor.weights = solveForWeights(products);
        return predictor;
    }

    /// `products` holds the sums of products of a step and those before it.
    static std::vector<double> solveForWeights(const std::vector<std::vector<double>>& products) {
        std::vector<double> weights(products[0].begin() + 1, products[0].end());
        double squares = 0;
        for (std::size_t i = 1; i < products.size(); ++i) {
            squares += products[i][i];
        }
        if (squares == 0) {
            return {};
        }
        // Many weights suit very smooth data equally well, and the ridge picks the smallest.
        const double ridge = 1e-13 * squares;
        const detail::SparseSolver<double> solver(weights.size(), int(weights.size()), [&](const auto& add) {
            for (std::size_t i = 0; i < weights.size(); ++i) {
                for (std::size_t j = 0; j < weights.size(); ++j) {
                    add(i, j, products[i + 1][j + 1] + (i == j ? ridge : 0));
                }
            }
        });
        solver.solveInPlace(weights);
        return weights;
    }

    std::span<const double> values_;
    int rings_;
    std::size_t columns_;
    bool isNorth_;
    int voidRows_ = 0;
};

} // namespace

bool hasBandEdge(const GlobalData& data, std::size_t channel) {
    return detail::areAlike(data.rings()) &&
           (isAllVoid(data.ring(channel, 0)) || isAllVoid(data.ring(channel, data.rings().size() - 1)));
}

void continueBand(const GlobalData& data, std::size_t channel, std::span<double> filled) {
    for (const bool isNorth : {true, false}) {
        BandEdge(data, channel, isNorth).carryOn(filled);
    }
}

} // namespace sphermite::toolkit
