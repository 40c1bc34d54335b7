// Time and peak memory of bakes, on all cores.
#include "read/sh/sh_text.hpp"
#include "support/harness.hpp"
#include "support/random.hpp"

#include <sphermite/bake/sh_baker.hpp>

namespace sphermite::bench {

namespace {

/// The product of 64 glyphs of degree 8 with their bake matrix, on one core, at each level that it has.
void addProducts() {
    const auto name = [](int level) {
        return "bake/product/" + std::string(detail::nameOf(detail::SimdLevel(level)));
    };
    for (int level = 0; level <= int(detail::simdLevel()); ++level) {
        add(name(level), [=](benchmark::State& state) {
            constexpr std::size_t glyphs = 64, coefficients = 45, numbers = 972;
            const std::vector<float> left(glyphs * coefficients, 1), right(coefficients * numbers, 1);
            std::vector<float> out(glyphs * numbers);
            while (state.KeepRunning()) {
                detail::multiply(left, right, coefficients, out, detail::SimdLevel(level));
            }
            countItems(state, glyphs);
        });
        if (level > 0) {
            addRatio(name(0), name(level));
        }
    }
}

} // namespace

void addBakes() {
    addProducts();
    for (const int resolution : {100, 1000}) {
        add(
            "bake/fit/N=" + std::to_string(resolution),
            [=](benchmark::State& state) {
                const sh::Expansion f = testing::Random().expansion(8);
                measureOnce(state, [&] { benchmark::DoNotOptimize(bake<Cube>(f, resolution).byteCount()); });
            },
            Clock::Once);
    }
    addRatio("bake/fit/N=1000", "bake/fit/N=100");
    addRatio("bake/fit/N=1000", "bake/fit/N=100", "peak_MB");

    add(
        "bake/100000-glyphs/N=8",
        [](benchmark::State& state) {
            const sh::Band band(8, Symmetry::Even);
            const std::vector<float> field = testing::Random().field(band, 100000);
            measureOnce(state, [&] {
                benchmark::DoNotOptimize(ShBaker<Cube>(band, 8).bake<Half>(field).byteCount());
            });
        },
        Clock::Once);

    add(
        "bake/earth/N=192",
        [](benchmark::State& state) {
            if (const auto path = dataFile(state, "earth_degree300.txt")) {
                std::optional<sh::Expansion> earth;
                std::optional<Map<Cube>> map;
                measureOnce(state, [&] {
                    map = bake<Cube>(
                        earth.emplace(toolkit::readShText(*path, {sh::Convention::Geodesy}).channels.front()),
                        192);
                });
                state.counters["dB"] = testing::psnr(map.value(), sh::Evaluator<double>(earth.value()), 5000);
            }
        },
        Clock::Once);
}

} // namespace sphermite::bench
