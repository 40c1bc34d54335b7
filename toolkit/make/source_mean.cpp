#include "make/source_mean.hpp"

#include "make/bake_input.hpp"

#include <numeric>

namespace sphermite::toolkit {
namespace {

const double rootOfSphere = std::sqrt(4 * std::numbers::pi);

void shift(Source& source, const std::vector<double>& means, double sign) {
    source.values = [=, values = source.values](auto directions, std::span<double> out) {
        values(directions, out);
        for (std::size_t i = 0; i < out.size(); ++i) {
            out[i] += sign * means[i % means.size()];
        }
    };
    source.jets = [=, jets = source.jets](auto directions, std::span<Jet<double>> out) {
        jets(directions, out);
        for (std::size_t i = 0; i < out.size(); ++i) {
            out[i].value += sign * means[i % means.size()];
        }
    };
}

Source withoutMeans(Source source, const std::vector<double>& means) {
    // Changing the coefficients, and not the values, keeps their fast way to a table.
    std::vector<sh::Expansion> expansions;
    for (const sh::Expansion* expansion : detail::expansionsOf(source)) {
        const double mean = means[expansions.size()];
        expansions.emplace_back (*expansion)(0, 0) -= mean * rootOfSphere;
    }
    shift(source, means, -1);
    return expansions.empty() ? source : makeSource(expansions);
}

} // namespace

bool Survey::hasLargeMean() const {
    return std::ranges::any_of(means, [&](double mean) { return std::abs(mean) > 4 * spread; });
}

Survey surveyOf(const Source& source) {
    Survey survey;
    for (const sh::Expansion* expansion : detail::expansionsOf(source)) {
        const auto rest = expansion->coefficients().subspan(1);
        survey.means.push_back(double(float((*expansion)(0, 0) / rootOfSphere)));
        survey.spread = std::max(
            survey.spread,
            6 * std::sqrt(std::inner_product(rest.begin(), rest.end(), rest.begin(), 0.0)) / rootOfSphere);
    }
    if (!survey.means.empty()) {
        return survey;
    }
    const std::vector<glm::dvec3> directions = detail::spiralDirections(4000);
    std::vector<double> values(directions.size() * source.channels);
    source.values(directions, values);
    for (std::size_t channel = 0; channel < source.channels; ++channel) {
        double sum = 0, low = HUGE_VAL, high = -HUGE_VAL;
        for (std::size_t i = channel; i < values.size(); i += source.channels) {
            sum += values[i];
            low = std::min(low, values[i]);
            high = std::max(high, values[i]);
        }
        survey.means.push_back(double(float(sum / double(directions.size()))));
        survey.spread = std::max(survey.spread, high - low);
    }
    return survey;
}

BakeResult bakeWithoutMeans(const Source& source, const std::vector<double>& means, BakeRequest request) {
    if (request.measure) {
        request.measure = [&means, measure = request.measure](Source map) {
            shift(map, means, 1);
            return measure(map);
        };
    }
    BakeResult result = bakeAnyMap(withoutMeans(source, means), request);
    for (std::size_t channel = 0; channel < result.file.encodings.size(); ++channel) {
        result.file.encodings[channel].offset += means[channel];
    }
    return result;
}

} // namespace sphermite::toolkit
