// Splines on latitude and longitude against the Hermite cube, for SH of high degree at a million scattered
// points.
#include "make/sh_sampler.hpp"
#include "make/spline_sampler.hpp"
#include "support/harness.hpp"
#include "support/random.hpp"

#include <sphermite/sphermite.hpp>

namespace sphermite::bench {
namespace {

/// Random SH with a falling spectrum, and the points to sample them at.
template <class Real>
struct Job {
    sh::Expansion function;
    std::vector<Vec3<Real>> points;
    std::vector<Sample<Real>> results;

    explicit Job(int degree) : function(sh::Band(degree)), points(1 << 20), results(points.size()) {
        testing::Random random;
        for (int l = 0; l <= degree; ++l) {
            for (int m = -l; m <= l; ++m) {
                function(l, m) = random.normal() / (1 + l);
            }
        }
        std::ranges::generate(points, [&] { return random.direction(); });
    }

    /// The errors of the first few results against the direct sum, in billionths of the function's root mean
    /// square.
    void countErrors(benchmark::State& state) const {
        const std::vector<glm::dvec3> few(points.begin(), points.begin() + 256);
        std::vector<Sample<double>> exact(few.size());
        sampleBatch(sh::Evaluator<double>(function), few, exact);
        double signal = 0, squares = 0, largest = 0;
        for (std::size_t i = 0; i < few.size(); ++i) {
            const double error = std::abs(double(results[i].value) - exact[i].value);
            signal += exact[i].value * exact[i].value;
            squares += error * error;
            largest = std::max(largest, error);
        }
        state.counters["rms_ppb"] = 1e9 * std::sqrt(squares / signal);
        state.counters["largest_ppb"] = 1e9 * largest / std::sqrt(signal / double(few.size()));
    }
};

/// From the coefficients to every value and gradient, on all cores.
void addWholeJobs(int degree) {
    const std::string name = "splines/" + std::to_string(degree) + "/";
    add(
        name + "passing-table",
        [=](benchmark::State& state) {
            Job<double> job(degree);
            measureOnce(state, [&] {
                const auto table =
                    toolkit::passingShSampler(std::span(&job.function, 1), job.points.size(), 0);
                toolkit::forEachBatch(
                    job.points.size(), table->batch, 0, [&](std::size_t first, std::size_t size) {
                        table->sample<glm::dvec3>(std::span(job.points).subspan(first, size), 0,
                                                  std::span(job.results).subspan(first, size));
                    });
            });
            job.countErrors(state);
        },
        Clock::Once);
    add(
        name + "b-spline",
        [=](benchmark::State& state) {
            Job<double> job(degree);
            measureOnce(state, [&] {
                const auto map = bake<LatLon, Spline<15>, double>(
                    job.function, sphermite::detail::rowsForShare(job.function, 15, 3e-10));
                toolkit::forEachBatch(job.points.size(), 1 << 18, 0,
                                      [&](std::size_t first, std::size_t size) {
                                          toolkit::inNeighbourOrder<glm::dvec3, Sample<double>>(
                                              std::span(job.points).subspan(first, size),
                                              std::span(job.results).subspan(first, size),
                                              [&](auto points, auto out) { sampleBatch(map, points, out); });
                                      });
            });
            job.countErrors(state);
        },
        Clock::Once);
    add(
        name + "cube",
        [=](benchmark::State& state) {
            Job<double> job(degree);
            measureOnce(state, [&] {
                const auto map = bake<Cube>(job.function, degree);
                toolkit::forEachBatch(job.points.size(), 512, 0, [&](std::size_t first, std::size_t size) {
                    sampleBatch(map, std::span(job.points).subspan(first, size),
                                std::span(job.results).subspan(first, size));
                });
            });
            job.countErrors(state);
        },
        Clock::Once);
    addRatio(name + "passing-table", name + "b-spline");
    addRatio(name + "passing-table", name + "cube");
}

/// The lookups alone, in floats and on one core.
template <class Layout>
void addKeptTable(const std::string& name, int resolution) {
    add(name, [resolution](benchmark::State& state) {
        static Job<float> job(1000);
        static const auto map = bake<Layout>(job.function, resolution);
        while (state.KeepRunning()) {
            sampleBatch(map, job.points, job.results);
        }
        countItems(state, job.points.size());
        job.countErrors(state);
        state.counters["table_MB"] = double(map.byteCount()) / 1e6;
    });
}

} // namespace

void addSplines() {
    for (const int degree : {300, 1000, 2190}) {
        addWholeJobs(degree);
    }
    addKeptTable<LatLon>("splines/kept/lat-lon", 1440);
    addKeptTable<Cube>("splines/kept/cube", 1000);
    for (const char* counter : {"", "rms_ppb", "table_MB"}) {
        addRatio("splines/kept/lat-lon", "splines/kept/cube", counter);
    }
}

} // namespace sphermite::bench
