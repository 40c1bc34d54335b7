#include "support/catch.hpp"
#include "support/random.hpp"

#include "support/fibonacci_truth.hpp"
#include <glm/trigonometric.hpp>
#include <sphermite/bake/mips.hpp>
#include <sphermite/io/ktx2.hpp>

using namespace sphermite;
using namespace sphermite::testing;

TEST_CASE("the Fibonacci inverse agrees with brute force") {
    std::vector<std::uint64_t> counts{100,
                                      144,
                                      377,
                                      1000,
                                      1681,
                                      65536,
                                      1000003,
                                      (1 << 23) - 1,
                                      12345677,
                                      (1 << 24) - 1,
                                      1 << 24,
                                      4000000007,
                                      std::uint64_t(1) << 32};
    for (std::uint64_t count = 1; count <= 60; ++count) {
        counts.push_back(count);
    }
    const bool hemisphere = GENERATE(false, true);
    for (const std::uint64_t count : counts) {
        const FibonacciSet set{count, hemisphere};
        for (const glm::dvec3& direction : probingDirections(set, count > 1 << 24 ? 120 : 400)) {
            CAPTURE(count, hemisphere, direction.x, direction.y, direction.z);
            const std::uint32_t index = fibonacciNearest(set, direction);
            REQUIRE(excessDistance(set, direction, index) < 1e-8);
            REQUIRE(glm::distance(fibonacciPoint<double>(set, index), definedPoint(set, index)) < 1e-8);
            if (set.onSphere() <= 1 << 24) {
                REQUIRE(excessDistance(set, direction, fibonacciNearest(set, glm::vec3(direction))) < 1e-6);
                REQUIRE(glm::distance(glm::dvec3(fibonacciPoint(set, index)), definedPoint(set, index)) <
                        1e-6);
            }
        }
    }
}

TEST_CASE("the bounds are the least half spacing and the worst distance") {
    const FibonacciSet set{GENERATE(16U, 50U, 300U)};
    const auto [inner, outer] = fibonacciBounds(set.count);
    Extremes spacings, distances;
    for (std::uint64_t i = 0; i < set.count; ++i) {
        for (std::uint64_t j = 0; j < i; ++j) {
            spacings.add(degreesBetween(definedPoint(set, i), definedPoint(set, j)));
        }
    }
    for (const glm::dvec3& direction : detail::spiralDirections(200000)) {
        distances.add(
            degreesBetween(direction, fibonacciPoint<double>(set, fibonacciNearest(set, direction))));
    }
    const double furthest = distances.largest();
    CHECK(std::abs(glm::radians(spacings.smallest() / 2) - inner) < 1e-12);
    CHECK((glm::radians(furthest) <= outer + 1e-12 && glm::radians(furthest) > outer - 0.006));
}

TEST_CASE("the smooth filter is the weighted mean over all points, so it jumps nowhere") {
    for (const int count : {1, 2, 5, 16, 17, 23, 40, 150, 1681, 5000}) {
        const FibonacciSet set{std::uint64_t(count)};
        const std::vector<float> values = Random().field(sh::Band(0), set.count);
        std::vector<glm::dvec3> points;
        points.reserve(set.count);
        for (std::uint64_t i = 0; i < set.count; ++i) {
            points.push_back(definedPoint(set, i));
        }
        for (const glm::dvec3& direction : probingDirections(set, 1500)) {
            glm::dvec2 sum(0);
            for (std::size_t i = 0; i < points.size(); ++i) {
                const double t = std::max(0.0, 1 - glm::distance(direction, points[i]) /
                                                       std::sqrt(4 * std::numbers::pi / count));
                sum += t * t * (3 - 2 * t) * glm::dvec2(values[i], 1);
            }
            CAPTURE(count, direction.x, direction.y, direction.z);
            REQUIRE(std::abs(sampleFibonacciSmooth(values.data(), count, direction).value - sum.x / sum.y) <
                    1e-9);
        }
    }
}

TEST_CASE("Fibonacci accuracy at 1681 points, and gradients that are derivatives") {
    const sh::Expansion f = Random().expansion(8);
    const sh::Evaluator<double> truth(f);
    const auto map = bake<Fibonacci, SmoothGradients, double>(f, 1681);
    const double interpolated =
        psnr(bake<Fibonacci>([&](const glm::dvec3& d) { return truth.value(d); }, 1681), truth);
    CHECK(interpolated > 46.5);
    CHECK(psnr(map, truth) > interpolated + 1);
    CHECK(psnr(bake<Fibonacci, Smooth>(f, 1681), truth) > 38);
    const auto nearest = bake<Fibonacci, Nearest, double>(f, 1681);
    CHECK(std::abs(nearest.value(definedPoint({1681}, 77) + 0.01) - truth.value(definedPoint({1681}, 77))) <
          1e-12);
    Random random;
    for (const glm::dvec3& direction : random.directions(100)) {
        const glm::dvec3 step = 1e-6 * glm::normalize(glm::cross(direction, random.direction()));
        CHECK(std::abs(map.value(direction + step) - map.value(direction - step) -
                       2 * glm::dot(map.sample(direction).gradient, step)) < 1e-10);
    }
}

TEST_CASE("Fibonacci maps have channels, mips and files") {
    const auto chain = toMipChain<Fibonacci>(decodeKtx2(encodeKtx2(toFile(
        buildMips(bake<Fibonacci, SmoothGradients, Half>([](const glm::dvec3& d) { return d; }, 1000))))));
    CHECK((chain.levels().size() == 6 && chain.levels()[1].layout().resolution() == 256));
    CHECK(std::abs(chain.sample(glm::vec3(0.6F, 0, -0.8F), 1.5F, 2).value + 0.8F) < 0.01F);
    CHECK_THROWS_WITH(Fibonacci(0), mentions("1 to 16777216"));
}

TEST_CASE("Fibonacci quadrature gives closed forms") {
    CHECK(std::abs(fibonacciIntegrate({20000}, [](const glm::dvec3& d) { return std::exp(d.x); }) -
                   4 * std::numbers::pi * std::sinh(1)) < 1e-4);
    CHECK(glm::distance(fibonacciIntegrate({20000, true}, [](const glm::dvec3& d) { return d; }),
                        {0, 0, std::numbers::pi}) < 1e-3);
}
