#include "make/sh_sampler.hpp"

#include "make/spline_kind.hpp"

namespace sphermite::toolkit {
namespace {

/// Rough costs on one core, in nanoseconds. Only their ratios matter.
constexpr double termCost = 0.25, lookupCost = 150, texelCost = 18, meridianTermCost = 0.04, tableCost = 1e6;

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

    void sample(std::span<const glm::dvec3> directions, std::size_t channel,
                std::span<Sample<double>> out) const override {
        sampleBatch(evaluators_[channel], directions, out);
    }

private:
    std::vector<sh::Evaluator<double>> evaluators_;
};

} // namespace

std::unique_ptr<Sampler> directShSampler(std::span<const sh::Expansion> channels) {
    return std::make_unique<DirectSampler>(channels);
}

std::unique_ptr<Sampler> passingShSampler(std::span<const sh::Expansion> channels, std::size_t points,
                                          unsigned threads) {
    constexpr int degree = 15;
    const auto terms = double(channels.front().band().count());
    const auto isWorthIt = [&](double rows) {
        return tableCost + rows * (2 * rows * texelCost + terms * meridianTermCost) +
                   double(points) * lookupCost <
               double(points) * terms * termCost;
    };
    // No table has fewer rows than the SH have degrees.
    int rows = channels.front().band().degree() + 1;
    for (const sh::Expansion& channel : channels) {
        const int needed = isWorthIt(rows) ? detail::rowsForShare(channel, degree, 3e-10) : 0;
        if (needed == 0) {
            return nullptr;
        }
        rows = std::max(rows, needed);
    }
    if (!isWorthIt(rows) ||
        2.0 * rows * rows * sizeof(double) * double(channels.size()) > availableMemory() / 2) {
        return nullptr;
    }
    const Progress progress("preparing a table");
    try {
        return std::make_unique<SplineMap<degree, double>>(bake<LatLon, Spline<degree>, double>(
            channels, rows, {.threads = threads, .progress = [&](double share) { progress.report(share); }}));
    } catch (const std::bad_alloc&) {
        return nullptr;
    } catch (const std::invalid_argument&) {
        // Coefficients may be larger than a table allows.
        return nullptr;
    }
}

} // namespace sphermite::toolkit
