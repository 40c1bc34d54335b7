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
        : values_(data.values(channel)), rings_(data.rings()), columns_(rings_[0].count), isNorth_(isNorth) {
        while (voidRows_ < std::ssize(rings_) && isAllVoid(values_.subspan(startOf(0), columns_))) {
            ++voidRows_;
        }
    }

    void carryOn(std::span<double> filled) const {
        const int rows = rowsOfData();
        if (voidRows_ == 0 || rows < 2) {
            return;
        }
        const std::vector<double> places = placesOfEvenSteps(rows);
        const StepPredictor predictor = fitPredictor(places);
        // The fade is so gentle that it adds nothing to the error within the band.
        constexpr int rowsToFade = 24;
        std::vector<double> steps(predictor.weights.size());
        for (std::size_t column = 0; column < columns_ && !steps.empty(); ++column) {
            readSteps(filled, places, column, steps);
            double value = filled[startOf(0) + column];
            for (int beyond = 1; beyond <= std::min(voidRows_, rowsToFade); ++beyond) {
                value += predictor.advance(steps);
                double& out = filled[startOf(-beyond) + column];
                out = std::lerp(out, value, std::erfc((beyond - rowsToFade / 2.0) / 2.5) / 2);
            }
        }
    }

private:
    static constexpr std::size_t mostWeights = 6, rowsToFit = 6;

    /// How many follow each other from the edge inward.
    int rowsOfData() const {
        int rows = 0;
        while (voidRows_ + rows < std::ssize(rings_) &&
               !isAllVoid(values_.subspan(startOf(rows), columns_))) {
            ++rows;
        }
        return rows;
    }

    std::size_t ringOf(int row) const {
        return std::size_t(isNorth_ ? voidRows_ + row : std::ssize(rings_) - 1 - voidRows_ - row);
    }

    std::size_t startOf(int row) const { return ringOf(row) * columns_; }

    /// From this row to the next one inward. Those beyond the band are all 1.
    double gapBefore(int row) const {
        const auto latitude = [&](int of) { return rings_[ringOf(of)].latitude; };
        return (latitude(row) - latitude(row + 1)) / (latitude(-1) - latitude(0));
    }

    /// Rows may be uneven, and the predictor needs even steps. Where each of those lies among the rows' own
    /// steps, for as many as the band holds.
    std::vector<double> placesOfEvenSteps(int rows) const {
        std::vector<double> places{0};
        double middle = 0;
        for (int row = 0; row + 2 < rows; ++row) {
            const double span = (gapBefore(row) + gapBefore(row + 1)) / 2;
            // Rows that are even but for rounding keep their own steps.
            constexpr double slack = 0.01;
            while (places.size() < mostWeights + rowsToFit && double(places.size()) < middle + span + slack) {
                const double share = (double(places.size()) - middle) / span;
                places.push_back(row + (share > 1 - slack ? 1 : share));
            }
            middle += span;
        }
        return places;
    }

    /// The even steps outward at these places.
    void readSteps(std::span<const double> from, std::span<const double> places, std::size_t column,
                   std::span<double> steps) const {
        const auto slope = [&](double row) {
            return (from[startOf(int(row)) + column] - from[startOf(int(row) + 1) + column]) /
                   gapBefore(int(row));
        };
        for (std::size_t i = 0; i < steps.size(); ++i) {
            const double before = std::floor(places[i]);
            steps[i] = std::lerp(slope(before), slope(std::ceil(places[i])), places[i] - before);
        }
    }

    /// By least squares. It has no weights if the last rows are flat, or have no run of data.
    StepPredictor fitPredictor(std::span<const double> places) const {
        if (places.size() == 1) {
            // One step teaches nothing, and goes on as it is.
            return {{1}, HUGE_VAL};
        }
        const std::size_t count = std::min(mostWeights, 2 * places.size() / 3);
        std::vector<double> steps(count + 1);
        std::vector products(steps.size(), std::vector<double>(steps.size()));
        StepPredictor predictor;
        for (std::size_t first = 0; first + count < places.size(); ++first) {
            for (std::size_t column = 0; column < columns_; ++column) {
                readSteps(values_, places.subspan(first), column, steps);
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
    std::span<const RingData::Ring> rings_;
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
