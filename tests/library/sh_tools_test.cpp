#include "support/catch.hpp"
#include "support/random.hpp"

#include <sphermite/bake/bake.hpp>
#include <sphermite/bake/equirect.hpp>
#include <sphermite/sh/projection.hpp>
#include <sphermite/sh/rotation.hpp>

using namespace sphermite;
using namespace sphermite::testing;

namespace {

double worstCoefficient(const sh::Expansion& a, const sh::Expansion& b) {
    return largestDifference(a.coefficients(), b.coefficients());
}

/// `eastward` is 1 for a planet and -1 for an environment.
template <class Function>
std::vector<float> paint(int width, int height, double eastward, const Function& function) {
    std::vector<float> pixels;
    for (int y = 0; y < height; ++y) {
        for (int x = 0; x < width; ++x) {
            const double latitude = std::numbers::pi * (0.5 - (y + 0.5) / height);
            const double longitude = eastward * std::numbers::pi * (2 * (x + 0.5) / width - 1);
            pixels.push_back(float(function({std::cos(latitude) * std::cos(longitude),
                                             std::cos(latitude) * std::sin(longitude), std::sin(latitude)})));
        }
    }
    return pixels;
}

} // namespace

TEST_CASE("projection recovers coefficients, and drops higher degrees") {
    const sh::Expansion f = Random().expansion(20);
    const sh::Evaluator<double> evaluator(f);
    const sh::Band band = GENERATE(sh::Band(20), sh::Band(0), sh::Band(6, Symmetry::Even));
    CHECK(worstCoefficient(sh::project([&](const glm::dvec3& d) { return evaluator.value(d); }, band),
                           f.inBand(band)) < 1e-11);
}

TEST_CASE("an image projects and interpolates in either mapping") {
    const sh::Expansion f = Random().expansion(5);
    const sh::Evaluator<double> evaluator(f);
    const bool planet = GENERATE(true, false);
    const int width = GENERATE(256, 255);
    const EquirectImage image(
        width, 128, 1,
        paint(width, 128, planet ? 1 : -1, [&](const glm::dvec3& d) { return evaluator.value(d); }),
        planet ? ImageMapping::Planet : ImageMapping::Environment);
    CHECK(worstCoefficient(sh::project(image, f.band()), f) < 1e-4);
    CHECK(psnr(image, evaluator, 2000) > 85);
    CHECK(std::abs(image.value({0, 0, -1}) - evaluator.value(glm::dvec3(0, 0, -1))) < 0.01);
    CHECK_THROWS_WITH(sh::project(image, sh::Band(65)), mentions("up to degree 64"));
}

TEST_CASE("a noisy image has no pinch at the poles and no line at the date line") {
    Random random;
    const EquirectImage image(128, 64, 1,
                              paint(128, 64, 1, [&](const glm::dvec3&) { return random.uniform(); }));
    for (int i = 0; i < 12; ++i) {
        CHECK(std::abs(image.value({1e-7 * std::cos(i), 1e-7 * std::sin(i), 1}) - image.value({0, 0, 1})) <
              1e-4);
        CHECK(std::abs(image.value({-1, 1e-9, 0.1 * i}) - image.value({-1, -1e-9, 0.1 * i})) < 1e-6);
    }
}

TEST_CASE("rotation moves the function, with or without a mirror") {
    Random random;
    const sh::Expansion f = GENERATE(Random().expansion(8, Symmetry::Even), Random().expansion(37));
    const glm::dmat3 rotation = random.rotation() * GENERATE(1.0, -1.0);
    const sh::Evaluator<double> before(f);
    const sh::Evaluator<double> after(sh::rotate(f, rotation));
    for (const glm::dvec3& direction : random.directions(30)) {
        CHECK(std::abs(after.value(rotation * direction) - before.value(direction)) < 1e-10);
    }
    CHECK_THROWS_WITH(sh::rotate(f, glm::dmat3(2)), mentions("orthogonal"));
}

TEST_CASE("fast synthesis agrees with direct evaluation") {
    const sh::Expansion f = Random().expansion(40, GENERATE(Symmetry::None, Symmetry::Even));
    const struct {
        Source source;
        double value(const glm::dvec3& direction) const {
            return detail::valuesAt(source, {&direction, 1})[0];
        }
    } grid{makeSource(f)};
    const sh::Evaluator<double> evaluator(f);
    CHECK(psnr(grid, evaluator, 1000) > 130);
    CHECK(std::abs(grid.value({0, 0, 1}) - evaluator.value(glm::dvec3(0, 0, 1))) < 1e-4);
}
