// Cube tables that hold the source's own values and derivatives. Gutter texels are evaluated like any other.
#pragma once

#include <sphermite/bake/sampling.hpp>
#include <sphermite/detail/finite.hpp>
#include <sphermite/detail/huge_pages.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

/// One number per texel: the value, convolved along both axes with `prefilter`, which has an odd length.
SPHERMITE_LAZY Tables sampleCubeValues(const CubeGrid& grid, const Source& source,
                                       std::span<const double> prefilter, const BakeOptions& options) {
    const int reach = int(prefilter.size() / 2);
    const auto side = std::size_t(grid.side);
    const std::size_t rowsPerFace = side + prefilter.size() - 1;
    const std::size_t rowLength = side * source.channels;
    std::vector<double> rows = largeVector<double>(std::size_t(grid.faces) * rowsPerFace * rowLength);
    parallelFor(
        std::size_t(grid.faces) * rowsPerFace, sourceThreads(source, options),
        [&](std::size_t row) {
            const auto values =
                valuesAt(source, rowDirections(grid, int(row / rowsPerFace), -reach,
                                               int(row % rowsPerFace) - reach, int(rowsPerFace)));
            for (std::size_t tap = 0; tap < prefilter.size(); ++tap) {
                for (std::size_t i = 0; i < rowLength; ++i) {
                    rows[row * rowLength + i] += prefilter[tap] * values[i + tap * source.channels];
                }
            }
        },
        options.progress);
    Tables tables = largeVector<double>(grid.texelCount() * source.channels);
    for (std::size_t row = 0; row < std::size_t(grid.faces) * side; ++row) {
        for (std::size_t tap = 0; tap < prefilter.size(); ++tap) {
            const double* from = &rows[(row / side * rowsPerFace + row % side + tap) * rowLength];
            for (std::size_t i = 0; i < rowLength; ++i) {
                tables[i % source.channels * grid.texelCount() + row * side + i / source.channels] +=
                    prefilter[tap] * from[i];
            }
        }
    }
    return tables;
}

using HermiteTexel = std::array<double, 4>;

/// The chain rule through p / |p|, for the cube's point p at (u, v). `step` is a texel's width in u.
inline HermiteTexel texelFromJet(const Jet<double>& jet, int face, double u, double v, double step) noexcept {
    const glm::dvec3 point = cubeDirection(face, u, v);
    const double shrink = 1 / glm::length(point);
    const glm::dvec3 middle = cubeDirection(face, 0.0, 0.0);
    const glm::dvec3 alongX = (cubeDirection(face, 1.0, 0.0) - middle) * (step * shrink);
    const glm::dvec3 alongY = (cubeDirection(face, 0.0, 1.0) - middle) * (step * shrink);
    const double perX = glm::dot(jet.gradient, alongX);
    const double perY = glm::dot(jet.gradient, alongY);
    return {jet.value, perX, perY,
            glm::dot(alongX, jet.hessian * alongY) -
                shrink * (glm::dot(point, alongX) * perY + glm::dot(point, alongY) * perX)};
}

SPHERMITE_LAZY std::vector<HermiteTexel> rowFromJets(const CubeGrid& grid, const Source& source, int face,
                                                     double y) {
    std::vector<Jet<double>> jets(std::size_t(grid.side) * source.channels);
    source.jets(rowDirections(grid, face, 0, y, grid.side), jets);
    std::vector<HermiteTexel> texels(jets.size());
    for (std::size_t i = 0; i < jets.size(); ++i) {
        const std::size_t column = i / source.channels;
        texels[i] = texelFromJet(jets[i], face, grid.coordinate(double(column)), grid.coordinate(y),
                                 2.0 / grid.resolution);
    }
    return texels;
}

SPHERMITE_LAZY std::vector<HermiteTexel> rowFromGradients(const CubeGrid& grid, const Source& source,
                                                          int face, double y, double step) {
    std::vector<HermiteTexel> texels = rowFromJets(grid, source, face, y);
    for (HermiteTexel& texel : texels) {
        texel[3] = 0;
    }
    for (const DifferenceTap& tap : differenceTaps) {
        const auto shifted = rowFromJets(grid, source, face, y + tap.offset * step);
        for (std::size_t i = 0; i < texels.size(); ++i) {
            texels[i][3] += tap.weight / step * shifted[i][1];
        }
    }
    return texels;
}

SPHERMITE_LAZY std::vector<HermiteTexel> rowFromValues(const CubeGrid& grid, const Source& source, int face,
                                                       double y, double step) {
    std::vector<HermiteTexel> texels(std::size_t(grid.side) * source.channels);
    const auto add = [&](std::size_t component, double weight, double stepsX, double stepsY) {
        const auto values =
            valuesAt(source, rowDirections(grid, face, stepsX * step, y + stepsY * step, grid.side));
        for (std::size_t i = 0; i < texels.size(); ++i) {
            texels[i][component] += weight * values[i];
        }
    };
    add(0, 1, 0, 0);
    for (const auto [offset, weight] : differenceTaps) {
        add(1, weight / step, offset, 0);
        add(2, weight / step, 0, offset);
        // The twist is a quarter of the difference between the second derivatives along the two diagonals.
        const double diagonalWeight = weight / (2 * offset * step * step);
        add(3, diagonalWeight, offset, offset);
        add(3, -diagonalWeight, offset, -offset);
    }
    return texels;
}

SPHERMITE_LAZY Tables sampleCubeHermite(const CubeGrid& grid, const Source& source,
                                        const BakeOptions& options) {
    if (!isWithin(options.differenceStep, 1) || options.differenceStep <= 0) {
        fail("the difference step must be above 0 and at most 1 cell");
    }
    const auto side = std::size_t(grid.side);
    Tables tables = largeVector<double>(4 * grid.texelCount() * source.channels);
    parallelFor(
        std::size_t(grid.faces) * side, sourceThreads(source, options),
        [&](std::size_t row) {
            const int face = int(row / side);
            const auto y = double(row % side);
            const auto texels = source.derivativeOrder >= 2 ? rowFromJets(grid, source, face, y)
                                : source.derivativeOrder == 1
                                    ? rowFromGradients(grid, source, face, y, options.differenceStep)
                                    : rowFromValues(grid, source, face, y, options.differenceStep);
            for (std::size_t i = 0; i < texels.size(); ++i) {
                const std::size_t texel =
                    i % source.channels * grid.texelCount() + row * side + i / source.channels;
                std::copy(texels[i].begin(), texels[i].end(), &tables[4 * texel]);
            }
        },
        options.progress);
    return tables;
}

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
