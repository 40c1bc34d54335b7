// Why there are several ways to sum SH: each against the next more general one, where it is the library's
// choice.
#include "support/harness.hpp"
#include "support/random.hpp"

#include <sphermite/sphermite.hpp>

namespace sphermite::bench {
namespace {

using Directions = std::span<const glm::dvec3>;
using Samples = std::span<Sample<double>>;

/// `prepare(expansion)` returns what is timed: a function from 32 directions to their samples.
template <class Prepare>
void addSum(const std::string& way, int degree, const Prepare& prepare) {
    add("legendre/" + way + "/L=" + std::to_string(degree), [=](benchmark::State& state) {
        const sh::Expansion f = testing::Random().expansion(degree);
        const std::vector<glm::dvec3> directions = testing::Random().directions(32);
        std::vector<Sample<double>> samples(directions.size());
        const auto sum = prepare(f);
        while (state.KeepRunning()) {
            sum(directions, samples);
            benchmark::ClobberMemory();
        }
        countItems(state, directions.size());
    });
}

template <class One>
auto oneByOne(One one) {
    return
        [one](Directions directions, Samples out) { std::ranges::transform(directions, out.begin(), one); };
}

} // namespace

void addLegendreSums() {
    addSum("horner", 12, [](const sh::Expansion& f) {
        return oneByOne([numbers = shPolynomial<double>(f)](const glm::dvec3& d) {
            return sampleShPolynomial(numbers.data(), 12, false, d);
        });
    });
    addSum("recurrence", 12, [](const sh::Expansion& f) {
        return oneByOne([terms = sphermite::detail::recurrenceTerms<double>(f)](const glm::dvec3& d) {
            return sphermite::detail::sumShRows(12, false, d,
                                                sphermite::detail::RecurrenceRow<double>{terms.data()});
        });
    });
    addSum("recurrence", 32, [](const sh::Expansion& f) {
        return [evaluator = sh::Evaluator<double>(f)](Directions directions, Samples out) {
            sampleBatch(evaluator, directions, out);
        };
    });
    for (const int degree : {32, 1500}) {
        addSum("order-blocks", degree, [](const sh::Expansion& f) {
            return [blocks = sphermite::detail::OrderBlocks(f)](Directions directions, Samples out) {
                blocks.sample(directions.data(), out.data(), out.size());
            };
        });
        addSum("basis", degree, [](const sh::Expansion& f) {
            return oneByOne([&f, basis = sh::Basis<double>(f.band())](const glm::dvec3& d) {
                const Jet<double> jet = basis.evaluate(f.coefficients(), d);
                return Sample<double>{jet.value, jet.gradient};
            });
        });
    }
    addRatio("legendre/recurrence/L=12", "legendre/horner/L=12");
    addRatio("legendre/order-blocks/L=32", "legendre/recurrence/L=32");
    addRatio("legendre/basis/L=1500", "legendre/order-blocks/L=1500");
}

} // namespace sphermite::bench
