// Benchmarks that end in a table of ratios, each between two results of the same run.
#pragma once

#include <benchmark/benchmark.h>

#include <sphermite/vulkan/device.hpp>

#include <array>
#include <filesystem>
#include <functional>
#include <optional>

namespace sphermite::bench {

using Body = std::function<void(benchmark::State&)>;

enum class Clock {
    Wall,
    Manual, ///< The body calls SetIterationTime.
    Once    ///< Manual, and so long that it runs once, and only with --long or a filter.
};

void add(const std::string& name, const Body& body, Clock clock = Clock::Wall);

/// Prints the time of `numerator` over that of `denominator`, or with `counter` set, the ratio of that
/// counter.
void addRatio(const std::string& numerator, const std::string& denominator, const std::string& counter = "");

/// Has the table give time per item.
void countItems(benchmark::State& state, std::size_t perIteration);

/// Runs `work` as one manual iteration, and records the process's peak memory during it as "peak_MB".
void measureOnce(benchmark::State& state, const std::function<void()>& work);

/// Of the real data, which need not be there.
std::filesystem::path dataFolder();

/// Skips the benchmark if the file is not there.
std::optional<std::filesystem::path> dataFile(benchmark::State& state, const std::string& name);

const vulkan::Device& device();
std::string describeDevice();

void printFilterTable();

/// The SH degrees at which direct evaluation is timed.
inline constexpr std::array crossoverDegrees{2, 4, 6, 8, 10, 12, 14, 16, 20, 32};

void addCpuCaches();
void addCpuQueries();
void addBakes();
void addDeviceBakes();
void addGpuQueries();
void addGlyphFrames();
void addGrids();
void addHighDegrees();
void addLegendreSums();
void addImpostors();
void addProbes();
void addSplines();

} // namespace sphermite::bench
