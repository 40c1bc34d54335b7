// Time and peak memory of bakes, on all cores.
#include "files/sh_text.hpp"
#include "support/harness.hpp"
#include "support/random.hpp"

#include <sphermite/bake/sh_baker.hpp>

namespace sphermite::bench {

void addBakes() {
    for (const int resolution : {100, 1000}) {
        add(
            "bake/fit/N=" + std::to_string(resolution),
            [=](benchmark::State& state) {
                const sh::Expansion f = testing::Random().expansion(8);
                measureOnce(state, [&] { benchmark::DoNotOptimize(bake<Cube>(f, resolution).byteCount()); });
            },
            Clock::Once);
    }
    addRatio("bake/fit/N=1000", "bake/fit/N=100", "98 is linear");
    addRatio("bake/fit/N=1000", "bake/fit/N=100", "98 is linear", "peak_MB");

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
                        earth.emplace(cli::readShText(*path, sh::Convention::Geodesy).channels.front()), 192);
                });
                state.counters["dB"] = testing::psnr(map.value(), sh::Evaluator<double>(earth.value()), 5000);
            }
        },
        Clock::Once);
}

} // namespace sphermite::bench
