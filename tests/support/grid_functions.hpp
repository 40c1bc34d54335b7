// Functions with known derivatives, for the tests of grids.
#pragma once

#include "support/random.hpp"

#include <sphermite/grid/bake.hpp>

namespace sphermite::testing {

template <int Dimension>
using Point = glm::vec<Dimension, double>;

/// Two plane waves, which depend on all axes together.
template <int Dimension>
struct Waves {
    double operator()(const Point<Dimension>& point, const glm::vec<Dimension, int>& orders) const {
        double sum = 0;
        for (const glm::dvec3& wave : {glm::dvec3(2.1, 1.3, -1.7), glm::dvec3(-0.9, 2.3, 1.1)}) {
            double phase = 0.4, amplitude = 1;
            for (int axis = 0; axis < Dimension; ++axis) {
                phase += wave[axis] * point[axis] + orders[axis] * std::numbers::pi / 2;
                amplitude *= std::pow(wave[axis], orders[axis]);
            }
            sum += amplitude * std::sin(phase);
        }
        return sum;
    }

    GridSample<Dimension, double> sample(const Point<Dimension>& point) const {
        GridSample<Dimension, double> result{(*this)(point, glm::vec<Dimension, int>(0)), point};
        for (int axis = 0; axis < Dimension; ++axis) {
            result.gradient[axis] = (*this)(point, glm::vec<Dimension, int>(glm::dmat3(1)[axis]));
        }
        return result;
    }
};

/// A box with another width along each axis. Uneven cells differ in width by a factor of up to 3.
template <int Dimension>
GridAxes<Dimension> testAxes(int cells, bool uneven = false) {
    std::vector<GridAxis> axes;
    for (int axis = 0; axis < Dimension; ++axis) {
        const GridAxis even(-0.5, 0.7 + 0.2 * axis, cells);
        std::vector<double> nodes;
        for (int node = 0; node <= cells; ++node) {
            nodes.push_back(even.node(node) +
                            (node % 2 == 1 && node < cells ? even.spacing() / (2 + axis) : 0));
        }
        axes.push_back(uneven ? GridAxis(nodes) : even);
    }
    return detail::fixedAxes<Dimension>(axes);
}

/// In the box, grown by `margin`.
template <int Dimension, class Real = double>
std::vector<glm::vec<Dimension, Real>> pointsIn(const GridAxes<Dimension>& axes, std::size_t count,
                                                double margin = 0) {
    Random random(5);
    std::vector<glm::vec<Dimension, Real>> points(count);
    for (auto& point : points) {
        for (int axis = 0; const GridAxis& along : axes) {
            point[axis++] = Real(random.uniform(along.low() - margin, along.high() + margin));
        }
    }
    return points;
}

inline GridSample<3, double> ballDistance(const glm::dvec3& point) {
    const glm::dvec3 offset = point - glm::dvec3(0.03, -0.02, 0.01);
    return {glm::length(offset) - 1, glm::normalize(offset)};
}

inline GridAxes<3> ballAxes(int cells) {
    const GridAxis axis(-1.2, 1.2, cells);
    return {axis, axis, axis};
}

} // namespace sphermite::testing
