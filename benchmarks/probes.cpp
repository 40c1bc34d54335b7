// Fitting and evaluating probes, beside Filament's cmgen where that is installed.
#include "read/text/probe_files.hpp"
#include "support/harness.hpp"
#include "support/random.hpp"
#include "support/scratch.hpp"

#include <sphermite/probe/fit.hpp>
#include <sphermite/probe/tools.hpp>

#include <stb_image_write.h>

namespace sphermite::bench {
namespace {

const std::filesystem::path sunset = "/usr/share/blender/datafiles/studiolights/world/sunset.exr";

/// Times a whole process on a Radiance copy of the image, which both programs read.
void timeProgram(benchmark::State& state, const std::string& command) {
    const testing::Scratch scratch;
    const toolkit::ImageFile image = toolkit::readImage(sunset);
    stbi_write_hdr((scratch / "env.hdr").c_str(), image.width, image.height, 3, image.pixels.data());
    const std::string line = "cd '" + (scratch / "").string() + "' && " + command + " >/dev/null 2>&1";
    if (std::system(line.c_str()) != 0) {
        state.SkipWithError("the program failed");
        return;
    }
    measureOnce(state, [&] { benchmark::DoNotOptimize(std::system(line.c_str())); });
}

void timeQueries(benchmark::State& state, bool batch) {
    static const Probe probe = ProbeFitter().fit(toolkit::readEnvironment({sunset}));
    const auto normals = testing::Random().directions<float>(4096),
               views = testing::Random(2).directions<float>(4096);
    const std::vector<float> alphas(normals.size(), 0.4F);
    std::vector<Reflection<float>> out(normals.size());
    while (state.KeepRunning()) {
        for (std::size_t i = batch ? probeReflectionBatch(probe, normals, views, alphas, out) : 0;
             i < out.size(); ++i) {
            out[i] = probeReflection(probe, normals[i], views[i], alphas[i]);
        }
        benchmark::DoNotOptimize(out.data());
        benchmark::ClobberMemory();
    }
    countItems(state, out.size());
}

} // namespace

void addProbes() {
    if (!std::filesystem::exists(sunset)) {
        return;
    }
    add(
        "probe/fit/file-to-file",
        [](auto& state) { timeProgram(state, "'" SPHERMITE_TOOL "' probe fit env.hdr -o probe.json"); },
        Clock::Once);
    add(
        "probe/fit/cmgen", [](auto& state) { timeProgram(state, "cmgen --ibl-ld=out -s 256 env.hdr"); },
        Clock::Once);
    addRatio("probe/fit/cmgen", "probe/fit/file-to-file");
    add(
        "probe/fit/1000-at-once",
        [](benchmark::State& state) {
            const std::vector<Environment> environments(1000, toolkit::readEnvironment({sunset}));
            measureOnce(state, [&] { benchmark::DoNotOptimize(ProbeFitter().fit(environments).size()); });
        },
        Clock::Once);
    add("probe/query/single", [](auto& state) { timeQueries(state, false); });
    add("probe/query/batch", [](auto& state) { timeQueries(state, true); });
}

} // namespace sphermite::bench
