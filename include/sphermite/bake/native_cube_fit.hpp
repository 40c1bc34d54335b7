// Least squares for one level of a native cube: first the gradients, and then the values to what they leave.
//
// The blend is a product of tents along x and y, so each face is solved along its rows and then its columns.
// Faces that meet have the same system along their edge, so the best shared texel is the mean of theirs.
#pragma once

#include <sphermite/bake/sampling.hpp>
#include <sphermite/detail/quadrature.hpp>
#include <sphermite/layout/native_cube.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

/// A table to fit, whose value and gradient are smooth within its cells.
struct SmoothCells {
    /// For a point on the cube.
    std::function<Sample<double>(const glm::dvec3&)> sample;
    /// The coordinates on a face at which its cells end.
    std::vector<double> borders;
};

SPHERMITE_LAZY std::vector<double> nodeCoordinates(const NativeLevel& level) {
    std::vector<double> coordinates(std::size_t(level.side));
    for (std::size_t node = 0; node < coordinates.size(); ++node) {
        coordinates[node] = (double(node) - level.middle()) / level.reach();
    }
    return coordinates;
}

/// The tents along one axis of a face, with their quadrature and their tridiagonal system.
SPHERMITE_LAZY_CLASS class TentAxis {
public:
    struct Point {
        double coordinate;
        /// Its weight times each of the two tents of its cell.
        std::array<double, 2> weights;
    };

    /// `softness` goes from 0, for least squares, to 1, for a plain mean under each tent.
    TentAxis(const NativeLevel& level, std::vector<double> borders, double softness)
        : cells_(std::size_t(std::max(level.side - 1, 1))), diagonal_(cells_.size() + 1),
          beside_(cells_.size()) {
        const std::vector<double> own = nodeCoordinates(level);
        borders.insert(borders.end(), own.begin(), own.end());
        borders.insert(borders.end(), {-1, -0.5, 0, 0.5, 1});
        std::sort(borders.begin(), borders.end());
        const std::vector<QuadraturePoint> rule = gaussLegendre(2);
        for (std::size_t i = 1; i < borders.size(); ++i) {
            const double half = (borders[i] - borders[i - 1]) / 2;
            for (std::size_t k = 0; k < rule.size() && half > 1e-9; ++k) {
                add(level, borders[i] - half + half * rule[k].position, half * rule[k].weight, softness);
            }
        }
        diagonal_.resize(own.size());
        pull_.resize(own.size());
        pull_[0] = 1;
        if (own.size() > 2) {
            pull_[1] = -beside_[0];
            solve(pull_.data(), 1, pivots(1, own.size() - 1), 1);
        }
        pivots_ = pivots(0, own.size());
    }

    const std::vector<std::vector<Point>>& cells() const noexcept { return cells_; }

    /// How far each node follows when the first is moved by 1, and the last is held.
    const std::vector<double>& pull() const noexcept { return pull_; }

    /// From integrals to texels, in place. Each node has `width` numbers.
    void solve(double* numbers, std::size_t width) const noexcept { solve(numbers, width, pivots_, 0); }

private:
    void add(const NativeLevel& level, double coordinate, double length, double softness) {
        // Evenly in angle, which keeps the mean of the coarsest levels near that over the sphere.
        const double weight = length / (1 + coordinate * coordinate);
        const double position =
            std::clamp(level.middle() + coordinate * level.reach(), 0.0, level.side - 1.0);
        const std::size_t cell = std::min(std::size_t(position), cells_.size() - 1);
        const double t = position - double(cell), overlap = (1 - softness) * weight * t * (1 - t);
        cells_[cell].push_back({coordinate, {weight * (1 - t), weight * t}});
        diagonal_[cell] += weight * (1 - t) - overlap;
        diagonal_[cell + 1] += weight * t - overlap;
        beside_[cell] += overlap;
    }

    /// The inverse pivots of Gauss's elimination, for the nodes from `first` to before `end`.
    std::vector<double> pivots(std::size_t first, std::size_t end) const {
        std::vector<double> inverses(end);
        for (std::size_t i = first; i < end; ++i) {
            inverses[i] =
                1 / (diagonal_[i] - (i > first ? beside_[i - 1] * beside_[i - 1] * inverses[i - 1] : 0));
        }
        return inverses;
    }

    void solve(double* numbers, std::size_t width, const std::vector<double>& inverses,
               std::size_t first) const noexcept {
        for (std::size_t i = first; i < inverses.size(); ++i) {
            for (std::size_t k = i * width; k < (i + 1) * width; ++k) {
                numbers[k] =
                    inverses[i] * (numbers[k] - (i > first ? beside_[i - 1] * numbers[k - width] : 0));
            }
        }
        for (std::size_t i = inverses.size() - 1; i-- > first;) {
            for (std::size_t k = i * width; k < (i + 1) * width; ++k) {
                numbers[k] -= inverses[i] * beside_[i] * numbers[k + width];
            }
        }
    }

    std::vector<std::vector<Point>> cells_;
    std::vector<double> diagonal_, beside_, pivots_, pull_;
};

/// The mean of one number over all the texels at this one's place.
SPHERMITE_LAZY double meanAtPlace(const NativeLevel& level, const Vec3<int>& place, const double* numbers,
                                  std::size_t stride) {
    const auto along = [&](const Vec3<int>& axis) {
        return place.x * axis.x + place.y * axis.y + place.z * axis.z;
    };
    double sum = 0, count = 0;
    for (int face = 0; face < 6; ++face) {
        if (along(nativeFacePoint(face, 0, 0, 1)) == level.side - 1) {
            const int x = (along(nativeFacePoint(face, 1, 0, 0)) + level.side - 1) / 2;
            const int y = (along(nativeFacePoint(face, 0, 1, 0)) + level.side - 1) / 2;
            sum += numbers[level.index(face, x, y) * stride];
            ++count;
        }
    }
    return sum / count;
}

