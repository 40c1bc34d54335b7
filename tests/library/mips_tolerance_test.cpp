#include "support/catch.hpp"
#include "support/random.hpp"

#include <sphermite/bake/mips.hpp>
#include <sphermite/bake/tolerance.hpp>
#include <sphermite/filter/bilinear.hpp>
#include <sphermite/layout/padded_cube.hpp>

using namespace sphermite;
using namespace sphermite::testing;

TEST_CASE("mip levels halve the stored size, are seamless, and blend") {
    const auto chain = buildMips(bake<Cube>(Random().expansion(8), 32));
    std::vector<int> widths;
    for (const auto& level : chain.levels()) {
        widths.push_back(level.shape().width);
        CHECK(seamJumps<float>(level).y < 1e-4);
    }
    CHECK(widths == std::vector{33, 16, 8, 4, 2});
    const glm::dvec3 d(1, 2, -3);
    CHECK(std::abs(chain.sample(d, 2.25).value -
                   (0.75 * chain.levels()[2].value(d) + 0.25 * chain.levels()[3].value(d))) < 1e-12);
    // Under -ffast-math, two inlined copies of one lookup may round differently.
    CHECK(std::abs(chain.sample(d, 99).value - chain.levels().back().value(d)) < 1e-14);
    CHECK(chain.sample(d, std::nan("")).value == chain.levels().front().value(d));
    CHECK((mipLevel(32, 1e-3) == 0 && mipLevel(32, 0.125) == 2));
}

TEST_CASE("a mip level keeps what it can hold, and drops the rest without aliasing") {
    const sh::Expansion low = Random().expansion(2);
    sh::Expansion both = Random(2).expansion(60);
    std::fill_n(both.coefficients().begin(), 60 * 60, 0.0);
    std::ranges::copy(low.coefficients(), both.coefficients().begin());
    const sh::Evaluator<double> kept(low);
    const auto chain = buildMips(bake<Cube, Hermite, Half>(both, 47));
    const auto& coarse = chain.levels()[3];
    CHECK(psnr(coarse, kept, 2000) >
          psnr(bake<Cube>(both, coarse.layout().resolution(), {.method = BakeMethod::Interpolate}), kept,
               2000) +
              25);
    CHECK(psnr(coarse, kept, 2000) > psnr(chain.levels()[0], kept, 2000) + 20);
}

TEST_CASE("the other layouts and filters have mips too") {
    const sh::Expansion f = Random().expansion(3, Symmetry::None);
    CHECK(psnr(buildMips(bake<PaddedCube>(f, 30)).levels()[1], sh::Evaluator<double>(f), 2000) > 85);
    CHECK(psnr(buildMips(bake<PaddedCube, Bilinear>(f, 30)).levels()[1], sh::Evaluator<double>(f), 2000) >
          45);
}

TEST_CASE("a tolerance is met in fresh directions, by a resolution near the least") {
    const sh::Expansion f = Random(GENERATE(1U, 2U)).expansion(6);
    const sh::Evaluator<double> truth(f);
    const double tolerance = GENERATE(0.1, 1e-3, 5e-5);
    const auto [map, error] = bakeToTolerance<Cube>(f, tolerance);
    Extremes worst;
    for (const glm::dvec3& direction : Random(7).directions(30000)) {
        worst.add(std::abs(map.value(direction) - truth.value(direction)));
    }
    CHECK(worst.largest() <= tolerance);
    CHECK((error.largest <= tolerance && error.largest > 0.95 * worst.largest()));
    CHECK(std::abs(error.psnr() - psnr(map, truth)) < 0.5);
    CHECK(measureError(bake<Cube>(f, map.layout().resolution() * 3 / 4), f).largest > tolerance);
}

TEST_CASE("a tolerance out of reach is refused with the cause") {
    CHECK_THROWS_WITH((bakeToTolerance<Cube, Hermite, Half>(Random().expansion(3), 1e-7)),
                      mentions("rounding"));
    CHECK_THROWS_WITH(bakeToTolerance<Cube>([](const glm::dvec3& d) { return d.x > 0.1; }, 0.01, {}, 16),
                      mentions("resolution 16, the limit"));
    CHECK_THROWS_AS(bakeToTolerance<Cube>(Random().expansion(3), 0), std::invalid_argument);
}

TEST_CASE("a measure finds the peak of an error that lies between its lattice's points") {
    Random random(5);
    for (int trial = 0; trial < 12; ++trial) {
        const glm::dvec3 center =
            trial == 0 ? glm::normalize(glm::dvec3(0.87665, -0.21797, -0.42892)) : random.direction();
        const auto bump = [&](const glm::dvec3& d) {
            return std::exp((trial % 2 == 0 ? -1011 : -3000) * glm::dot(d - center, d - center));
        };
        const auto map = bake<Cube>(bump, 47 - 2 * trial, {.method = BakeMethod::Fit});
        Extremes errors;
        for (const glm::dvec3& away : random.directions(20000)) {
            const glm::dvec3 d = glm::normalize(center + 0.04 * away);
            errors.add(std::abs(map.value(d) - bump(d)));
        }
        CHECK(1.05 * measureError(map, bump).largest > errors.largest());
    }
}
