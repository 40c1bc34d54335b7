// Batches of Hermite lookups beside their loads alone, for tables in L1, in L2 and in neither.
#include "support/queries.hpp"

SPHERMITE_BEGIN_INTRINSICS

namespace sphermite::bench {
namespace {

/// The floor for a method in SIMD lanes: it finds the cell, moves its texels into lanes, and only adds them
/// up.
struct LoadsOnly : Hermite {
    template <class Texels, class Real>
    SPHERMITE_INLINE static PlaneSample<Real> filter(const Texels& texels,
                                                     const PlanePoint<Real>& point) noexcept {
        using L = detail::Lanes<Real>;
        const auto [a, b] =
            texels.template block<2, 2>(point.layer, L::floorWithin(point.x, 0, texels.side - 2),
                                        L::floorWithin(point.y, 0, texels.side - 2));
        const Real sum = (((a[0] + a[1]) + (a[2] + a[3])) + ((a[4] + a[5]) + (a[6] + a[7]))) +
                         (((b[0] + b[1]) + (b[2] + b[3])) + ((b[4] + b[5]) + (b[6] + b[7])));
        return {sum, sum, sum};
    }
};

/// The floor for any method: it finds the cells in SIMD, and then adds each cell's four texels as they lie in
/// memory.
SPHERMITE_FLATTEN void sumTexels(const MapView<Cube>& view, std::span<const glm::vec3> directions,
                                 std::span<Sample<float>> out) {
    using Batch = detail::WideFor<float, xsimd::default_arch>;
    using Texel = float __attribute__((vector_size(16), aligned(4), may_alias));
    using Pair = float __attribute__((vector_size(32), aligned(4), may_alias));
    const detail::CubePasses passes(view);
    const float* numbers = view.numbers().data();
    const int row = 4 * view.shape().width;
    std::array<decltype(passes)::Plan<Batch>, 8> plans;
    for (std::size_t first = 0; first < out.size(); first += plans.size() * Batch::size) {
        for (std::size_t i = 0; i < plans.size(); ++i) {
            passes.start(detail::Lanes<Batch>::load(&directions[first + i * Batch::size]), plans[i]);
        }
        for (std::size_t i = 0; i < plans.size(); ++i) {
            SPHERMITE_UNROLL
            for (std::size_t lane = 0; lane < Batch::size; ++lane) {
                const float* cell = numbers + plans[i].offsets[lane];
                const Pair sum =
                    *reinterpret_cast<const Pair*>(cell) + *reinterpret_cast<const Pair*>(cell + row);
                *reinterpret_cast<Texel*>(&out[first + i * Batch::size + lane]) =
                    __builtin_shufflevector(sum, sum, 0, 1, 2, 3) +
                    __builtin_shufflevector(sum, sum, 4, 5, 6, 7);
            }
        }
    }
}

/// Each cell holds copies of its four texels, which fill one cache line in f32.
template <class Stored>
struct CellPerLine {
    using Batch = detail::WideFor<float, xsimd::default_arch>;
    using L = detail::Lanes<Batch>;

    struct Plan {
        CubePoint<Batch> point;
        L::Offsets offsets;
    };

    struct Cell {
        const Stored* numbers;
        int side;
        const L::Offsets& offsets;

        template <int Width, int Height>
        SPHERMITE_INLINE auto block(const Batch& /*layer*/, const Batch& /*x*/,
                                    const Batch& /*y*/) const noexcept {
            return std::array{L::loadRow<8>(numbers, offsets), L::loadRow<8>(numbers + 8, offsets)};
        }
    };

    SPHERMITE_FLATTEN static void sample(const Stored* numbers, const CubeGrid grid,
                                         std::span<const glm::vec3> directions,
                                         std::span<Sample<float>> out) {
        const TexelReader<Stored, 16> cells{numbers, grid.side, grid.faces};
        const bool prefetches = grid.texelCount() * 16 * sizeof(Stored) > 4 << 20;
        detail::runPasses<Batch, Plan, 8>(
            directions.data(), out.data(), out.size(),
            [&](const Vec3<Batch>& direction, Plan& plan) SPHERMITE_INLINE_LAMBDA {
                plan.point = cubeChart(direction);
                const auto [layer, x, y] = cubePosition(grid, plan.point);
                plan.offsets = cells.template find<1, 1>(layer, L::floorWithin(x, 0, grid.side - 2),
                                                         L::floorWithin(y, 0, grid.side - 2));
                for (std::size_t lane = 0; prefetches && lane < Batch::size; ++lane) {
                    SPHERMITE_PREFETCH(numbers + plan.offsets[lane]);
                }
            },
            [&](const Plan& plan) SPHERMITE_INLINE_LAMBDA {
                return decodeSample({2, 1}, cubeSample(grid, plan.point,
                                                       hermiteFilter(Cell{numbers, grid.side, plan.offsets},
                                                                     cubePosition(grid, plan.point))));
            });
    }
};

template <class Stored>
void timeCellPerLine(benchmark::State& state, int resolution, std::size_t count) {
    const CubeGrid grid = Cube(resolution).grid<Hermite>();
    const std::vector<Stored, xsimd::aligned_allocator<Stored, 64>> numbers(16 * grid.texelCount(),
                                                                            Stored(1.0F));
    timeQueries<float>(state, count, [&](auto directions, auto samples) {
        CellPerLine<Stored>::sample(numbers.data(), grid, directions, samples);
    });
}

} // namespace

void addCpuCaches() {
    for (const int resolution : {8, 64, 256, 1024}) {
        const std::size_t count = resolution > 64 ? 1 << 21 : 1 << 16;
        const auto name = [&](const std::string& kind) {
            return "cpu/cache/N=" + std::to_string(resolution) + "/" + kind;
        };
        add(name("hermite"), [=](auto& state) { timeBatch(state, noiseMap<Hermite>(resolution), count); });
        add(name("hermite-f16"),
            [=](auto& state) { timeBatch(state, noiseMap<Hermite, Half>(resolution), count); });
        add(name("cell-per-line"), [=](auto& state) { timeCellPerLine<float>(state, resolution, count); });
        add(name("cell-per-half-line-f16"),
            [=](auto& state) { timeCellPerLine<Half>(state, resolution, count); });
        add(name("loads-into-lanes"), [=](auto& state) {
            const auto map = noiseMap<LoadsOnly>(resolution);
            timeQueries<float>(state, count, [&](auto directions, auto samples) {
                sampleBatch(map, directions, std::span(&samples[0].value, samples.size()));
            });
        });
        add(name("bare-loads"), [=](auto& state) {
            const auto map = noiseMap<Hermite>(resolution);
            timeQueries<float>(state, count, [&](auto directions, auto samples) {
                sumTexels(map.view(), directions, samples);
            });
        });
        addRatio(name("hermite"), name("loads-into-lanes"));
        addRatio(name("hermite"), name("bare-loads"));
    }
}

} // namespace sphermite::bench

SPHERMITE_END_INTRINSICS
