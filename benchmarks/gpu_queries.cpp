// One value and gradient in a compute shader.
#include "queries_comp.hpp"
#include "support/harness.hpp"
#include "support/random.hpp"
#include "support/uploaded_table.hpp"

#include <sphermite/sphermite.hpp>
#include <sphermite/vulkan/method.hpp>

namespace sphermite::bench {
namespace {

using namespace vulkan::detail;
using vulkan::Method;

struct Variant {
    Method method;
    bool differences = false;
    bool fromBuffer = false;
    int degree = 8;
};

class QueryJob {
public:
    QueryJob(const MapFile& file, const Variant& variant)
        : table_(context_, file),
          program_(context_, spirv::queries_comp,
                   {int(variant.fromBuffer), file.shape.layers, int(variant.method), int(variant.differences),
                    file.resolution, file.shape.width, variant.degree,
                    variant.method == Method::Exact ? file.shape.width : 1},
                   3, 1) {
        run();
    }

    std::size_t queryCount() const { return invocations_ * std::size_t(queries_); }

    /// Milliseconds.
    double run() const {
        return context_.submit([&](VkCommandBuffer commands) {
            program_.dispatch(commands, set_, bytesOf(queries_), std::uint32_t(invocations_ / 64));
        });
    }

private:
    Buffer randomStarts() const {
        std::vector<glm::vec4> starts;
        for (const glm::dvec3& direction : testing::Random().directions(invocations_)) {
            starts.emplace_back(direction, 0);
        }
        return Buffer::upload(context_, std::as_bytes(std::span(starts)), VK_BUFFER_USAGE_STORAGE_BUFFER_BIT);
    }

    const Context& context_ = *Context::of(device());
    std::size_t invocations_ = device().isSoftware() ? 1 << 14 : 1 << 20;
    std::int32_t queries_ = 128;
    testing::UploadedTable table_;
    Buffer starts_ = randomStarts();
    Buffer sums_{context_, invocations_ * sizeof(glm::vec4), VK_BUFFER_USAGE_STORAGE_BUFFER_BIT,
                 Memory::Device};
    ComputeProgram program_;
    DescriptorSet set_ = program_.makeSet({table_.buffer, starts_, sums_, {table_.texture, table_.sampler}});
};

void addQuery(const std::string& name, const Variant& variant, const std::function<MapFile()>& makeTable) {
    // Compiled once for all repetitions, and kept to the end with the device.
    add(
        "gpu/query/" + name,
        [=, job = std::make_shared<const QueryJob*>()](benchmark::State& state) {
            *job = *job != nullptr ? *job : new QueryJob(makeTable(), variant);
            while (state.KeepRunning()) {
                state.SetIterationTime((*job)->run() / 1000);
            }
            countItems(state, (*job)->queryCount());
        },
        Clock::Manual);
}

template <class Layout, class Filter, class Stored = float>
MapFile table() {
    return toMapFile(bake<Layout, Filter, Stored>(testing::Random().expansion(8), 16));
}

} // namespace

void addGpuQueries() {
    addQuery("hermite", {Method::Hermite}, table<Cube, Hermite>);
    addQuery("bicubic-analytic", {Method::Bicubic}, table<PaddedCube, Bicubic>);
    addQuery("bicubic-differences", {Method::Bicubic, true}, table<PaddedCube, Bicubic>);
    addQuery("fast-bicubic-analytic", {Method::FastBicubic}, table<PaddedCube, FastBicubic>);
    addQuery("bilinear-differences", {Method::Bilinear, true}, table<PaddedCube, Bilinear>);
    addQuery("hermite-f16", {Method::Hermite}, table<Cube, Hermite, Half>);
    addQuery("bicubic-analytic-f16", {Method::Bicubic}, table<PaddedCube, Bicubic, Half>);
    addQuery("hermite-buffer", {Method::Hermite, false, true}, table<Cube, Hermite>);
    addQuery("bicubic-analytic-buffer", {Method::Bicubic, false, true}, table<PaddedCube, Bicubic>);
    // The polynomial form, which is the fast one, ends at degree 16.
    for (const int degree : std::span(crossoverDegrees).first(8)) {
        addQuery("exact/L=" + std::to_string(degree), {.method = Method::Exact, .degree = degree}, [=] {
            return testing::asRow(shPolynomial(testing::Random().expansion(degree, Symmetry::Even)));
        });
    }
    addRatio("gpu/query/bicubic-analytic", "gpu/query/hermite", "at least 2.5");
    addRatio("gpu/query/bicubic-differences", "gpu/query/hermite", "at least 2.5");
    addRatio("gpu/query/bicubic-analytic-f16", "gpu/query/hermite-f16");
    addRatio("gpu/query/bicubic-analytic-buffer", "gpu/query/hermite-buffer");
    addRatio("gpu/query/exact/L=8", "gpu/query/hermite");
}

} // namespace sphermite::bench
