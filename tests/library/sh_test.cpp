#include "support/catch.hpp"
#include "support/random.hpp"

#include <sphermite/sh/basis.hpp>
#include <sphermite/sh/convention.hpp>
#include <sphermite/sh/direct.hpp>

using namespace sphermite;
using namespace sphermite::testing;

namespace {

/// The definition, from the unnormalised Legendre functions with the Condon-Shortley phase.
double definedHarmonic(int l, int m, const glm::dvec3& d) {
    const int order = std::abs(m);
    const long double z = d.z / glm::length(d), ring = std::hypot(d.x, d.y) / glm::length(d);
    long double legendre = 1, lower = 0;
    for (int k = 1; k <= order; ++k) {
        legendre *= -(2 * k - 1) * ring;
    }
    for (int k = order + 1; k <= l; ++k) {
        lower = std::exchange(legendre, ((2 * k - 1) * z * legendre - (k + order - 1) * lower) / (k - order));
    }
    const auto polar =
        double(legendre *
               std::sqrt((2 * l + 1) / (4 * std::numbers::pi_v<long double>)*std::exp(
                                           std::lgamma(l - order + 1.0L) - std::lgamma(l + order + 1.0L))));
    const double azimuth = std::atan2(d.y, d.x);
    return m == 0 ? polar
                  : std::numbers::sqrt2 * polar * (m > 0 ? std::cos(m * azimuth) : std::sin(-m * azimuth));
}

std::vector<glm::dvec3> directionsWithPoles(std::size_t count) {
    std::vector<glm::dvec3> directions = Random(5).directions(count);
    directions.insert(directions.end(),
                      {{0, 0, 1}, {0, 0, -1}, {1, 0, 0}, glm::normalize(glm::dvec3(1e-3, -2e-3, 1))});
    return directions;
}

} // namespace

TEST_CASE("the basis matches its definition up to degree 300") {
    const sh::Band band = GENERATE(sh::Band(7), sh::Band(8, Symmetry::Even), sh::Band(300));
    const sh::Basis<double> basis(band);
    std::vector<double> values(band.count());
    for (const glm::dvec3& direction : directionsWithPoles(3)) {
        basis.values(3.0 * direction, values);
        for (int l = band.degree(); l >= 0; l -= band.degree() > 8 ? 149 : band.even() ? 2 : 1) {
            for (int m = -l; m <= l; ++m) {
                REQUIRE(std::abs(values[band.index(l, m)] - definedHarmonic(l, m, direction)) < 1e-9);
            }
        }
    }
}

TEST_CASE("first and second derivatives match differences along great circles") {
    Random random;
    const sh::Expansion f = random.expansion(9);
    const sh::Basis<double> basis(f.band());
    std::vector<Jet<double>> jets(f.band().count());
    for (const glm::dvec3& direction : directionsWithPoles(20)) {
        const glm::dvec3 tangent = glm::normalize(glm::cross(direction, random.direction()));
        const auto along = [&](double angle) {
            return basis.evaluate(f.coefficients(), std::cos(angle) * direction + std::sin(angle) * tangent)
                .value;
        };
        const Jet<double> jet = basis.evaluate(f.coefficients(), direction);
        const double h = 1e-4;
        CHECK(std::abs(glm::dot(jet.gradient, tangent) - (along(h) - along(-h)) / (2 * h)) < 1e-4);
        CHECK(std::abs(glm::dot(tangent, jet.hessian * tangent) -
                       (along(h) + along(-h) - 2 * jet.value) / (h * h)) < 1e-3);
        CHECK(std::abs(glm::dot(jet.gradient, direction)) + glm::length(jet.hessian * direction) < 1e-11);

        basis.jets(direction, jets);
        Sample<double> sum{0, glm::dvec3(0)};
        for (std::size_t k = 0; k < jets.size(); ++k) {
            sum = {sum.value + f.coefficients()[k] * jets[k].value,
                   sum.gradient + f.coefficients()[k] * jets[k].gradient};
        }
        CHECK(difference(sum, Sample<double>{jet.value, jet.gradient}) < 1e-11);
    }
}

TEST_CASE("each basis function of degree 300 is an eigenfunction of the Laplacian") {
    const sh::Basis<double> basis(sh::Band(300));
    std::vector<Jet<double>> jets(basis.band().count());
    for (const glm::dvec3& direction : directionsWithPoles(1)) {
        basis.jets(direction, jets);
        for (const Jet<double>& jet : std::span(jets).last(601)) {
            REQUIRE(std::abs((jet.hessian[0][0] + jet.hessian[1][1] + jet.hessian[2][2]) / (300 * 301) +
                             jet.value) < 1e-9);
        }
    }
}

