// One value and gradient in a random direction, on one core.
#include "read/sh/sh_text.hpp"
#include "support/harness.hpp"
#include "support/queries.hpp"

#include <sphermite/sphermite.hpp>

namespace sphermite::bench {
namespace {

template <class Sampler>
void timeSingles(benchmark::State& state, const Sampler sampler) {
    timeQueries<float>(state, 16384, [&](auto directions, auto samples) {
        std::transform(directions.begin(), directions.end(), samples.begin(),
                       [&](const glm::vec3& direction) { return sampler.sample(direction); });
    });
}

/// `single` converts one element, and `batch` a span.
template <class In, class Out, class Single, class Batch>
void addConversion(const std::string& name, const std::vector<In>& inputs, Single single, Batch batch) {
    const auto time = [inputs](benchmark::State& state, const auto& convert) {
        std::vector<Out> out(inputs.size());
        while (state.KeepRunning()) {
            convert(std::span(inputs), std::span(out));
            benchmark::DoNotOptimize(out.data());
            benchmark::ClobberMemory();
        }
        countItems(state, inputs.size());
    };
    add("cpu/" + name + "/single", [=](auto& state) {
        time(state, [&](auto in, auto out) { std::transform(in.begin(), in.end(), out.begin(), single); });
    });
    add("cpu/" + name + "/batch", [=](auto& state) { time(state, batch); });
    addRatio("cpu/" + name + "/single", "cpu/" + name + "/batch");
}

void addQuantizers() {
    const auto directions = testing::Random().directions<float>(2048);
    const OctahedralCode code{16};
    const FibonacciSet set{65536};
    std::vector<std::uint32_t> codes(directions.size());
    quantizeBatch(code, directions, codes);
    addConversion<glm::vec3, std::uint32_t>(
        "octahedral-encode", directions, [=](const glm::vec3& d) { return octahedralQuantize(code, d); },
        [=](auto in, auto out) { quantizeBatch(code, in, out); });
    addConversion<glm::vec3, std::uint32_t>(
        "octahedral-encode-precise", directions,
        [=](const glm::vec3& d) { return octahedralQuantizePrecise(code, d); },
        [=](auto in, auto out) { quantizePreciseBatch(code, in, out); });
    addConversion<std::uint32_t, glm::vec3>(
        "octahedral-decode", codes, [=](std::uint32_t bits) { return octahedralDequantize(code, bits); },
        [=](auto in, auto out) { dequantizeBatch(code, in, out); });
    addConversion<glm::vec3, std::uint32_t>(
        "fibonacci-encode", directions, [=](const glm::vec3& d) { return fibonacciNearest(set, d); },
        [=](auto in, auto out) { quantizeBatch(set, in, out); });
    addConversion<std::uint32_t, glm::vec3>(
        "fibonacci-decode", codes, [=](std::uint32_t index) { return fibonacciPoint(set, index); },
        [=](auto in, auto out) { dequantizeBatch(set, in, out); });
}

void addEarth() {
    add("cpu/earth/table", [](benchmark::State& state) {
        if (const auto path = dataFile(state, "earth_degree300.txt")) {
            static const auto map =
                bake<Cube>(toolkit::readShText(*path, {sh::Convention::Geodesy}).channels.front(), 192);
            timeBatch<double>(state, map, 1 << 18);
        }
    });
    add("cpu/earth/direct", [](benchmark::State& state) {
        if (const auto path = dataFile(state, "earth_degree300.txt")) {
            static const sh::Evaluator<double> direct(
                toolkit::readShText(*path, {sh::Convention::Geodesy}).channels.front());
            timeBatch<double>(state, direct, 256);
        }
    });
    addRatio("cpu/earth/direct", "cpu/earth/table");
}

} // namespace

void addCpuQueries() {
    add("cpu/single/hermite", [](auto& state) {
        const auto map = noiseMap<Hermite>(16);
        timeSingles(state, map.view());
    });
    add("cpu/single/bicubic", [](auto& state) {
        const auto map = noiseMap<Bicubic>(16);
        timeSingles(state, map.view());
    });
    add("cpu/batch/hermite", [](auto& state) { timeBatch(state, noiseMap<Hermite>(16)); });
    add("cpu/batch/bicubic", [](auto& state) { timeBatch(state, noiseMap<Bicubic>(16)); });
    add("cpu/batch/bicubic-differences",
        [](auto& state) { timeBatch(state, noiseMap<Differences<Bicubic>>(16)); });
    add("cpu/batch/bilinear", [](auto& state) { timeBatch(state, noiseMap<Bilinear>(16)); });
    for (const int degree : crossoverDegrees) {
        add("cpu/batch/exact/L=" + std::to_string(degree), [=](auto& state) {
            timeBatch(state, sh::Evaluator<float>(testing::Random().expansion(degree, Symmetry::Even)));
        });
    }
    addRatio("cpu/single/hermite", "cpu/batch/hermite");
    addRatio("cpu/batch/bicubic", "cpu/batch/hermite");
    addRatio("cpu/batch/exact/L=8", "cpu/batch/hermite");

    addQuantizers();
    addEarth();
}

} // namespace sphermite::bench
