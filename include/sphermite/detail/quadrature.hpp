#pragma once

#include <sphermite/detail/compiled.hpp>

#include <cmath>
#include <numbers>
#include <vector>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

struct QuadraturePoint {
    double position;
    double weight;
};

/// The Gauss-Legendre rule on [-1, 1], in rising order: exact for polynomials below degree 2 * count.
SPHERMITE_LAZY std::vector<QuadraturePoint> gaussLegendre(int count) {
    std::vector<QuadraturePoint> rule;
    for (int i = 0; i < count; ++i) {
        double x = -std::cos(std::numbers::pi * (i + 0.75) / (count + 0.5));
        double slope = 1;
        for (int newtonStep = 0; newtonStep < 6; ++newtonStep) {
            double lower = 1;
            double legendre = x;
            for (int l = 2; l <= count; ++l) {
                const double higher = ((2 * l - 1) * x * legendre - (l - 1) * lower) / l;
                lower = legendre;
                legendre = higher;
            }
            slope = count * (x * legendre - lower) / (x * x - 1);
            x -= legendre / slope;
        }
        rule.push_back({x, 2 / ((1 - x * x) * slope * slope)});
    }
    return rule;
}

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
