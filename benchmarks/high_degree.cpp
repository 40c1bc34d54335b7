// SH of high degree at a million points, on all cores: our bake and lookups, against other libraries' own
// ways.
#include "support/harness.hpp"
#include "support/random.hpp"

#include <sphermite/detail/parallel.hpp>
#include <sphermite/sphermite.hpp>

#include <GeographicLib/SphericalHarmonic.hpp>
#include <healpix_map.h>
#include <libsharp/sharp.h>
#include <libsharp/sharp_almhelpers.h>
#include <libsharp/sharp_geomhelpers.h>

#include <bit>
#include <complex>

namespace sphermite::bench {
namespace {

constexpr std::size_t pointCount = 1 << 20;

/// Times `work(direction)` on all cores. With a `share`, it runs only one point in so many, and scales the
/// time.
void timePoints(benchmark::State& state, const std::function<double(const glm::dvec3&)>& work,
                std::size_t share = 1) {
    testing::Random random;
    std::vector<glm::dvec3> points(pointCount / share);
    std::ranges::generate(points, [&] { return random.direction(); });
    while (state.KeepRunning()) {
        constexpr std::size_t tasks = 64;
        const auto start = std::chrono::steady_clock::now();
        sphermite::detail::parallelFor(tasks, 0, [&](std::size_t task) {
            for (const glm::dvec3& point :
                 std::span(points).subspan(task * points.size() / tasks, points.size() / tasks)) {
                benchmark::DoNotOptimize(work(point));
            }
        });
        state.SetIterationTime(
            double(share) * std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
    }
}

/// The value and both slopes, on a Gauss grid of as many points. It cannot choose its points.
void synthesizeWithLibsharp(benchmark::State& state, int degree) {
    sharp_geom_info* grid = nullptr;
    sharp_alm_info* band = nullptr;
    sharp_make_gauss_geom_info(512, 2048, 0, 1, 2048, &grid);
    sharp_make_triangular_alm_info(degree, degree, 1, &band);
    std::vector<std::complex<double>> coefficients(std::size_t(sharp_alm_count(band)), 1);
    std::vector<double> maps(3 * pointCount);
    std::complex<double>* in = coefficients.data();
    std::array out{&maps[0], &maps[pointCount], &maps[2 * pointCount]};
    measureOnce(state, [&] {
        sharp_execute(SHARP_ALM2MAP, 0, &in, &out[0], grid, band, SHARP_DP, nullptr, nullptr);
        sharp_execute(SHARP_ALM2MAP_DERIV1, 1, &in, &out[1], grid, band, SHARP_DP, nullptr, nullptr);
    });
    sharp_destroy_alm_info(band);
    sharp_destroy_geom_info(grid);
}

void addDegree(int degree, int cells) {
    const std::string name = "high-degree/" + std::to_string(degree) + "/";
    add(
        name + "bake",
        [=](benchmark::State& state) {
            const sh::Expansion f = testing::Random().expansion(degree);
            measureOnce(state, [&] { benchmark::DoNotOptimize(bake<Cube>(f, cells).byteCount()); });
        },
        Clock::Once);
    add(
        name + "lookups",
        [=](benchmark::State& state) {
            const auto map = bake<Cube>(testing::Random().expansion(degree), cells);
            timePoints(state, [&](const glm::dvec3& point) {
                const Sample<double> found = map.sample(point);
                return found.value + glm::dot(found.gradient, found.gradient);
            });
        },
        Clock::Once);
    add(
        name + "libsharp", [=](benchmark::State& state) { synthesizeWithLibsharp(state, degree); },
        Clock::Once);
    add(
        name + "healpix-value",
        [=](benchmark::State& state) {
            Healpix_Map<float> map(int(std::bit_ceil(unsigned(degree))), RING, SET_NSIDE);
            map.fill(1);
            timePoints(state, [&](const glm::dvec3& point) {
                return double(map.interpolated_value(pointing(vec3(point.x, point.y, point.z))));
            });
        },
        Clock::Once);
    add(
        name + "geographiclib",
        [=](benchmark::State& state) {
            const std::vector<double> coefficients(std::size_t((degree + 1) * (degree + 2) / 2), 1);
            const GeographicLib::SphericalHarmonic sum(coefficients, coefficients, degree, 1);
            timePoints(
                state,
                [&](const glm::dvec3& point) {
                    glm::dvec3 gradient;
                    return sum(point.x, point.y, point.z, gradient.x, gradient.y, gradient.z);
                },
                8192);
        },
        Clock::Once);
    addRatio(name + "bake", name + "libsharp");
    addRatio(name + "healpix-value", name + "lookups");
    addRatio(name + "geographiclib", name + "bake");
}

} // namespace

void addHighDegrees() {
    for (const int degree : {200, 300, 1000, 2000}) {
        addDegree(degree, degree);
    }
    addDegree(2190, 2048);
    addRatio("high-degree/2000/bake", "high-degree/200/bake");
    addRatio("high-degree/2000/bake", "high-degree/200/bake", "peak_MB");
}

} // namespace sphermite::bench
