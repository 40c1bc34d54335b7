#include "make/sh_sampler.hpp"

#include "make/spline_sampler.hpp"
#include "read/memory.hpp"

#include <sphermite/bake/sh_table.hpp>
#include <sphermite/map/batch.hpp>

namespace sphermite::toolkit {
namespace {

/// Rough costs on one core, in nanoseconds. Only their ratios matter.
constexpr double termCost = 0.25, lookupCost = 100, texelCost = 6, meridianTermCost = 0.01, tableCost = 1e6;

class DirectSampler final : public Sampler {
public:
    explicit DirectSampler(std::span<const sh::Expansion> expansions)
        : evaluators_(expansions.begin(), expansions.end()) {
        channels = expansions.size();
        // Up to the degrees of glyphs, coefficients come as floats. Models beyond them are known to more
        // digits.
        digits = expansions.front().band().degree() > 16 ? std::numeric_limits<double>::digits10 : digits;
        // A task ends within a few hundredths of a second, so that Ctrl-C is heard.
        const double affordable = 2e7 / (termCost * double(channels * expansions.front().band().count()));
        batch = affordable > 16384 ? 512 : std::bit_floor(std::size_t(std::clamp(affordable, 16.0, 256.0)));
    }

    void lookUp(const AnyLookups& any, std::size_t channel) const override {
        serveOnly<glm::dvec3>(any, channel, [&](auto directions, auto out) {
            sampleBatch(evaluators_[channel], directions, out);
        });
    }

private:
    std::vector<sh::Evaluator<double>> evaluators_;
};

using PassingTable = detail::ShTable<detail::ExactBandSpline, double>;

class PassingSampler final : public SplineSampler<detail::ExactBandSpline, double> {
public:
    PassingSampler(std::span<const sh::Expansion> expansions, unsigned threads) {
        const Progress progress("preparing a table");
        const BakeOptions options{.threads = threads,
                                  .progress = [&](double share) { progress.report(share); }};
        for (const sh::Expansion& expansion : expansions) {
            addChannel(tables_.emplace_back(expansion, options).view());
        }
    }

private:
    std::vector<PassingTable> tables_;
};

} // namespace

std::unique_ptr<Sampler> directShSampler(std::span<const sh::Expansion> channels) {
    return std::make_unique<DirectSampler>(channels);
}

std::unique_ptr<Sampler> passingShSampler(std::span<const sh::Expansion> channels, std::size_t points,
                                          unsigned threads) {
    const auto terms = double(channels.front().band().count());
    const double rows = PassingTable::rowsFor(channels.front().band().degree());
    const double cost =
        tableCost + rows * (2 * rows * texelCost + terms * meridianTermCost) + double(points) * lookupCost;
    if (cost >= double(points) * terms * termCost ||
        2 * rows * rows * sizeof(double) * double(channels.size()) > availableMemory() / 2) {
        return nullptr;
    }
    try {
        return std::make_unique<PassingSampler>(channels, threads);
    } catch (const std::bad_alloc&) {
        return nullptr;
    }
}

} // namespace sphermite::toolkit
