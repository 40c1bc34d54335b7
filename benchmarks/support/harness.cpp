#include "support/harness.hpp"

#include "experiments/report.hpp"
#include "scene/outputs.hpp"

#include <malloc.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <fstream>
#include <map>

namespace sphermite::bench {
namespace {

struct Ratio {
    std::string numerator, denominator, counter;
};

std::vector<Ratio> ratios;
std::vector<std::string> names;
bool runsLongOnes = false;

double megabytesAt(const std::string& key) {
    std::ifstream status("/proc/self/status");
    for (std::string line; std::getline(status, line);) {
        if (line.starts_with(key)) {
            return std::stod(line.substr(key.size())) * 1024e-6;
        }
    }
    return 0;
}

/// Keeps each benchmark's median over its repetitions, and prints them in the order of their registration.
class SummaryReporter : public benchmark::BenchmarkReporter {
public:
    bool ReportContext(const Context& context) override {
        PrintBasicContext(&GetErrorStream(), context);
        return true;
    }

    void ReportRuns(const std::vector<Run>& runs) override {
        for (const Run& run : runs) {
            if (run.run_type == Run::RT_Iteration && run.real_accumulated_time > 0) {
                auto& figures = figures_[run.run_name.function_name];
                const double items = run.counters.contains("items") ? run.counters.at("items").value : 1;
                figures[""].push_back(run.real_accumulated_time / double(run.iterations) / items);
                for (const auto& [name, counter] : run.counters) {
                    figures[name].push_back(counter.value);
                }
                std::fputc('.', stderr);
            }
        }
    }

    void Finalize() override {
        std::printf("\n\n%s\n\n| Benchmark | Time | |\n|---|--:|---|\n", describeDevice().c_str());
        for (const std::string& name : names) {
            if (figures_.contains(name)) {
                printResult(name);
            }
        }
        std::printf("\n| Ratio | Measured |\n|---|--:|\n");
        for (const Ratio& ratio : ratios) {
            if (figures_.contains(ratio.numerator) && figures_.contains(ratio.denominator)) {
                std::printf("| %s : %s %s | %.2f |\n", ratio.numerator.c_str(), ratio.denominator.c_str(),
                            ratio.counter.c_str(),
                            median(ratio.numerator, ratio.counter) /
                                median(ratio.denominator, ratio.counter));
            }
        }
    }

    /// The time of direct evaluation over that of the table, by degree.
    std::string plotCrossover() const {
        std::vector<experiments::Series> series;
        for (const auto& [label, prefix] : {std::pair<std::string, std::string>("one CPU core", "cpu/batch/"),
                                            {device().isSoftware() ? "lavapipe" : "GPU", "gpu/query/"}}) {
            series.push_back({label});
            for (const int degree : crossoverDegrees) {
                if (const std::string name = prefix + "exact/L=" + std::to_string(degree);
                    figures_.contains(name)) {
                    series.back().points.emplace_back(degree,
                                                      median(name, "") / median(prefix + "hermite", ""));
                }
            }
        }
        series.push_back(
            {"the table wins above this", {{crossoverDegrees.front(), 1}, {crossoverDegrees.back(), 1}}});
        return experiments::plotSvg({"degree of even SH", "time of direct evaluation / time of table", true},
                                    series);
    }

private:
    double median(const std::string& name, const std::string& counter) const {
        std::vector<double> values = figures_.at(name).at(counter);
        std::sort(values.begin(), values.end());
        return values[values.size() / 2];
    }

    void printResult(const std::string& name) const {
        const double seconds = median(name, "");
        const bool tiny = seconds < 1e-4;
        std::printf("| %s | %.2f %s |", name.c_str(), seconds * (tiny ? 1e9 : 1e3), tiny ? "ns" : "ms");
        for (const auto& entry : figures_.at(name)) {
            if (!entry.first.empty() && entry.first != "items") {
                std::printf(" %s=%.4g", entry.first.c_str(), median(name, entry.first));
            }
        }
        std::printf(" |\n");
    }

