// The shaders' bakes of an SH of degree 8 at N=64, against the CPU's bake of the same callable.
#include "support/device_bake.hpp"
#include "support/harness.hpp"
#include "support/random.hpp"

#include <sphermite/bake/bake.hpp>

#include <thread>

namespace sphermite::bench {
namespace {

using testing::BakePass;

constexpr int bakedResolution = 64;

template <class Layout>
void addDeviceBake(const std::string& name, const std::vector<BakePass>& passes) {
    // Compiled once for all repetitions, and kept to the end with the device.
    add(
        "gpu/bake/" + name,
        [=, kept = std::make_shared<testing::DeviceBake*>()](benchmark::State& state) {
            const sh::Expansion f = testing::Random().expansion(8);
            if (*kept == nullptr) {
                *kept = new testing::DeviceBake(device(), f, bakedResolution);
                (*kept)->run({BakePass::Hermite});
                (*kept)->run(passes);
            }
            while (state.KeepRunning()) {
                state.SetIterationTime((*kept)->run(passes) / 1000);
            }
            if (passes.back() != BakePass::CoarserHermite) {
                state.counters["dB"] =
                    testing::psnr(Map<Layout>(Layout(bakedResolution), (*kept)->numbers(), {Encoding{}}),
                                  sh::Evaluator<double>(f), 5000);
            }
        },
        Clock::Manual);
}

template <class Layout>
void addBothWays(BakePass onePass, BakePass secondPass) {
    const std::string name(Layout::name);
    add("gpu/bake/" + name + "/on-the-cpu", [](benchmark::State& state) {
        const sh::Evaluator<double> truth(testing::Random().expansion(8));
        const auto function = [&](const glm::dvec3& d) { return truth.value(d); };
        std::optional<Map<Layout>> map;
        while (state.KeepRunning()) {
            map = bake<Layout>(function, bakedResolution, {.threads = std::thread::hardware_concurrency()});
        }
        state.counters["dB"] = testing::psnr(map.value(), truth, 5000);
    });
    addDeviceBake<Layout>(name + "/one-pass", {onePass});
    addDeviceBake<Layout>(name + "/two-passes", {BakePass::PaddedValues, secondPass});
    addRatio("gpu/bake/" + name + "/one-pass", "gpu/bake/" + name + "/on-the-cpu");
    addRatio("gpu/bake/" + name + "/two-passes", "gpu/bake/" + name + "/one-pass");
}

} // namespace

void addDeviceBakes() {
    addBothWays<Cube>(BakePass::Hermite, BakePass::HermiteFromValues);
    addBothWays<NativeCube>(BakePass::NativeCube, BakePass::NativeCubeFromValues);
    addDeviceBake<Cube>("cube/sh", {BakePass::Sh});
    addDeviceBake<Cube>("cube/mip", {BakePass::CoarserHermite});
    addRatio("gpu/bake/cube/sh", "gpu/bake/cube/one-pass");
    addRatio("gpu/bake/cube/mip", "gpu/bake/cube/one-pass");
}

} // namespace sphermite::bench
