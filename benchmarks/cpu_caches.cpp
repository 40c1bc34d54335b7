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
    using Batch = xsimd::batch<float>;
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
struct CellPerLine {
    static constexpr std::string_view name = "cell-per-line";
    static constexpr int components = 16;
    static constexpr int gutter = 0;

    template <class Texels>
    struct AsBlocks {
        const Texels& cells;
        int side;

        template <int Width, int Height, class Real>
        SPHERMITE_INLINE auto block(const Real& layer, const Real& x, const Real& y) const noexcept {
            const auto c = cells.template block<1, 1>(layer, x, y)[0];
            return std::array{std::array{c[0], c[1], c[2], c[3], c[4], c[5], c[6], c[7]},
                              std::array{c[8], c[9], c[10], c[11], c[12], c[13], c[14], c[15]}};
        }
    };

    template <class Texels, class Real>
    SPHERMITE_INLINE static PlaneSample<Real> filter(const Texels& texels,
                                                     const PlanePoint<Real>& point) noexcept {
        return hermiteFilter(AsBlocks<Texels>{texels, texels.side}, point);
    }
};

template <class Stored>
void timeCellPerLine(benchmark::State& state, int resolution, std::size_t count) {
    const std::size_t size = Cube(resolution).shape<CellPerLine>().numberCount();
    const std::vector<Stored, xsimd::aligned_allocator<Stored, 64>> numbers(size, Stored(1.0F));
    timeBatch(state, MapView<Cube, CellPerLine, Stored>(Cube(resolution), numbers), count);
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
        addRatio(name("hermite"), name("loads-into-lanes"), "at most 1.5");
        addRatio(name("hermite"), name("bare-loads"), "at most 1.5");
    }
}

} // namespace sphermite::bench

SPHERMITE_END_INTRINSICS
