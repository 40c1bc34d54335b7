#include "support/catch.hpp"
#include "support/extremes.hpp"
#include "support/random.hpp"

#include <sphermite/bake/sh_table.hpp>
#include <sphermite/sh/legendre_sweep.hpp>
#include <sphermite/sphermite.hpp>

using namespace sphermite;
using namespace sphermite::testing;

namespace {

/// The textbook recurrence. A long double holds the sine's powers, wherever the result is not negligible.
long double harmonic(int l, int m, long double polar, long double azimuth) {
    const int order = std::abs(m);
    long double value = std::sqrt((m == 0 ? 0.25L : 0.5L) / std::numbers::pi_v<long double>), lower = 0;
    for (int k = 1; k <= order; ++k) {
        value *= -std::sqrt((2 * k + 1.0L) / (2 * k)) * std::sin(polar);
    }
    const auto coupling = [&](long double n) { return std::sqrt((n * n - order * order) / (4 * n * n - 1)); };
    const long double z = std::cos(polar);
    for (int n = order; n < l; ++n) {
        lower = std::exchange(value, (z * value - (n > order ? coupling(n) * lower : 0)) / coupling(n + 1));
    }
    return value * (m < 0 ? std::sin(order * azimuth) : std::cos(order * azimuth));
}

glm::dvec3 toward(double polar, double azimuth) {
    return {std::sin(polar) * std::cos(azimuth), std::sin(polar) * std::sin(azimuth), std::cos(polar)};
}

} // namespace

TEST_CASE("single terms of degree 2190 agree with a long-double recurrence, near the poles too") {
    constexpr int degree = 2190;
    constexpr double azimuth = 0.7;
    const int m = GENERATE(0, -1, 2, 700, -1400, 2190);
    sh::Expansion f((sh::Band(degree)));
    f(degree, m) = 1;
    const sh::Evaluator<double> evaluator(f);
    for (const double polar : {0.0, 1e-4, 2e-3, 0.34, 0.72, 1.56, std::numbers::pi - 1e-3}) {
        CAPTURE(m, polar);
        const auto [value, gradient] = evaluator.sample(toward(polar, azimuth));
        CHECK(largestOf({std::abs(value - double(harmonic(degree, m, polar, azimuth)))}) < 1e-9);
        constexpr long double step = 1e-6L;
        const auto southward =
            double((harmonic(degree, m, polar + step, azimuth) - harmonic(degree, m, polar - step, azimuth)) /
                   (2 * step));
        CHECK(largestOf({std::abs(glm::dot(gradient, toward(polar + std::numbers::pi / 2, azimuth)) -
                                  southward)}) < 1e-5 * (degree + std::abs(southward)));
    }
    const glm::dvec3 direction = toward(0.72, azimuth);
    const auto expected = double(harmonic(degree, m, 0.72, azimuth));
    CHECK(std::abs(sampleSh(f.coefficients().data(), degree, false, direction).value - expected) < 1e-9);
    if (m == -1400) {
        const Jet<double> jet = sh::Basis<double>(f.band()).evaluate(f.coefficients(), direction);
        CHECK(std::abs(jet.value - expected) < 1e-9);
        CHECK(glm::distance(jet.gradient, evaluator.sample(direction).gradient) < 1e-6);
        std::array<double, 1> batch{};
        sampleBatch(evaluator, std::array{direction}, batch);
        CHECK(std::abs(batch[0] - expected) < 1e-9);
    }
}

namespace {

void checkSweep(detail::SimdLevel level) {
    constexpr int degree = 3000, m = 1100;
    std::vector<detail::RingPair> rings(37);
    for (std::size_t i = 0; i < rings.size(); ++i) {
        rings[i] = {std::cos(0.3 + 0.03 * double(i)), std::sin(0.3 + 0.03 * double(i))};
    }
    detail::LegendreSweep<> sweep(rings, degree, m, level);
    Extremes errors;
    // The degree's term is even for the first order, and odd for the second.
    for (const int order : {m, m + 1}) {
        sweep.synthesize(
            [](int l) { return std::complex<double>(l == degree ? 1 : 0); },
            [&](std::size_t ring, const std::complex<double>& even, const std::complex<double>& odd) {
                errors.add(
                    std::abs(even + odd - double(harmonic(degree, order, 0.3 + 0.03 * double(ring), 0))));
            });
    }
    CHECK(errors.largest() < 1e-9);
}

/// Adds a bump of height 1 and radius 2 degrees.
std::function<void(std::span<const glm::dvec3>, std::span<double>)>
withBump(std::function<void(std::span<const glm::dvec3>, std::span<double>)> values,
         const glm::dvec3& center) {
    return
        [values = std::move(values), center](std::span<const glm::dvec3> directions, std::span<double> out) {
            values(directions, out);
            for (std::size_t i = 0; i < directions.size(); ++i) {
                const double share = glm::distance(directions[i], center) / (std::numbers::pi / 90);
                out[i] += share < 1 ? (1 - share * share) * (1 - share * share) : 0;
            }
        };
}

} // namespace

TEST_CASE_AT_EACH_LEVEL("the Legendre sweep carries an exponent", checkSweep)

