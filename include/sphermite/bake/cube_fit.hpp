// The least-squares Hermite table of each face on its own, which cube_seams.hpp then joins. It works on all
// mirror images at once, in SIMD lanes, and needs little memory but the tables themselves.
#pragma once

#include <sphermite/bake/cube_seams.hpp>
#include <sphermite/bake/mirrored_rows.hpp>
#include <sphermite/detail/failure.hpp>
#include <sphermite/detail/quadrature.hpp>
#include <sphermite/detail/simd_level.hpp>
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

/// The quadrature points of a face's edge from its middle on.
struct HalfEdge {
    std::vector<double> coordinates;
    /// Each one's cell, and its weights there. A point in the very middle is its own mirror image, and has
    /// half.
    std::vector<std::size_t> cells;
    std::vector<std::array<double, 4>> weights;

    SPHERMITE_LAZY HalfEdge(const CubeGrid& grid, std::span<const CellPoint> points) {
        const std::size_t total = std::size_t(grid.resolution) * points.size();
        for (std::size_t i = total / 2; i < total; ++i) {
            const CellPoint& point = points[i % points.size()];
            cells.push_back(i / points.size());
            coordinates.push_back(std::abs(grid.coordinate(double(cells.back()) + point.position)));
            weights.push_back(point.weights);
            for (double& weight : weights.back()) {
                weight *= 2 * i + 1 == total ? 0.5 : 1;
            }
        }
    }
};

/// One row of cells and its mirror image, on all faces: integrated, and solved along the row.
SPHERMITE_LAZY_CLASS class CellRowFit {
public:
    CellRowFit(const CubeGrid& grid, const Source& source, std::span<const double> shifts,
               const HalfEdge& edge, const HermiteGram& gram, std::size_t row)
        : grid_(grid), row_(row), unknowns_(gram.size()), lines_(unknowns_ * source.channels) {
        const auto firstDown =
            std::size_t(std::lower_bound(edge.cells.begin(), edge.cells.end(), row) - edge.cells.begin());
        // A few points at a time, so that their values stay in the first caches.
        const std::size_t batch = std::clamp<std::size_t>(256 / source.channels, 4, 32);
        std::vector<double> values;
        std::vector<Sums> sums;
        for (std::size_t start = 0; start < edge.cells.size(); start += batch) {
            const std::size_t count = std::min(batch, edge.cells.size() - start);
            sums.assign(count * source.channels, {});
            for (std::size_t down = firstDown; down < edge.cells.size() && edge.cells[down] == row; ++down) {
                checkpoint();
                readMirrored(source, grid.faces, std::span(edge.coordinates).subspan(start, count),
                             edge.coordinates[down], values);
                runWidest([&](auto /*bytes*/) SPHERMITE_INLINE_LAMBDA {
                    for (std::size_t i = 0; i < sums.size(); ++i) {
                        addWeighted(&values[24 * i], shifts[i / count], edge.weights[down], sums[i]);
                    }
                });
            }
            runWidest([&](auto /*bytes*/) SPHERMITE_INLINE_LAMBDA {
                for (std::size_t i = 0; i < sums.size(); ++i) {
                    spreadAlongRow(edge, start + i % count, sums[i], &lines_[i / count * unknowns_]);
                }
            });
        }
        for (std::size_t first = 0; first < lines_.size(); first += unknowns_) {
            gram.solveEach(&lines_[first]);
        }
    }

    template <class Number>
    void addTo(Number* tables) const noexcept {
        const auto side = std::size_t(grid_.side), faces = std::size_t(grid_.faces);
        for (std::size_t layer = 0; layer < lines_.size() / unknowns_ * faces; ++layer) {
            const Lines* lines = &lines_[layer / faces * unknowns_];
            for (std::size_t node = 0; node < 4; ++node) {
                // Mirroring swaps a cell's two ends, and negates its slopes.
                const std::size_t isMirrored = node / 2,
                                  y = isMirrored == 1 ? side - 1 - row_ - node % 2 : row_ + node % 2,
                                  lane = 24 * (node % 2) + 2 * (layer % faces) + isMirrored;
                const double slopeSign = isMirrored == 1 ? -1 : 1;
                Number* texel = tables + 4 * (layer * side + y) * side;
                for (std::size_t x = 0; x < side; ++x, texel += 4) {
                    texel[0] += Number(lines[2 * x][lane]);
                    texel[1] += Number(lines[2 * x + 1][lane]);
                    texel[2] += Number(slopeSign * lines[2 * x][lane + 12]);
                    texel[3] += Number(slopeSign * lines[2 * x + 1][lane + 12]);
                }
            }
        }
    }

private:
    /// For each of the cell's four basis functions in v: each image of one point.
    using Sums = std::array<double, 96>;
    /// The same for one unknown along the row: each face, for +v and -v.
    using Lines = std::array<double, 48>;

    SPHERMITE_INLINE static void addWeighted(const double* images, double shift,
                                             std::array<double, 4> weights, Sums& sums) noexcept {
        std::array<double, 24> values;
        for (std::size_t image = 0; image < 24; ++image) {
            values[image] = images[image] - shift;
        }
        SPHERMITE_UNROLL
        for (std::size_t k = 0; k < 4; ++k) {
            for (std::size_t image = 0; image < 24; ++image) {
                sums[24 * k + image] += weights[k] * values[image];
            }
        }
    }

    SPHERMITE_INLINE void spreadAlongRow(const HalfEdge& edge, std::size_t point, const Sums& sums,
                                         Lines* lines) const noexcept {
        Lines right, left;
        for (std::size_t lane = 0; lane < right.size(); ++lane) {
            right[lane] = sums[2 * lane];
            left[lane] = sums[2 * lane + 1];
        }
        const std::size_t cell = edge.cells[point];
        for (std::size_t k = 0; k < 4; ++k) {
            const double weight = edge.weights[point][k], mirrored = k % 2 == 0 ? weight : -weight;
            Lines &own = lines[2 * cell + k], &other = lines[unknowns_ - 2 - 2 * (cell + k / 2) + k % 2];
            for (std::size_t lane = 0; lane < right.size(); ++lane) {
                own[lane] += weight * right[lane];
            }
            for (std::size_t lane = 0; lane < left.size(); ++lane) {
                other[lane] += mirrored * left[lane];
            }
        }
    }

    CubeGrid grid_;
    std::size_t row_, unknowns_;
    /// Channel by channel.
    std::vector<Lines> lines_;
};

