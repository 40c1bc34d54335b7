// The fit of cube_fit.hpp and cube_seams.hpp, for a source with mirrored rows. It works on all mirror images
// at once, in SIMD lanes, and needs no memory but the tables themselves.
#pragma once

#include <sphermite/bake/mirrored_rows.hpp>

#include <sphermite/detail/hide_macros.inc>
#include <sphermite/detail/huge_pages.hpp>

namespace sphermite::detail {

SPHERMITE_HEAVY std::shared_ptr<const MirroredRows>
makeMirroredRows(std::size_t channels, decltype(MirroredRows::read) read,
                 std::function<void(unsigned)> prepare = nullptr);

} // namespace sphermite::detail

#if defined(SPHERMITE_DEFINE_HEAVY)
#include <sphermite/bake/cube_fit.hpp>
#include <sphermite/bake/cube_seams.hpp>
#include <sphermite/detail/simd_level.hpp>

#include <future>
#include <numeric>

namespace sphermite::detail {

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

/// One row of cells and its mirror image, on all faces: integrated, solved along the row, and added to the
/// tables.
template <class Number>
struct MirroredCellRow {
    const CubeGrid& grid;
    const MirroredRows& rows;
    const HalfEdge& edge;
    const HermiteGram& gram;
    std::size_t channel, row;
    double shift;
    Number* table;

    /// For each of the cell's four basis functions in v: each face, for +v and -v.
    using Lines = std::array<double, 48>;

    template <std::size_t Bytes>
    SPHERMITE_INLINE void run() const {
        const auto side = std::size_t(grid.side);
        // Kept from row to row, since new pages cost as much as the work.
        thread_local std::vector<Lines> lines;
        lines.assign(2 * side, {});
        const auto [first, last] = std::equal_range(edge.cells.begin(), edge.cells.end(), row);
        // A few points at a time, so that their values stay in the first cache.
        constexpr std::size_t batch = 32;
        std::array<double, 24 * batch> values;
        for (std::size_t start = 0; start < edge.cells.size(); start += batch) {
            const std::size_t count = std::min(batch, edge.cells.size() - start);
            std::array<std::array<double, 96>, batch> sums{};
            for (auto down = std::size_t(first - edge.cells.begin());
                 down < std::size_t(last - edge.cells.begin()); ++down) {
                rows.read(channel, std::span(edge.coordinates).subspan(start, count), edge.coordinates[down],
                          values.data());
                const std::array<double, 4> weights = edge.weights[down];
                for (std::size_t i = 0; i < count; ++i) {
                    SPHERMITE_UNROLL
                    for (std::size_t k = 0; k < 4; ++k) {
                        for (std::size_t image = 0; image < 24; ++image) {
                            sums[i][24 * k + image] += weights[k] * (values[24 * i + image] - shift);
                        }
                    }
                }
            }
            for (std::size_t i = 0; i < count; ++i) {
                spreadAlongRow(start + i, sums[i], lines);
            }
        }
        gram.solveEach(std::span(lines));
        for (std::size_t face = 0; face < std::size_t(grid.faces); ++face) {
            for (std::size_t node = 0; node < 4; ++node) {
                // Mirroring swaps a cell's two ends, and negates its slopes.
                const std::size_t isMirrored = node / 2,
                                  y = isMirrored == 1 ? side - 1 - row - node % 2 : row + node % 2,
                                  lane = 24 * (node % 2) + 2 * face + isMirrored;
                const double slopeSign = isMirrored == 1 ? -1 : 1;
                Number* texel = table + 4 * (face * side + y) * side;
                for (std::size_t x = 0; x < side; ++x, texel += 4) {
                    texel[0] += Number(lines[2 * x][lane]);
                    texel[1] += Number(lines[2 * x + 1][lane]);
                    texel[2] += Number(slopeSign * lines[2 * x][lane + 12]);
                    texel[3] += Number(slopeSign * lines[2 * x + 1][lane + 12]);
                }
            }
        }
    }

    SPHERMITE_INLINE void spreadAlongRow(std::size_t point, const std::array<double, 96>& sums,
                                         std::vector<Lines>& lines) const noexcept {
        Lines right, left;
        for (std::size_t lane = 0; lane < right.size(); ++lane) {
            right[lane] = sums[2 * lane];
            left[lane] = sums[2 * lane + 1];
        }
        const std::size_t cell = edge.cells[point];
        for (std::size_t k = 0; k < 4; ++k) {
            const double weight = edge.weights[point][k], mirrored = k % 2 == 0 ? weight : -weight;
            Lines &own = lines[2 * cell + k], &other = lines[lines.size() - 2 - 2 * (cell + k / 2) + k % 2];
            for (std::size_t lane = 0; lane < right.size(); ++lane) {
                own[lane] += weight * right[lane];
            }
            for (std::size_t lane = 0; lane < left.size(); ++lane) {
                other[lane] += mirrored * left[lane];
            }
        }
    }
};

/// Solves a strip of one face's columns, in double.
template <class Number>
struct ColumnStrip {
    static constexpr std::size_t texels = 16;
    const HermiteGram& gram;
    Number* corner;
    std::size_t side, count;

