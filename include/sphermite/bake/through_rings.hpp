// Makes a spline pass through rings that lie between its rows.
//
// Along a meridian's circle the spline has numbers c, and gives B c on the rings, where it should give y. It
// has about two rows for each ring, so many changes of c would do. The smallest is B^T (B B^T)^-1 (y - B c).
#pragma once

#include <sphermite/bake/spline_fit.hpp>
#include <sphermite/detail/sparse_solver.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

SPHERMITE_LAZY_CLASS class ThroughRings {
    using Node = SplinePrefilter<>::Node;

public:
    /// `places` count cells from the north pole, and include both poles. A ring that lies too close to a pole
    /// or to the ring before it is left out, since the spline would swing wildly to meet both.
    ThroughRings(std::span<const double> places, int rows, int degree)
        : period_(2 * std::size_t(rows)), taps_(std::size_t(degree) + 1),
          crossings_(crossingsOf(places, rows, degree)),
          solver_(crossings_.size(), degree + 3, [this](const auto& add) { this->assemble(add); }) {}

    /// A `CircleCorrection`.
    void operator()(std::vector<Node>& circle, const std::function<Node(std::size_t, bool)>& valuesOn) const {
        std::array<std::vector<double>, SplinePrefilter<>::lanes> misses;
        for (const Crossing& crossing : crossings_) {
            Node miss = valuesOn(crossing.ring, crossing.isOpposite);
            for (std::size_t tap = 0; tap < taps_; ++tap) {
                const Node& node = circle[nodeOf(crossing, tap)];
                for (std::size_t lane = 0; lane < miss.size(); ++lane) {
                    miss[lane] -= crossing.weights[tap] * node[lane];
                }
            }
            for (std::size_t lane = 0; lane < miss.size(); ++lane) {
                misses[lane].push_back(miss[lane]);
            }
        }
        for (std::vector<double>& ofLane : misses) {
            solver_.solveInPlace(ofLane);
        }
        for (std::size_t i = 0; i < crossings_.size(); ++i) {
            for (std::size_t tap = 0; tap < taps_; ++tap) {
                Node& node = circle[nodeOf(crossings_[i], tap)];
                for (std::size_t lane = 0; lane < node.size(); ++lane) {
                    node[lane] += crossings_[i].weights[tap] * misses[lane][i];
                }
            }
        }
    }

private:
    /// Where the circle meets a ring: one row of B.
    struct Crossing {
        std::size_t ring;
        bool isOpposite;
        std::size_t firstNode;
        std::array<double, maxSplineTaps> weights;
    };

    /// Once around the circle.
    static std::vector<Crossing> crossingsOf(std::span<const double> places, int rows, int degree) {
        constexpr double nearestToPole = 0.004, nearestToRing = 1.2;
        std::vector<std::size_t> kept{0};
        for (std::size_t ring = 1; ring + 1 < places.size(); ++ring) {
            if (places[ring] - places[kept.back()] > (kept.size() == 1 ? nearestToPole : nearestToRing) &&
                rows - places[ring] > nearestToPole) {
                kept.push_back(ring);
            }
        }
        kept.push_back(places.size() - 1);
        const SplinePolynomials polynomials = splinePolynomials(degree);
        std::vector<Crossing> crossings;
        for (std::size_t i = 0; i < 2 * kept.size() - 2; ++i) {
            const bool isOpposite = i >= kept.size();
            const std::size_t ring = kept[isOpposite ? 2 * kept.size() - 2 - i : i];
            const double place = isOpposite ? 2 * rows - places[ring] : places[ring];
            // Whole turns keep the first node above zero.
            crossings.push_back(
                {ring, isOpposite,
                 std::size_t(int(place) + (degree / 2) * (2 * rows - 1)) % std::size_t(2 * rows),
                 splineWeights(polynomials, place - std::floor(place))});
        }
        return crossings;
    }

    std::size_t nodeOf(const Crossing& crossing, std::size_t tap) const noexcept {
        const std::size_t node = crossing.firstNode + tap;
        return node < period_ ? node : node % period_;
    }

    /// B B^T, node by node.
    template <class Add>
    void assemble(const Add& add) const {
        std::vector<std::vector<std::pair<std::size_t, double>>> users(period_);
        for (std::size_t i = 0; i < crossings_.size(); ++i) {
            for (std::size_t tap = 0; tap < taps_; ++tap) {
                users[nodeOf(crossings_[i], tap)].emplace_back(i, crossings_[i].weights[tap]);
            }
        }
        for (const auto& ofNode : users) {
            for (const auto& [row, first] : ofNode) {
                for (const auto& [column, second] : ofNode) {
                    add(row, column, first * second);
                }
            }
        }
    }

    std::size_t period_, taps_;
    std::vector<Crossing> crossings_;
    SparseSolver<double> solver_;
};

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