TEST_CASE("a small bump on SH is baked and measured, however their values were replaced") {
    using Values = std::function<void(std::span<const glm::dvec3>, std::span<double>)>;
    const sh::Expansion f = Random().expansion(33);
    const Source original = makeSource(f);
    const auto smooth = bake<Cube>(original, 128);
    const auto spline = bake<LatLon>(original, 128);
    Random random(5);
    for (int trial = 0; trial < 4; ++trial) {
        const glm::dvec3 center = random.direction();
        Source source = original;
        // A reference may outlive the function that it first saw.
        Values& values = source.values;
        source = original;
        values = withBump(trial % 2 == 0 ? original.values : values, center);
        CAPTURE(trial);
        CHECK(std::abs(bake<Cube>(source, 128).value(center) - smooth.value(center) - 1) < 0.02);
        CHECK(std::abs(bake<LatLon>(source, 256).value(center) - smooth.value(center) - 1) < 0.05);
        CHECK(measureError(smooth, source).largest > 0.95);
        CHECK(measureError(spline, source).largest > 0.9);
    }
    // A copy keeps the fast paths.
    CHECK(detail::expansionsOf(Source(original)).size() == (detail::tellsItsTarget<> ? 1 : 0));
}

TEST_CASE("a passing table keeps 1e-9 for flat, steep and spiked spectra, at the poles too") {
    constexpr int degree = 150;
    Random random;
    for (int kind = 0; kind < 3; ++kind) {
        sh::Expansion f((sh::Band(degree)));
        for (int l = 1; l <= degree; ++l) {
            for (int m = -l; m <= l; ++m) {
                f(l, m) = kind == 2 ? (m == 0 ? std::sqrt(2 * l + 1) : 0)
                                    : random.normal() * std::pow(l, kind == 0 ? 0 : -6);
            }
        }
        glm::dvec2 power(0);
        for (int l = 1; l <= degree; ++l) {
            for (int m = -l; m <= l; ++m) {
                power += f(l, m) * f(l, m) / (4 * std::numbers::pi) * glm::dvec2(1, l * (l + 1));
            }
        }
        const detail::ShTable<detail::ExactBandSpline, double> table(f, {});
        const sh::Evaluator<double> truth(f);
        std::vector<glm::dvec3> directions = random.directions(300);
        for (const double polar :
             {0.0, 1e-7, 0.004, 0.013, 0.03, std::numbers::pi / 2, 3.13, std::numbers::pi}) {
            directions.push_back(toward(polar, 0.7));
        }
        Extremes values, slopes;
        for (const glm::dvec3& d : directions) {
            values.add(std::abs(table.view().sample(d).value - truth.value(d)));
            slopes.add(glm::distance(table.view().sample(d).gradient, truth.sample(d).gradient));
        }
        CAPTURE(kind);
        CHECK(values.largest() < 1e-9 * std::sqrt(power.x));
        CHECK(slopes.largest() < 1e-9 * std::sqrt(power.y));
    }
}

TEST_CASE("the fast fit and its error are those of the plain one") {
    const sh::Expansion f = Random().expansion(36, GENERATE(Symmetry::None, Symmetry::Even));
    const int resolution = GENERATE(1, 5, 24);
    const Source fast = makeSource(f);
    Source plain = fast;
    plain.values = [&](auto directions, auto out) { fast.values(directions, out); };
    const auto expected = bake<Cube, Hermite, double>(plain, resolution),
               actual = bake<Cube, Hermite, double>(fast, resolution);
    const MapError error = measureError(expected, plain), same = measureError(actual, fast);
    CHECK(largestDifference(expected.numbers(), actual.numbers()) < 2e-5 * (error.high - error.low));
    CHECK(largestDifference(expected.numbers(), bake<Cube>(fast, resolution).numbers()) <
          2e-5 * (error.high - error.low));
    CHECK((std::abs(same.largest / error.largest - 1) < 1e-3 &&
           std::abs(same.rootMeanSquare / error.rootMeanSquare - 1) < 0.02));
}

TEST_CASE("a source whose values were wrapped is baked from those") {
    Source source = makeSource(Random().expansion(33));
    const Source original = source;
    source.values = [&](std::span<const glm::dvec3> directions, std::span<double> out) {
        original.values(directions, out);
        std::ranges::for_each(out, [](double& value) { value += 100; });
    };
    const glm::dvec3 d(1, 2, 3);
    CHECK(std::abs(bake<Cube>(source, 8).value(d) - bake<Cube>(original, 8).value(d) - 100) < 1e-3);
}

TEST_CASE("a gradient tolerance holds in fresh directions") {
    const sh::Expansion f = Random().expansion(GENERATE(6, 34));
    const double tolerance = 0.01 * f.band().degree() * f.band().degree();
    const auto [map, error] = bakeToTolerance<Cube>(f, 1e30, {.gradientTolerance = tolerance});
    const sh::Evaluator<double> truth(f);
    Extremes errors;
    for (const glm::dvec3& d : Random(3).directions(20000)) {
        errors.add(glm::distance(map.sample(d).gradient, truth.sample(d).gradient));
    }
    CHECK((errors.largest() <= tolerance && errors.largest() > 0.5 * tolerance &&
           error.largestGradient <= tolerance));
}