inline constexpr std::size_t texelsInStrip = 16;

/// Solves `count` columns of one face, in double.
template <class Number>
void solveStrip(const HermiteGram& gram, Number* corner, std::size_t count) {
    const std::size_t side = gram.size() / 2;
    std::vector<std::array<double, 2 * texelsInStrip>> rows(2 * side);
    const auto forEachNumber = [&](const auto& visit) {
        for (std::size_t y = 0; y < side; ++y) {
            for (std::size_t i = 0; i < 4 * count; ++i) {
                visit(rows[2 * y + i / 2 % 2][i / 4 * 2 + i % 2], corner[4 * y * side + i]);
            }
        }
    };
    forEachNumber([](double& own, Number stored) { own = double(stored); });
    gram.solveEach(rows.data());
    forEachNumber([](double own, Number& stored) { stored = Number(own); });
}

/// Adds the C1 fit of each channel, less its shift, to `tables`. `grid` has its texels on the cells' corners,
/// and no gutter.
template <class Number>
void fitCube(const CubeGrid& grid, const Source& source, std::span<const double> shifts,
             const BakeOptions& options, Number* tables) {
    const HalfEdge edge(grid, cellPoints(grid, source, options));
    const HermiteGram gram(grid.resolution);
    const auto side = std::size_t(grid.side), firstRow = edge.cells.front(),
               rowCount = edge.cells.back() + 1 - firstRow;
    std::unique_ptr<SeamJoiner<>> joiner;
    // Neighbouring rows of cells share a row of texels, so even and odd rows take turns. The seams' system
    // does not depend on the source, so one more task factors it meanwhile.
    for (const std::size_t parity : {0U, 1U}) {
        parallelFor((rowCount + 1 - parity) / 2 + 1 - parity, sourceThreads(source, options),
                    [&](std::size_t task) {
                        if (task + parity == 0) {
                            joiner = std::make_unique<SeamJoiner<>>(grid);
                        } else {
                            CellRowFit<>(grid, source, shifts, edge, gram,
                                         firstRow + 2 * task + 3 * parity - 2)
                                .addTo(tables);
                        }
                    },
                    [&](double share) {
                        if (options.progress) {
                            options.progress((double(parity) + share) / 2);
                        }
                    });
    }
    const std::size_t strips = (side + texelsInStrip - 1) / texelsInStrip, perChannel = 4 * grid.texelCount();
    parallelFor(source.channels * std::size_t(grid.faces) * strips, options.threads, [&](std::size_t i) {
        const std::size_t x = i % strips * texelsInStrip;
        solveStrip(gram, tables + 4 * (i / strips * side * side + x), std::min(texelsInStrip, side - x));
    });
    parallelFor(source.channels, options.threads, [&](std::size_t channel) {
        joiner->join(std::span(tables + channel * perChannel, perChannel));
    });
}

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
