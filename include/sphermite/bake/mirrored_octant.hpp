// A table of SH, rearranged for cube fits: only one octant, with its eight mirror images side by side. They
// share their weights, and fill a SIMD register. Read where they lay, they made the benchmarks
// high-degree/*/bake a third slower.
#pragma once

#include <sphermite/bake/sh_table.hpp>
#include <sphermite/detail/parallel.hpp>
#include <sphermite/layout/cube_chart.hpp>

#include <glm/common.hpp>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

template <class Filter>
class MirroredOctant {
public:
    MirroredOctant(const sh::Expansion& expansion, const BakeOptions& options) {
        const ShTable<Filter, float> table(expansion, options);
        const LatLonTable<Filter, float>& whole = table.view();
        grid_ = whole.grid;
        encoding_ = {whole.scale, whole.offset};
        const auto rows = std::size_t(grid_.rows);
        side_ = rows / 2 + taps;
        images_ = largeArray<Images>(side_ * side_);
        parallelFor(side_, options.threads, [&](std::size_t y) {
            // The texels of a gutter have mirror images too, so a table of n cells is mirrored about n +
            // degree - 1.
            const std::size_t end = rows + taps - 2;
            for (const std::size_t south : {0U, 1U}) {
                const float* row = whole.texels + (south == 1 ? end - y : y) * grid_.width(Filter::degree);
                for (std::size_t x = 0; x < side_; ++x) {
                    quadOf(row[x], row[end - x], row[rows + end - x], row[rows + x])
                        .store(&images_[y * side_ + x].values[4 * south]);
                }
            }
        });
    }

    void values(std::span<const glm::dvec3> directions, double* out) const noexcept {
        forEachPoint(
            directions.size(), simdLevel(), [&](std::size_t i) { return glm::abs(directions[i]); },
            [&](std::size_t i, const Images& images) SPHERMITE_INLINE_LAMBDA {
                const glm::dvec3& d = directions[i];
                out[i] = decoded(images, (d.x < 0 ? 1U : 0U) + (d.y < 0 ? 2U : 0U) + (d.z < 0 ? 4U : 0U));
            });
    }

    /// As `FastValues::readMirrored`.
    void readMirrored(std::span<const double> us, double v, double* out,
                      SimdLevel level = simdLevel()) const noexcept {
        for (std::size_t axis = 0; axis < 3; ++axis) {
            forEachPoint(
                us.size(), level, [&](std::size_t i) { return cubeDirection(int(axis), us[i], v); },
                [=, this](std::size_t i, const Images& images) SPHERMITE_INLINE_LAMBDA {
                    SPHERMITE_UNROLL
                    for (std::size_t signs = 0; signs < 4; ++signs) {
                        // u and v follow the face's axis in turn, and the opposite face negates everything.
                        const std::size_t image = (signs * 9 << (axis + 1)) >> 3 & 7;
                        out[24 * i + 4 * axis + signs] = decoded(images, image);
                        out[24 * i + 4 * axis + signs + 12] = decoded(images, 7 - image);
                    }
                });
        }
    }

private:
    static constexpr std::size_t taps = Filter::degree + 1;

    /// Bits 0, 1 and 2 of the index negate x, y and z.
    struct alignas(32) Images {
        std::array<float, 8> values;
    };

    SPHERMITE_INLINE double decoded(const Images& images, std::size_t image) const noexcept {
        return encoding_.offset + encoding_.scale * double(images.values[image]);
    }

    /// Calls `take(i, images)` for each `pointAt(i)`, which has no negative component.
    template <class PointAt, class Take>
    void forEachPoint(std::size_t count, SimdLevel level, const PointAt& pointAt,
                      const Take& take) const noexcept {
        LatLonBlock block;
        std::array<glm::dvec3, LatLonBlock::capacity> points;
        for (std::size_t first = 0; first < count; first += block.size) {
            block.size = std::min(points.size(), count - first);
            for (std::size_t i = 0; i < block.size; ++i) {
                points[i] = pointAt(first + i);
            }
            locateBlock<false>(grid_, points.data(), block, level);
            runWidest<32>(
                [&](auto bytes) SPHERMITE_INLINE_LAMBDA {
                    // All weights first, so that no blend waits for its own.
                    std::array<Stencil, LatLonBlock::capacity> stencils;
                    for (std::size_t i = 0; i < block.size; ++i) {
                        stencils[i].corner =
                            &images_[weigh<bytes>(block.positions.row[i], stencils[i].down) * side_ +
                                     weigh<bytes>(block.positions.column[i], stencils[i].across)];
                    }
                    for (std::size_t i = 0; i < block.size; ++i) {
                        take(first + i, blend<Wide<float, bytes>>(stencils[i]));
                    }
                },
                level);
        }
    }

    struct Stencil {
        const Images* corner;
        std::array<float, taps> down, across;
    };

    /// Returns the cell.
    template <std::size_t Bytes>
    SPHERMITE_INLINE std::size_t weigh(double place, std::array<float, taps>& weights) const noexcept {
        // The integer bound holds even where -ffast-math drops the NaN handling.
        const auto cell =
            std::min(std::uint32_t(std::int64_t(Lanes<double>::max(place, 0))), std::uint32_t(side_ - taps));
        SplineLanes<Filter, float, Bytes>::weigh(0, float(place - cell), weights);
        return cell;
    }

    template <class Vector>
    SPHERMITE_INLINE Images blend(const Stencil& stencil) const noexcept {
        Images images;
        for (std::size_t lane = 0; lane < 8; lane += Vector::size) {
            Vector total = 0.0F;
            SPHERMITE_UNROLL
            for (std::size_t row = 0; row < taps; ++row) {
                Vector sum = 0.0F;
                SPHERMITE_UNROLL
                for (std::size_t tap = 0; tap < taps; ++tap) {
                    sum +=
                        stencil.across[tap] * Vector::load(&stencil.corner[row * side_ + tap].values[lane]);
                }
                total += stencil.down[row] * sum;
            }
            total.store(&images.values[lane]);
        }
        return images;
    }

    LatLonGrid grid_{};
    Encoding encoding_;
    std::size_t side_ = 0;
    decltype(largeArray<Images>(0)) images_;
};

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
