// Makes a Hermite `Cube` C1 over the whole sphere, by the change of least integrated square.
//
// Along a seam with coordinate w, where faces f and g have the outward slopes f_n and g_n, the gradient is
// continuous if f = g and f_n + g_n + w f_w = 0. That is a cubic in each cell, so it vanishes if its value
// and slope do at the nodes. Only the outer ring of texels enters these conditions. The best interior for a
// given ring has a closed form, which leaves a sparse system whose size is linear in the resolution.
#pragma once

#include <sphermite/bake/hermite_gram.hpp>
#include <sphermite/detail/compiled.hpp>
#include <sphermite/detail/sparse_solver.hpp>
#include <sphermite/layout/cube_grid.hpp>

#include <sphermite/detail/hide_macros.inc>

#include <glm/mat4x4.hpp>
#include <glm/matrix.hpp>

#include <span>

namespace sphermite::detail {

/// Numbers the unknowns of the outer ring: those with one index among the four `ends` of a row.
class RingIndex {
public:
    explicit RingIndex(const CubeGrid& grid)
        : length_(2 * std::size_t(grid.side)), faces_(std::size_t(grid.faces)) {}

    std::size_t length() const noexcept { return length_; }
    std::size_t end(int which) const noexcept { return std::size_t(which) + (which < 2 ? 0 : length_ - 4); }
    std::size_t size() const noexcept { return faces_ * perFace(); }

    std::size_t operator()(std::size_t face, std::size_t x, std::size_t y) const noexcept {
        const std::size_t inFace =
            isEnd(y) ? whichEnd(y) * length_ + x : 4 * length_ + 4 * (y - 2) + whichEnd(x);
        return face * perFace() + inFace;
    }

    /// Calls `visit(ring index, offset into a table)` for every unknown; the corners come twice.
    template <class Visit>
    void forEach(const Visit& visit) const {
        for (std::size_t face = 0; face < faces_; ++face) {
            for (std::size_t i = 0; i < 4 * length_; ++i) {
                const std::size_t edge = end(int(i % 4));
                visit((*this)(face, i / 4, edge),
                      face * length_ * length_ + hermiteOffset(length_ / 2, i / 4, edge));
                visit((*this)(face, edge, i / 4),
                      face * length_ * length_ + hermiteOffset(length_ / 2, edge, i / 4));
            }
        }
    }

private:
    std::size_t perFace() const noexcept { return 8 * length_ - 16; }
    bool isEnd(std::size_t index) const noexcept { return index < 2 || index + 2 >= length_; }
    std::size_t whichEnd(std::size_t index) const noexcept { return index < 2 ? index : index + 4 - length_; }