    std::map<std::string, std::map<std::string, std::vector<double>>> figures_;
};

} // namespace

void add(const std::string& name, const Body& body, Clock clock) {
    if (clock == Clock::Once && !runsLongOnes) {
        return;
    }
    names.push_back(name);
    auto* registered = benchmark::RegisterBenchmark(name.c_str(), body);
    if (clock == Clock::Once) {
        registered->UseManualTime()->Iterations(1)->Repetitions(1);
    } else {
        (clock == Clock::Manual ? registered->UseManualTime() : registered->UseRealTime())
            ->MinTime(0.05)
            ->Repetitions(7);
    }
}

void addRatio(const std::string& numerator, const std::string& denominator, const std::string& counter) {
    ratios.push_back({numerator, denominator, counter});
}

void countItems(benchmark::State& state, std::size_t perIteration) {
    state.counters["items"] = double(perIteration);
}

void measureOnce(benchmark::State& state, const std::function<void()>& work) {
    while (state.KeepRunning()) {
        // Linux resets the peak on this request.
        malloc_trim(0);
        std::ofstream("/proc/self/clear_refs") << "5";
        const double before = megabytesAt("VmRSS:");
        const auto start = std::chrono::steady_clock::now();
        work();
        state.SetIterationTime(
            std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
        state.counters["peak_MB"] = megabytesAt("VmHWM:") - before;
    }
}

std::filesystem::path dataFolder() {
    return SPHERMITE_DATA_DIR;
}

std::optional<std::filesystem::path> dataFile(benchmark::State& state, const std::string& name) {
    std::filesystem::path path = dataFolder() / name;
    if (std::filesystem::exists(path)) {
        return path;
    }
    std::fprintf(stderr, "\nskipped: %s is not in SPHERMITE_DATA_DIR\n", name.c_str());
    state.SkipWithError("no data");
    return std::nullopt;
}

const vulkan::Device& device() {
    // Never destroyed: drivers may have shut down before static destructors run.
    static const auto* const opened = new vulkan::Device();
    return *opened;
}

std::string describeDevice() {
    return "Device: " + device().name() +
           (device().isSoftware() ? ", a software device: these are not GPU timings"
                                  : ", timed by its own timestamps where it has them");
}

} // namespace sphermite::bench

int main(int argc, char** argv) {
    using namespace sphermite::bench;
    // Interleaving spreads any drift of the machine's speed over both sides of each ratio.
    std::string interleave = "--benchmark_enable_random_interleaving=true";
    std::vector<char*> arguments(argv, argv + argc);
    const auto takeFlag = [&](std::string_view flag) { return std::erase(arguments, flag) > 0; };
    const bool isFiltered = std::ranges::any_of(
        arguments, [](std::string_view argument) { return argument.starts_with("--benchmark_filter"); });
    const bool stopsAfterFilters = takeFlag("--filters");
    runsLongOnes = takeFlag("--long") || isFiltered;
    arguments.insert(arguments.begin() + 1, interleave.data());
    int count = int(arguments.size());
    benchmark::Initialize(&count, arguments.data());
    constexpr std::string_view plotFlag = "--crossover_plot=";
    std::string plot;
    if (const std::string_view last = arguments[std::size_t(count) - 1]; last.starts_with(plotFlag)) {
        plot = last.substr(plotFlag.size());
        --count;
    }
    if (benchmark::ReportUnrecognizedArguments(count, arguments.data())) {
        return 2;
    }
    try {
        if (!isFiltered) {
            printFilterTable();
        }
        if (stopsAfterFilters) {
            return 0;
        }
        addDeviceBakes();
        addGpuQueries();
        addGlyphFrames();
        addHighDegrees();
        addLegendreSums();
        addImpostors();
        addCpuQueries();
        addCpuCaches();
        addBakes();
        addProbes();
        addSplines();
        addGrids();
        SummaryReporter reporter;
        benchmark::RunSpecifiedBenchmarks(&reporter);
        if (!plot.empty()) {
            sphermite::toolkit::Outputs outputs;
            outputs.addText(plot, reporter.plotCrossover());
            outputs.commit();
        }
    } catch (const std::exception& error) {
        std::fprintf(stderr, "error: %s\n", error.what());
        return 1;
    }
    return 0;
}
