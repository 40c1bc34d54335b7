// The least-squares Hermite table of each face on its own. cube_seams.hpp then joins the faces.
#pragma once

#include <sphermite/bake/hermite_gram.hpp>
#include <sphermite/bake/sampling.hpp>
#include <sphermite/detail/failure.hpp>
#include <sphermite/detail/quadrature.hpp>
#include <sphermite/filter/hermite.hpp>

#include <numbers>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

/// A quadrature point of the unit cell, with its weight times each of the four basis functions.
struct CellPoint {
    double position;
    std::array<double, 4> weights;
};

SPHERMITE_LAZY std::vector<CellPoint> cellPoints(const CubeGrid& grid, const Source& source,
                                                 const BakeOptions& options) {
    // Four Gauss points integrate a product of cubics exactly, as the Gram matrix assumes.
    constexpr int fewest = 4;
    constexpr int most = 64;
    int count = options.samplesPerCell;
    if (count == 0) {
        // Gauss points lie up to pi / 2 times further apart than even ones.
        const double needed =
            source.sampleSpacing > 0 ? std::numbers::pi / (grid.resolution * source.sampleSpacing) : 0;
        count = int(std::clamp(std::ceil(needed), double(fewest), 2048.0));
    } else if (count < fewest || count > most) {
        fail(count, " samples per cell are not allowed: use 4 to 64, or 0 for the default");
    }
    std::vector<CellPoint> points;
    for (const QuadraturePoint& point : gaussLegendre(count)) {
        const double t = (point.position + 1) / 2;
        const double w = point.weight / 2;
        points.push_back(
            {t,
             {hermiteCurve(w, 0.0, 0.0, 0.0, t).value, hermiteCurve(0.0, w, 0.0, 0.0, t).value,
              hermiteCurve(0.0, 0.0, w, 0.0, t).value, hermiteCurve(0.0, 0.0, 0.0, w, t).value}});
    }
    return points;
}

/// Adds the integrals of the source against the basis over one row of cells.
SPHERMITE_LAZY void integrateCellRow(const CubeGrid& grid, const Source& source,
                                     std::span<const CellPoint> points, int face, int row, Tables& tables) {
    const auto side = std::size_t(grid.side);
    const std::size_t channels = source.channels;
    std::vector<double> line(2 * side * channels);
    for (const CellPoint& down : points) {
        std::fill(line.begin(), line.end(), 0.0);
        for (const CellPoint& across : points) {
            const auto values = valuesAt(
                source, rowDirections(grid, face, across.position, row + down.position, grid.resolution));
            for (std::size_t cell = 0; cell + 1 < side; ++cell) {
                for (std::size_t channel = 0; channel < channels; ++channel) {
                    for (std::size_t k = 0; k < 4; ++k) {
                        line[2 * (channel * side + cell) + k] +=
                            across.weights[k] * values[cell * channels + channel];
                    }
                }
            }
        }
        for (std::size_t channel = 0; channel < channels; ++channel) {
            double* table = &tables[4 * (channel * grid.texelCount() + std::size_t(face) * side * side)];
            for (std::size_t k = 0; k < 4; ++k) {
                for (std::size_t x = 0; x < 2 * side; ++x) {
                    table[hermiteOffset(side, x, 2 * std::size_t(row) + k)] +=
                        down.weights[k] * line[2 * channel * side + x];
                }
            }
        }
    }
}

/// `grid` has its texels on the cells' corners, and no gutter.
SPHERMITE_LAZY Tables fitCubeFaces(const CubeGrid& grid, const Source& source, const BakeOptions& options) {
    const std::vector<CellPoint> points = cellPoints(grid, source, options);
    Tables tables(4 * grid.texelCount() * source.channels);
    // Neighbouring rows of cells share a row of texels, so even and odd rows take turns.
    for (const int parity : {0, 1}) {
        const int rows = (grid.resolution + 1 - parity) / 2;
        parallelFor(
            std::size_t(grid.faces) * std::size_t(rows), sourceThreads(source, options),
            [&](std::size_t i) {
                integrateCellRow(grid, source, points, int(i) / rows, int(i) % rows * 2 + parity, tables);
            },
            [&](double share) {
                if (options.progress) {
                    options.progress((parity + share) / 2);
                }
            });
    }
    const HermiteGram gram(grid.resolution);
    const auto side = std::size_t(grid.side);
    parallelFor(std::size_t(grid.faces) * source.channels, options.threads, [&](std::size_t layer) {
        double* table = &tables[4 * layer * side * side];
        gram.solve(2 * side,
                   [&](std::size_t y, std::size_t x) -> double& { return table[hermiteOffset(side, x, y)]; });
        for (std::size_t row = 0; row < side; ++row) {
            gram.solve(2, [&](std::size_t x, std::size_t y) -> double& {
                return table[hermiteOffset(side, x, 2 * row + y)];
            });
        }
    });
    return tables;
}

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