/// Makes one number of the outer texels equal to the last bit. The inner texels follow by `pull`.
SPHERMITE_LAZY void joinFaces(const NativeLevel& level, std::span<const double> pull, double* numbers,
                              std::size_t stride) {
    const int last = level.side - 1;
    // A line is a row or a column of a face, and `step` counts from one of its two ends.
    const auto forEachLineEnd = [&](const auto& visit) {
        std::size_t end = 0;
        for (int edge = 0; edge < 24; ++edge) {
            for (int line = 0; line <= last; ++line) {
                visit(end++, [=](int step) {
                    const int across = edge % 2 == 0 ? step : last - step;
                    return edge % 4 < 2 ? std::array{edge / 4, across, line}
                                        : std::array{edge / 4, line, across};
                });
            }
        }
    };
    const auto at = [&](const std::array<int, 3>& texel) -> double& {
        return numbers[level.index(texel[0], texel[1], texel[2]) * stride];
    };
    std::vector<double> shared(24 * std::size_t(level.side));
    forEachLineEnd([&](std::size_t end, const auto& texelAt) {
        const auto [face, x, y] = texelAt(0);
        shared[end] = meanAtPlace(level, level.place(face, x, y), numbers, stride);
    });
    // The pull shrinks nearly fourfold with each texel.
    const int reach = std::min(int(pull.size()), 32);
    forEachLineEnd([&](std::size_t end, const auto& texelAt) {
        const double move = shared[end] - at(texelAt(0));
        for (int step = 0; step < reach; ++step) {
            at(texelAt(step)) += move * pull[std::size_t(step)];
        }
    });
    forEachLineEnd([&](std::size_t end, const auto& texelAt) { at(texelAt(0)) = shared[end]; });
}

/// The texels whose blend is nearest to `function`, which gives a `std::array` for a point on the cube. They
/// are added to `texels`, which must be zero.
template <class Function>
void fitBlend(const NativeLevel& level, const TentAxis<>& axis, const Function& function, unsigned threads,
              double* texels) {
    constexpr std::size_t count = std::tuple_size_v<decltype(function(glm::dvec3()))>;
    const auto side = std::size_t(level.side), cells = axis.cells().size(),
               ends = std::min<std::size_t>(side, 2);
    const auto addRowOfCells = [&](int face, std::size_t row) {
        std::vector<double> line(count * side);
        for (const auto& down : axis.cells()[row]) {
            std::fill(line.begin(), line.end(), 0.0);
            for (std::size_t cell = 0; cell < cells; ++cell) {
                for (const auto& across : axis.cells()[cell]) {
                    const auto numbers =
                        function(nativeFacePoint(face, across.coordinate, down.coordinate, 1.0));
                    for (std::size_t i = 0; i < ends * count; ++i) {
                        line[cell * count + i] += across.weights[i / count] * numbers[i % count];
                    }
                }
            }
            axis.solve(line.data(), count);
            for (std::size_t end = 0; end < ends; ++end) {
                double* out = texels + count * level.index(face, 0, int(row + end));
                for (std::size_t i = 0; i < line.size(); ++i) {
                    out[i] += down.weights[end] * line[i];
                }
            }
        }
    };
    // Neighbouring rows of cells share a row of texels, so even and odd rows take turns.
    for (const std::size_t parity : {0U, 1U}) {
        parallelFor(6 * ((cells + 1 - parity) / 2), threads,
                    [&](std::size_t task) { addRowOfCells(int(task % 6), task / 6 * 2 + parity); });
    }
    parallelFor(6, threads,
                [&](std::size_t face) { axis.solve(texels + count * face * side * side, count * side); });
    for (std::size_t k = 0; k < count; ++k) {
        joinFaces(level, axis.pull(), texels + k, count);
    }
}

/// (grad F, f) for a point on the cube.
inline std::array<double, 4> nativeTexel(const Sample<double>& sample, const glm::dvec3& point) noexcept {
    const glm::dvec3 slope = sample.gradient / glm::length(point);
    return {slope.x, slope.y, slope.z, sample.value};
}

/// Fills one channel's `texels`, which must be zero.
SPHERMITE_LAZY void fitNativeLevel(const NativeLevel& level, const SmoothCells& source, unsigned threads,
                                   double* texels) {
    // Least squares sharpens the shortest waves, which then shimmer where a pixel is as wide as a texel. Half
    // way to a plain mean, a mip level keeps as much of them as a box filter would, and aliases far less.
    const TentAxis<> axis(level, source.borders, level.side < level.finestSide ? 0.5 : 0);
    fitBlend(
        level, axis, [&](const glm::dvec3& point) { return nativeTexel(source.sample(point), point); },
        threads, texels);
    std::vector<double> values(level.texelCount()), ofTaylorTerm(values.size());
    for (std::size_t i = 0; i < values.size(); ++i) {
        values[i] = std::exchange(texels[4 * i + 3], 0);
    }
    fitBlend(
        level, axis, [&](const glm::dvec3& point) { return std::array{level.sample(texels, point).value}; },
        threads, ofTaylorTerm.data());
    for (std::size_t i = 0; i < values.size(); ++i) {
        texels[4 * i + 3] = values[i] - ofTaylorTerm[i];
    }
}

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
