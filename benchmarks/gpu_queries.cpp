// One value and gradient in a compute shader.
#include "support/harness.hpp"
#include "support/query_job.hpp"
#include "support/random.hpp"

#include <sphermite/sphermite.hpp>

namespace sphermite::bench {
namespace {

using vulkan::Method;

struct ScatteredQueries {
    QueryJob job;
    QueryJob::Work work = job.prepare(testing::Random().directions(QueryJob::invocations()));
};

void addQuery(const std::string& name, const QueryShader& shader, const std::function<MapFile()>& makeTable) {
    // Compiled once for all repetitions, and kept to the end with the device.
    add(
        "gpu/query/" + name,
        [=, kept = std::make_shared<const ScatteredQueries*>()](benchmark::State& state) {
            *kept = *kept != nullptr ? *kept : new ScatteredQueries{{makeTable(), shader}};
            // Google Benchmark repeats until the times that it is told add up, so it gets whole dispatches.
            const std::size_t lookups = QueryJob::lookupsEach * (*kept)->work.count;
            while (state.KeepRunning()) {
                state.SetIterationTime((*kept)->job.time((*kept)->work) * double(lookups));
            }
            countItems(state, lookups);
        },
        Clock::Manual);
}

template <class Layout, class Filter, class Stored = float>
MapFile table() {
    return toFile(bake<Layout, Filter, Stored>(testing::Random().expansion(8), 16));
}

} // namespace

void addGpuQueries() {
    addQuery("hermite", {Method::Hermite}, table<Cube, Hermite>);
    addQuery("bicubic-gather", {Method::BicubicGather}, table<PaddedCube, Bicubic>);
    addQuery("hermite-f16", {Method::Hermite}, table<Cube, Hermite, Half>);
    addQuery("native-cube", {.cubeMap = CubeMap::Native}, table<NativeCube, Taylor>);
    addQuery("native-cube-f16", {.cubeMap = CubeMap::Native}, table<NativeCube, Taylor, Half>);
    addQuery("bicubic-gather-f16", {Method::BicubicGather}, table<PaddedCube, Bicubic, Half>);
    addQuery("bicubic-analytic-f16", {Method::Bicubic}, table<PaddedCube, Bicubic, Half>);
    addQuery("hermite-buffer", {Method::Hermite, false, true}, table<Cube, Hermite>);
    addQuery("bicubic-analytic-buffer", {Method::Bicubic, false, true}, table<PaddedCube, Bicubic>);
    // The polynomial form, which is the fast one, ends at degree 16.
    for (const int degree : std::span(crossoverDegrees).first(8)) {
        addQuery("exact/L=" + std::to_string(degree), {.method = Method::Exact, .degree = degree}, [=] {
            return testing::asRow(shPolynomial(testing::Random().expansion(degree, Symmetry::Even)));
        });
    }
    addRatio("gpu/query/native-cube", "gpu/query/hermite");
    addRatio("gpu/query/native-cube-f16", "gpu/query/hermite-f16");
    addRatio("gpu/query/bicubic-gather", "gpu/query/hermite");
    addRatio("gpu/query/bicubic-gather-f16", "gpu/query/hermite-f16");
    addRatio("gpu/query/bicubic-analytic-f16", "gpu/query/hermite-f16");
    addRatio("gpu/query/bicubic-analytic-buffer", "gpu/query/hermite-buffer");
    addRatio("gpu/query/exact/L=8", "gpu/query/hermite");
}

} // namespace sphermite::bench
