// Timing lookups in random directions.
#pragma once

#include "support/harness.hpp"
#include "support/random.hpp"

#include <sphermite/layout/cube.hpp>
#include <sphermite/map/batch.hpp>
#include <sphermite/map/map.hpp>

namespace sphermite::bench {

/// With few directions a large table would stay in cache.
template <class Real, class Query>
void timeQueries(benchmark::State& state, std::size_t count, const Query& query) {
    // A load may read one direction ahead.
    const auto directions = testing::Random().directions<Real>(count + 1);
    constexpr std::size_t run = 1024;
    std::vector<Sample<Real>> samples(std::min(run, count));
    while (state.KeepRunning()) {
        for (std::size_t first = 0; first < count; first += samples.size()) {
            query(std::span(directions).subspan(first, samples.size()), std::span(samples));
            benchmark::DoNotOptimize(samples.data());
            benchmark::ClobberMemory();
        }
    }
    countItems(state, count);
}

template <class Real = float, class Sampler>
void timeBatch(benchmark::State& state, const Sampler& sampler, std::size_t count = 16384) {
    timeQueries<Real>(state, count,
                      [&](auto directions, auto samples) { sampleBatch(sampler, directions, samples); });
}

/// Speed does not depend on what a table holds, and noise is quicker to make than a bake.
template <class Filter, class Stored = float>
Map<Cube, Filter, Stored> noiseMap(int resolution) {
    std::vector<Stored> numbers(Cube(resolution).shape<Filter>().numberCount());
    std::generate(numbers.begin(), numbers.end(),
                  [random = std::minstd_rand()]() mutable { return Stored(float(random() % 1024 + 1)); });
    return {Cube(resolution), std::move(numbers)};
}

} // namespace sphermite::bench