TEST_CASE("the direct evaluators agree with the basis") {
    const int degree = GENERATE(0, 1, 2, 5, 8, 12, 14, 33, 128, 300);
    const sh::Expansion f = Random().expansion(
        degree, GENERATE(true, false) && degree % 2 == 0 ? Symmetry::Even : Symmetry::None);
    const sh::Basis<double> basis(f.band());
    const sh::Evaluator<double> evaluator(f);
    const double size = std::pow(degree + 1.0, 2);
    for (const glm::dvec3& direction : directionsWithPoles(degree > 100 ? 1 : 20)) {
        const Jet<double> jet = basis.evaluate(f.coefficients(), direction);
        const Sample<double> expected{jet.value, jet.gradient};
        CHECK(difference(evaluator.sample(1e200 * direction), expected) < 1e-11 * size);
        CHECK(difference(sampleSh(f.coefficients().data(), degree, f.band().even(), direction), expected) <
              1e-11 * size);
        if (degree <= 128) {
            CHECK(difference(sh::Evaluator<float>(f).sample(glm::vec3(direction)), expected) <
                  (degree > 100 ? 2e-4 : 1e-5) * size);
        }
    }
}

TEST_CASE("the four diffusion bases give DIPY's values") {
    // dipy.reconst.shm 1.6 at (0.36, -0.48, 0.8), for the coefficients sin(1), sin(2), ... of degree 4.
    const std::array even{0.435874540985, 0.371171024329, -1.00005176465, -0.212066698364};
    const std::array full{0.0987836165697, 0.170394757245, 1.71151290938, 0.875412185317};
    const std::array conventions{sh::Convention::Mrtrix, sh::Convention::Tournier07Legacy,
                                 sh::Convention::Descoteaux07, sh::Convention::Descoteaux07Legacy};
    sh::Expansion given(sh::Band(4, GENERATE(Symmetry::Even, Symmetry::None)));
    std::ranges::generate(given.coefficients(), [k = 0.0]() mutable { return std::sin(++k); });
    for (std::size_t i = 0; i < conventions.size(); ++i) {
        const double value =
            sh::Evaluator<double>(sh::convert(given, conventions[i])).value(glm::dvec3(0.36, -0.48, 0.8));
        CHECK(std::abs(value - (given.band().even() ? even : full)[i]) < 1e-10);
    }
}

TEST_CASE("geodesy and three.js coefficients give their closed forms") {
    const glm::dvec3 d(0.36, -0.48, 0.8);
    const auto valueOf = [&](int l, int m, sh::Convention convention) {
        sh::Expansion unit{sh::Band(2)};
        unit(l, m) = 1;
        return sh::Evaluator<double>(sh::convert(unit, convention)).value(d);
    };
    CHECK(std::abs(valueOf(0, 0, sh::Convention::Geodesy) - 1) < 1e-14);
    CHECK(std::abs(valueOf(1, 1, sh::Convention::Geodesy) - std::sqrt(3) * d.x) < 1e-14);
    CHECK(std::abs(valueOf(2, -1, sh::Convention::Geodesy) - std::sqrt(15) * d.y * d.z) < 1e-14);
    CHECK(std::abs(valueOf(1, -1, sh::Convention::ThreeJs) - 0.488603 * d.y) < 1e-6);
    CHECK(std::abs(valueOf(2, 1, sh::Convention::ThreeJs) - 1.092548 * d.x * d.z) < 1e-6);
    CHECK(std::abs(valueOf(2, 2, sh::Convention::ThreeJs) - 0.546274 * (d.x * d.x - d.y * d.y)) < 1e-6);
}

TEST_CASE("converting between any two conventions keeps the function") {
    const auto from = sh::Convention(GENERATE(0, 1, 2, 3, 4, 5));
    const auto to = sh::Convention(GENERATE(0, 1, 2, 3, 4, 5));
    const sh::Expansion f = Random().expansion(5);
    const sh::Evaluator<double> direct(sh::convert(f, from));
    const sh::Evaluator<double> byWayOf(sh::convert(sh::convert(f, from, to), to));
    CHECK(worstDifference(samplesOf(direct), samplesOf(byWayOf), 5) < 1e-12);
}

TEST_CASE("bad degrees and counts say what is allowed") {
    CHECK(sh::Band::fromCount(45) == sh::Band(8, Symmetry::Even));
    CHECK(sh::Band::fromCount(81) == sh::Band(8));
    CHECK(sh::Band::fromCount(1225, Symmetry::None) == sh::Band(34));
    CHECK_THROWS_WITH(sh::Band::fromCount(44), mentions("15, 28, 45"));
    CHECK_THROWS_WITH(sh::Band(3, Symmetry::Even), mentions("even degree"));
    CHECK_THROWS_WITH(sh::Expansion(sh::Band(2), {1, 2}), mentions("need 9"));
    CHECK_THROWS_WITH(sh::Basis<float>(sh::Band(300)), mentions("use double"));
}
