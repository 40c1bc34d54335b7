// What a ray needs to know about a grid's cells to skip them, or to step through them safely.
#pragma once

#include <sphermite/grid/grid.hpp>

#include <bit>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite {

/// For a grid in 2D, taken as the top of a solid block.
class HeightBounds {
public:
    /// 0 threads means all cores. Throws std::invalid_argument for uneven spacing.
    template <class AnyGrid>
        requires(std::tuple_size_v<std::decay_t<decltype(std::declval<AnyGrid>().axes())>> == 2)
    explicit HeightBounds(const AnyGrid& grid, unsigned threads = 0)
        : HeightBounds(detail::plainNumbers(grid), threads) {}

    SPHERMITE_HEAVY explicit HeightBounds(const detail::GridNumbers& grid, unsigned threads = 0);

    /// The block's floor, a little below the lowest ground, and a height above all ground.
    double bottom() const noexcept { return bottom_; }
    double top() const noexcept { return top_; }

    /// The mips of an RG32F texture, whose sides are powers of two. A texel holds the greatest height over
    /// its cells, and at level 0 also a bound on the second derivative per cell squared.
    const std::vector<std::vector<glm::vec2>>& levels() const noexcept { return levels_; }
    glm::ivec2 size(int level = 0) const noexcept { return glm::max(size_ >> level, 1); }
    const glm::vec2& at(const glm::ivec2& block, int level) const noexcept {
        return levels_[std::size_t(level)][indexOf(block, level)];
    }

private:
    std::size_t indexOf(const glm::ivec2& block, int level) const noexcept {
        return std::size_t(block.y) * std::size_t(size(level).x) + std::size_t(block.x);
    }

    glm::ivec2 size_;
    std::vector<std::vector<glm::vec2>> levels_;
    double bottom_ = 0;
    double top_ = 0;
};

/// For a grid in 3D, taken as a solid where it is negative. It need not be a true distance.
class DistanceBounds {
public:
    /// 0 threads means all cores. Throws std::invalid_argument for uneven spacing.
    template <class AnyGrid>
        requires(std::tuple_size_v<std::decay_t<decltype(std::declval<AnyGrid>().axes())>> == 3)
    explicit DistanceBounds(const AnyGrid& grid, unsigned threads = 0)
        : DistanceBounds(detail::plainNumbers(grid), threads) {}

    SPHERMITE_HEAVY explicit DistanceBounds(const detail::GridNumbers& grid, unsigned threads = 0);

    /// An R32F texture with a texel for each cell. A positive n says that all cells less than n steps away,
    /// along each axis, are empty. Otherwise its size bounds the second derivative per cell squared.
    std::span<const float> cells() const noexcept { return cells_; }
    const glm::ivec3& size() const noexcept { return size_; }
    float at(const glm::ivec3& cell) const noexcept { return cells_[indexOf(cell)]; }

private:
    std::size_t indexOf(const glm::ivec3& cell) const noexcept {
        return (std::size_t(cell.z) * std::size_t(size_.y) + std::size_t(cell.y)) * std::size_t(size_.x) +
               std::size_t(cell.x);
    }

    /// One of the two sweeps of a chessboard distance transform.
    SPHERMITE_HEAVY void spreadClearance(int way) noexcept;

    glm::ivec3 size_;
    std::vector<float> cells_;
};

} // namespace sphermite

#if defined(SPHERMITE_DEFINE_HEAVY)
#include <sphermite/grid/cell_net.hpp>

