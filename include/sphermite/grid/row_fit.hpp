// The one-dimensional step of a grid's fit.
#pragma once

#include <sphermite/bake/hermite_gram.hpp>
#include <sphermite/detail/quadrature.hpp>
#include <sphermite/detail/stencil.hpp>
#include <sphermite/filter/hermite_basis.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

/// From a row of values to the values and slopes of a row of cells that spans it. The values get slopes from
/// fourth-order differences, and that curve is projected onto the cells' by least squares.
SPHERMITE_LAZY_CLASS class RowFit {
public:
    RowFit(int samples, int cells) : samples_(samples), gram_(cells) {
        const int count = std::min(samples, 5);
        for (int at = 0; at < count; ++at) {
            stencils_.push_back(stencilWeights(count, at, 1));
        }
        for (int from = 0, to = 0; cells != samples - 1 && from < samples - 1 && to < cells;) {
            const double stretch = double(cells) / (samples - 1);
            overlaps_.push_back(integrate(from, to, stretch));
            const std::int64_t lead = std::int64_t(from + 1) * cells - std::int64_t(to + 1) * (samples - 1);
            from += lead <= 0 ? 1 : 0;
            to += lead >= 0 ? 1 : 0;
        }
    }

    /// Value and slope, node by node.
    template <class Number>
    std::vector<double> operator()(const Number* values) const {
        const int count = int(stencils_.size());
        std::vector<double> curve;
        curve.reserve(2 * std::size_t(samples_));
        for (int i = 0; i < samples_; ++i) {
            const int first = std::clamp(i - count / 2, 0, samples_ - count);
            double slope = 0;
            for (int k = 0; const double weight : stencils_[std::size_t(i - first)]) {
                slope += weight * (double(values[first + k++]) - double(values[i]));
            }
            curve.insert(curve.end(), {double(values[i]), slope});
        }
        if (overlaps_.empty()) {
            return curve;
        }
        std::vector<std::array<double, 1>> fitted(gram_.size());
        for (const Overlap& overlap : overlaps_) {
            for (std::size_t i = 0; i < 16; ++i) {
                fitted[overlap.to + i / 4][0] += overlap.products[i] * curve[overlap.from + i % 4];
            }
        }
        gram_.solveEach(fitted.data());
        curve.resize(fitted.size());
        for (std::size_t i = 0; i < curve.size(); ++i) {
            curve[i] = fitted[i][0];
        }
        return curve;
    }

private:
    /// The integrals of one cell's basis functions times those of one gap between samples.
    struct Overlap {
        std::size_t from;
        std::size_t to;
        std::array<double, 16> products{};
    };

    static Overlap integrate(int from, int to, double stretch) {
        static const auto rule = gaussLegendre(4);
        const double start = std::max<double>(from * stretch, to);
        const double width = std::min<double>((from + 1) * stretch, to + 1) - start;
        Overlap overlap{2 * std::size_t(from), 2 * std::size_t(to)};
        for (const auto& [node, weight] : rule) {
            const double x = start + width * (node + 1) / 2;
            const auto given = hermiteBasis<1>(x / stretch - from);
            const auto wanted = hermiteBasis<1>(x - to);
            for (std::size_t i = 0; i < 16; ++i) {
                overlap.products[i] +=
                    width / 2 * weight * wanted[i / 8][i / 4 % 2].value * given[i / 2 % 2][i % 2].value;
            }
        }
        return overlap;
    }

    int samples_;
    HermiteGram gram_;
    std::vector<std::vector<double>> stencils_;
    std::vector<Overlap> overlaps_;
};

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