    std::size_t length_;
    std::size_t faces_;
};

/// The linear conditions for C1, one per row.
SPHERMITE_LAZY_CLASS class SeamConditions {
public:
    explicit SeamConditions(const CubeGrid& grid) : grid_(grid), ring_(grid) {
        constexpr std::size_t termsPerNode = 22;
        entries_.reserve(termsPerNode * 2 * std::size_t(grid.faces * grid.side));
        for (int axis = 0; axis < 3; ++axis) {
            // With three faces, the opposite seam has the same unknowns and adds nothing.
            for (int signs = 0; signs < (grid.faces == 3 ? 2 : 4); ++signs) {
                const Face first{axis, signs < 2 ? 1 : -1};
                const Face second{(axis + 1) % 3, signs % 2 == 0 ? 1 : -1};
                for (int node = 0; node <= grid.resolution; ++node) {
                    addNode({first, second}, {second, first}, node);
                }
            }
        }
    }

    /// Row by row.
    const std::vector<SparseEntry>& entries() const noexcept { return entries_; }
    std::size_t rows() const noexcept { return rows_; }

private:
    struct Face {
        int axis;
        int sign;
    };

    /// The edge of `face` that meets `neighbour`.
    struct Side {
        Face face;
        Face neighbour;
    };

    /// Adds `weight` times a derivative of order `outward` across the seam and `along` in w.
    void add(const Side& side, int node, int outward, int along, double weight) {
        const int outwardSign = side.face.sign * side.neighbour.sign;
        const int across = (outwardSign > 0 ? 2 * grid_.resolution : 0) + outward;
        const int position = 2 * (side.face.sign > 0 ? node : grid_.resolution - node) + along;
        const int layer = side.face.axis + (side.face.sign < 0 ? grid_.faces - 3 : 0);
        const bool acrossIsX = side.neighbour.axis == (side.face.axis + 1) % 3;
        const int sign = (outward == 1 ? outwardSign : 1) * (along == 1 ? side.face.sign : 1);
        entries_.push_back({rows_,
                            ring_(std::size_t(layer), std::size_t(acrossIsX ? across : position),
                                  std::size_t(acrossIsX ? position : across)),
                            sign * weight});
    }

    /// Adds `weight` times f_ww at a node, as the cell `toward` it (1 or -1) has it.
    void addCurvature(const Side& side, int node, int toward, double weight) {
        add(side, node, 0, 0, -6 * weight);
        add(side, node + toward, 0, 0, 6 * weight);
        add(side, node, 0, 1, -4 * toward * weight);
        add(side, node + toward, 0, 1, -2 * toward * weight);
    }

    void addNode(const Side& f, const Side& g, int node) {
        const double w = grid_.coordinate(node);
        for (const int along : {0, 1}) {
            add(f, node, 0, along, 1);
            add(g, node, 0, along, -1);
            ++rows_;
            add(f, node, 1, along, 1);
            add(g, node, 1, along, 1);
            add(f, node, 0, 1, along == 0 ? w : 2.0 / grid_.resolution);
            if (along == 1) {
                addCurvature(f, node, node == 0 ? 1 : -1, w);
            }
            ++rows_;
        }
        // The slope condition must hold from both cells, so f_ww is continuous wherever w is not zero.
        if (node > 0 && node < grid_.resolution && 2 * node != grid_.resolution) {
            addCurvature(f, node, 1, 1);
            addCurvature(f, node, -1, -1);
            ++rows_;
        }
    }

    CubeGrid grid_;
    RingIndex ring_;
    std::vector<SparseEntry> entries_;
    std::size_t rows_ = 0;
};

/// How a change of the ring spreads inward at the least cost, and what that cost is.
SPHERMITE_LAZY_CLASS class RingExtension {
public:
    explicit RingExtension(const CubeGrid& grid)
        : faces_(std::size_t(grid.faces)), ring_(grid), gram_(grid.resolution),
          shapes_(ring_.length(), glm::dvec4(0)) {
        std::vector<std::array<double, 4>> solved(ring_.length());
        for (int end = 0; end < 4; ++end) {
            solved[ring_.end(end)][std::size_t(end)] = 1;
        }
        gram_.solveEach(solved.data());
        // The shapes fade by a constant factor per cell. Cutting the tails keeps everything below sparse.
        for (std::size_t i = 0; i < 4 * solved.size(); ++i) {
            const double number = solved[i / 4][i % 4];
            shapes_[i / 4][int(i % 4)] = std::abs(number) < 1e-17 ? 0 : number;
        }
        cost_ = glm::inverse(glm::dmat4(shapes_[ring_.end(0)], shapes_[ring_.end(1)], shapes_[ring_.end(2)],
                                        shapes_[ring_.end(3)]));
        for (glm::dvec4& shape : shapes_) {
            shape = cost_ * shape;
        }
    }

    /// Cost along the rows, plus cost along the columns, less the corners that both count. Only the lower
    /// triangle is whole.
    template <class Add>
    void addCosts(const Add& add) const {
        for (std::size_t face = 0; face < faces_; ++face) {
            for (int pair = 0; pair < 16; ++pair) {
                // But on the smallest faces, opposite edges hardly feel each other, and tying them would fill
                // the factors.
                if (const double weight = cost_[pair % 4][pair / 4];
                    weight * weight > 1e-8 * cost_[pair % 4][pair % 4] * cost_[pair / 4][pair / 4]) {
                    addCost(face, ring_.end(pair / 4), ring_.end(pair % 4), weight, add);
                }
            }
        }
    }

    /// Adds the ring's `change` to a table, with its extension: a Boolean sum of the two directions.
    template <class Number>
    void apply(const std::vector<double>& change, std::span<Number> table) const {
        const std::size_t length = ring_.length();
        for (std::size_t face = 0; face < faces_; ++face) {
            Number* numbers = &table[face * length * length];
            for (int end = 0; end < 4; ++end) {
                const std::size_t edge = ring_.end(end);
                glm::dvec4 corners(0);
                for (int other = 0; other < 4; ++other) {
                    corners[other] = change[ring_(face, edge, ring_.end(other))];
                }
                std::vector<glm::dvec2> alongEdge(length);
                for (std::size_t i = 0; i < length; ++i) {
                    alongEdge[i] = {change[ring_(face, i, edge)],
                                    change[ring_(face, edge, i)] - glm::dot(shapes_[i], corners)};
                }
                std::vector<std::size_t> depths;
                for (std::size_t depth = 0; depth < length; ++depth) {
                    if (shapes_[depth][end] != 0) {
                        depths.push_back(depth);
                    }
                }
                const auto add = [&](std::size_t x, std::size_t y, double amount) {
                    numbers[hermiteOffset(length / 2, x, y)] += Number(amount);
                };
                // Both in the order of memory.
                for (const std::size_t depth : depths) {
                    for (std::size_t i = 0; i < length; ++i) {
                        add(i, depth, shapes_[depth][end] * alongEdge[i].x);
                    }
                }
                for (std::size_t i = 0; i < length; ++i) {
                    for (const std::size_t depth : depths) {
                        add(depth, i, shapes_[depth][end] * alongEdge[i].y);
                    }
                }
            }
        }
    }

private:
    template <class Add>
    void addCost(std::size_t face, std::size_t a, std::size_t b, double weight, const Add& add) const {
        for (std::size_t i = 0; i < ring_.length(); ++i) {
            for (std::size_t j = i - std::min(i, HermiteGram::bandwidth);
                 j < std::min(ring_.length(), i + HermiteGram::bandwidth + 1); ++j) {
                add(ring_(face, i, a), ring_(face, j, b), weight * gram_(i, j));
                add(ring_(face, a, i), ring_(face, b, j), weight * gram_(i, j));
            }
        }
        for (int pair = 0; pair < 16; ++pair) {
            add(ring_(face, ring_.end(pair / 4), a), ring_(face, ring_.end(pair % 4), b),
                -weight * cost_[pair % 4][pair / 4]);
        }
    }

    std::size_t faces_;
    RingIndex ring_;
    HermiteGram gram_;
    /// For each unknown along a row, how much it follows each of the row's four end unknowns.
    std::vector<glm::dvec4> shapes_;
    glm::dmat4 cost_{0};
};

/// With K the cost and C the conditions, each round solves (K + penalty C'C) step = penalty C'C (ring +
/// change). A repeated penalty converges to the exact projection, and does not mind that the corners'
/// conditions are redundant.
SPHERMITE_LAZY_CLASS class SeamJoiner {
public:
    /// `grid` has its texels on the cells' corners, and no gutter.
    explicit SeamJoiner(const CubeGrid& grid)
        : ring_(grid), extension_(grid), conditions_(grid), places_(orderUnknowns()),
          solver_(ring_.size(), 18, [this](const auto& add) { this->assemble(add); }) {}

    /// One channel.
    template <class Number>
    void join(std::span<Number> table) const {
        // Each gains about four digits.
        constexpr int rounds = 4;
        std::vector<double> given(ring_.size()), change(ring_.size());
        ring_.forEach([&](std::size_t index, std::size_t offset) { given[index] = double(table[offset]); });
        for (int round = 0; round < rounds; ++round) {
            std::vector<double> violation(conditions_.rows()), step(ring_.size());
            for (const SparseEntry& term : conditions_.entries()) {
                violation[term.row] += term.value * (given[term.column] + change[term.column]);
            }
            for (const SparseEntry& term : conditions_.entries()) {
                step[places_[term.column]] += penalty * term.value * violation[term.row];
            }
            solver_.solveInPlace(step);
            for (std::size_t i = 0; i < step.size(); ++i) {
                change[i] -= step[places_[i]];
            }
        }
        extension_.apply(change, table);
    }

private:
    static constexpr double penalty = 1e3;

    /// Each unknown's place in the system: seam by seam from end to end, as the conditions name them, and the
    /// faces' corners last. That keeps the factors in a narrow band.
    std::vector<std::size_t> orderUnknowns() const {
        constexpr std::size_t unplaced = ~std::size_t(0);
        std::vector<std::size_t> places(ring_.size(), unplaced), visits(ring_.size());
        ring_.forEach([&](std::size_t index, std::size_t /*offset*/) { ++visits[index]; });
        std::size_t next = 0;
        for (const SparseEntry& term : conditions_.entries()) {
            if (visits[term.column] == 1 && places[term.column] == unplaced) {
                places[term.column] = next++;
            }
        }
        for (std::size_t& place : places) {
            place = place == unplaced ? next++ : place;
        }
        return places;
    }

    template <class Add>
    void assemble(const Add& add) const {
        const auto addPlaced = [&](std::size_t row, std::size_t column, double value) {
            add(places_[row], places_[column], value);
        };
        extension_.addCosts(addPlaced);
        const std::vector<SparseEntry>& terms = conditions_.entries();
        for (std::size_t i = 0, rowStart = 0; i < terms.size(); ++i) {
            rowStart = terms[i].row == terms[rowStart].row ? rowStart : i;
            for (std::size_t j = rowStart; j < terms.size() && terms[j].row == terms[i].row; ++j) {
                addPlaced(terms[i].column, terms[j].column, penalty * terms[i].value * terms[j].value);
            }
        }
    }

    RingIndex ring_;
    RingExtension<> extension_;
    SeamConditions<> conditions_;
    std::vector<std::size_t> places_;
    SparseSolver<double> solver_;
};

/// `tables` holds any number of channels.
SPHERMITE_LAZY void joinCubeSeams(const CubeGrid& grid, std::span<double> tables) {
    const SeamJoiner<> joiner(grid);
    for (std::size_t first = 0; first < tables.size(); first += 4 * grid.texelCount()) {
        joiner.join(tables.subspan(first, 4 * grid.texelCount()));
    }
}

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