namespace sphermite {

SPHERMITE_HEAVY HeightBounds::HeightBounds(const detail::GridNumbers& grid, unsigned threads)
    : size_(std::bit_ceil(unsigned(grid.axes[0].cells())), std::bit_ceil(unsigned(grid.axes[1].cells()))) {
    const glm::vec2 nothing(std::numeric_limits<float>::lowest(), 0);
    levels_.emplace_back(indexOf({0, size_.y}, 0), nothing);
    std::vector<double> lowest(std::size_t(grid.axes[1].cells()), std::numeric_limits<double>::max());
    const detail::CellNet<> prototype(grid);
    detail::parallelFor(lowest.size(), threads, [&](std::size_t y) {
        detail::CellNet<> net = prototype;
        for (int x = 0; x < grid.axes[0].cells(); ++x) {
            const glm::dvec2 range = net.load({x, int(y), 0});
            levels_[0][indexOf({x, y}, 0)] = {detail::roundedUp(range.y), detail::roundedUp(net.curvature())};
            lowest[y] = std::min(lowest[y], range.x);
        }
    });
    for (int level = 1; levels_.back().size() > 1; ++level) {
        std::vector<glm::vec2> coarse(indexOf({0, size(level).y}, level), nothing);
        for (int y = 0; y < size(level - 1).y; ++y) {
            for (int x = 0; x < size(level - 1).x; ++x) {
                float& ceiling = coarse[indexOf({x / 2, y / 2}, level)].x;
                ceiling = std::max(ceiling, at({x, y}, level - 1).x);
            }
        }
        levels_.push_back(std::move(coarse));
    }
    const double width =
        std::max(grid.axes[0].high() - grid.axes[0].low(), grid.axes[1].high() - grid.axes[1].low());
    bottom_ = *std::min_element(lowest.begin(), lowest.end()) - 0.01 * width;
    top_ = double(levels_.back()[0].x) + 1e-4 * width;
}

SPHERMITE_HEAVY DistanceBounds::DistanceBounds(const detail::GridNumbers& grid, unsigned threads)
    : size_(grid.axes[0].cells(), grid.axes[1].cells(), grid.axes[2].cells()),
      cells_(indexOf({0, 0, size_.z})) {
    const detail::CellNet<> prototype(grid);
    // Most cells are settled by their corners alone. Bit 0 is "surely positive", and bit 1 "surely
    // negative".
    std::vector<std::uint8_t> signs(grid.numbers.size() / grid.terms);
    for (std::size_t node = 0; node < signs.size(); ++node) {
        const double* terms = &grid.numbers[node * grid.terms];
        signs[node] = std::abs(terms[0]) <= prototype.reach(terms) ? 0 : terms[0] > 0 ? 1 : 2;
    }
    const auto beyondAll = float(size_.x + size_.y + size_.z);
    detail::parallelFor(std::size_t(size_.z), threads, [&](std::size_t z) {
        detail::CellNet<> net = prototype;
        for (int i = 0; i < size_.x * size_.y; ++i) {
            const detail::NodeIndex cell{i % size_.x, i / size_.x, int(z)};
            int sign = 3;
            for (int edge = 0; edge < 4; ++edge) {
                const std::size_t node =
                    grid.offsetOf({cell[0], cell[1] + edge % 2, cell[2] + edge / 2}) / grid.terms;
                sign &= signs[node] & signs[node + 1];
            }
            cells_[indexOf({cell[0], cell[1], cell[2]})] = sign == 2 ? 0
                                                           : sign == 1 || net.load(cell).x > 0
                                                               ? beyondAll
                                                               : -detail::roundedUp(net.curvature());
        }
    });
    spreadClearance(1);
    spreadClearance(-1);
}

SPHERMITE_HEAVY void DistanceBounds::spreadClearance(int way) noexcept {
    for (int row = 0; row < size_.y * size_.z; ++row) {
        const int turn = way > 0 ? row : size_.y * size_.z - 1 - row;
        const glm::ivec3 start(0, turn % size_.y, turn / size_.y);
        const std::span own(&cells_[indexOf(start)], std::size_t(size_.x));
        const auto lower = [&](std::size_t x, float neighbour) {
            own[x] = std::min(own[x], std::max(neighbour, 0.0F) + 1);
        };
        for (const glm::ivec3& step : {glm::ivec3(0, 1, 0), {0, -1, 1}, {0, 0, 1}, {0, 1, 1}}) {
            const float* earlier = &cells_[indexOf(glm::clamp(start - way * step, glm::ivec3(0), size_ - 1))];
            for (std::size_t x = 0; x < own.size(); ++x) {
                lower(x, std::min({earlier[x > 0 ? x - 1 : 0], earlier[x],
                                   earlier[std::min(x + 1, own.size() - 1)]}));
            }
        }
        for (std::size_t x = 1; x < own.size(); ++x) {
            way > 0 ? lower(x, own[x - 1]) : lower(own.size() - 1 - x, own[own.size() - x]);
        }
    }
}

} // namespace sphermite
#endif

#include <sphermite/detail/restore_macros.inc>