    template <std::size_t Bytes>
    SPHERMITE_INLINE void run() const {
        thread_local std::vector<std::array<double, 2 * texels>> rows;
        rows.resize(2 * side);
        for (std::size_t y = 0; y < side; ++y) {
            for (std::size_t i = 0; i < 4 * count; ++i) {
                rows[2 * y + i / 2 % 2][i / 4 * 2 + i % 2] = double(corner[4 * y * side + i]);
            }
        }
        gram.solveEach(std::span(rows));
        for (std::size_t y = 0; y < side; ++y) {
            for (std::size_t i = 0; i < 4 * count; ++i) {
                corner[4 * y * side + i] = Number(rows[2 * y + i / 2 % 2][i / 4 * 2 + i % 2]);
            }
        }
    }
};

template <class Number>
ShiftedTables<Number> fitMirroredRows(const CubeGrid& grid, const Source& source,
                                      const BakeOptions& options) {
    const HalfEdge edge(grid, cellPoints(grid, source, options));
    const HermiteGram gram(grid.resolution);
    const auto side = std::size_t(grid.side), firstRow = edge.cells.front(),
               rowCount = edge.cells.back() + 1 - firstRow;
    // The seams' system does not depend on the source, so it is factored meanwhile.
    const std::shared_future<std::unique_ptr<SeamJoiner<>>> joiner =
        std::async(options.threads == 1 ? std::launch::deferred : std::launch::async | std::launch::deferred,
                   [&] { return std::make_unique<SeamJoiner<>>(grid); });
    ShiftedTables<Number> tables{largeVector<Number>(4 * grid.texelCount() * source.channels), {}};
    for (std::size_t channel = 0; channel < source.channels; ++channel) {
        std::array<double, 24> some{};
        source.mirrored->read(channel, std::array{0.5}, 0.25, some.data());
        const double shift = tables.shifts.emplace_back(std::accumulate(some.begin(), some.end(), 0.0) / 24);
        const std::span table(&tables.numbers[4 * channel * grid.texelCount()], 4 * grid.texelCount());
        // Neighbouring rows of cells share a row of texels, so even and odd rows take turns.
        for (const std::size_t parity : {0U, 1U}) {
            parallelFor((rowCount + 1 - parity) / 2, options.threads,
                        [&](std::size_t i) {
                            runWidest(MirroredCellRow<Number>{grid, *source.mirrored, edge, gram, channel,
                                                              firstRow + 2 * i + parity, shift,
                                                              table.data()});
                        },
                        [&](double share) {
                            if (options.progress) {
                                options.progress((double(2 * channel + parity) + share) /
                                                 double(2 * source.channels));
                            }
                        });
        }
        constexpr std::size_t width = ColumnStrip<Number>::texels;
        const std::size_t strips = (side + width - 1) / width;
        parallelFor(std::size_t(grid.faces) * strips, options.threads, [&](std::size_t i) {
            const std::size_t x = i % strips * width;
            runWidest(ColumnStrip<Number>{gram, &table[4 * (i / strips * side * side + x)], side,
                                          std::min(width, side - x)});
        });
        joiner.get()->join(table);
    }
    return tables;
}

SPHERMITE_LAZY bool mirroredRowsAgree(const Source& source, unsigned threads) {
    if (source.mirrored->prepare) {
        source.mirrored->prepare(threads);
    }
    // A change in part of the sphere must show too, so the points are many.
    constexpr std::size_t steps = 8;
    std::vector<double> us(steps), found(24 * steps);
    std::vector<glm::dvec3> directions(found.size());
    for (std::size_t i = 0; i < steps; ++i) {
        us[i] = (double(i) + 0.4) / steps;
    }
    for (const double v : us) {
        for (std::size_t i = 0; i < found.size(); ++i) {
            directions[i] = mirroredDirection(us[i / 24], v, int(i % 24));
        }
        const std::vector<double> expected = valuesAt(source, directions);
        for (std::size_t channel = 0; channel < source.channels; ++channel) {
            source.mirrored->read(channel, us, v, found.data());
            const auto [least, most] = std::minmax_element(found.begin(), found.end());
            for (std::size_t i = 0; i < found.size(); ++i) {
                if (!(std::abs(found[i] - expected[i * source.channels + channel]) <=
                      4e-6 * (*most - *least) + 1e-13 * std::abs(found[i]))) {
                    return false;
                }
            }
        }
    }
    return true;
}

SPHERMITE_HEAVY std::shared_ptr<const MirroredRows> makeMirroredRows(std::size_t channels,
                                                                     decltype(MirroredRows::read) read,
                                                                     std::function<void(unsigned)> prepare) {
    return std::make_shared<const MirroredRows>(MirroredRows{channels, std::move(read), std::move(prepare),
                                                             mirroredRowsAgree<>, fitMirroredRows<float>,
                                                             fitMirroredRows<double>});
}

} // namespace sphermite::detail
#endif

#include <sphermite/detail/restore_macros.inc>
