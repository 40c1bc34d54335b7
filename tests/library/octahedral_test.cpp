#include "support/catch.hpp"
#include "support/random.hpp"

#include <sphermite/bake/mips.hpp>
#include <sphermite/io/ktx2.hpp>

using namespace sphermite;
using namespace sphermite::testing;

namespace {

/// The largest change in value over a tiny step across each of the three planes of the folds and the border.
template <class Sampler>
double foldJump(const Sampler& sampler) {
    Extremes worst;
    for (int axis = 0; axis < 3; ++axis) {
        for (glm::dvec3 direction : Random().directions(300)) {
            direction[(axis + 1) % 3] *= std::abs(direction.x) < 0.1 ? 0 : 1;
            direction[axis] = 0;
            direction = glm::normalize(direction);
            const double on = sampler.value(direction);
            for (const double off : {-0.0, 1e-13, -1e-13}) {
                direction[axis] = off;
                worst.add(std::abs(sampler.value(direction) - on));
            }
        }
    }
    return worst.largest();
}

} // namespace

TEST_CASE("octahedral encoding round-trips on every fold and border, with either zero") {
    std::vector<glm::dvec3> directions = Random().directions(200);
    const std::array parts{0.0, -0.0, 1.0, -1.0, 0.3, -1e-30};
    for (std::size_t i = 0; i < 216; ++i) {
        directions.emplace_back(parts[i % 6], parts[i / 6 % 6], parts[i / 36]);
    }
    std::erase(directions, glm::dvec3(0));
    for (const glm::dvec3& d : directions) {
        REQUIRE(glm::all(glm::lessThanEqual(glm::abs(octahedralEncode(d)), glm::dvec2(1))));
        REQUIRE(glm::distance(octahedralEncode(d), octahedralEncode(d + 0.0)) < 1e-14);
        REQUIRE(glm::distance(octahedralDecode(octahedralEncode(d)), glm::normalize(d)) < 1e-14);
        REQUIRE(glm::distance(hemiOctahedralDecode(hemiOctahedralEncode(d)),
                              glm::normalize(glm::dvec3(d.x, d.y, std::abs(d.z)))) < 1e-14);
    }
    CHECK(octahedralEncode(glm::dvec3(1, -2, -1)) == glm::dvec2(0.5, -0.75));
}

TEST_CASE("precise quantisation is within 2% of the best of all codes, and axes are exact") {
    const OctahedralCode code{8, GENERATE(false, true)};
    glm::dvec3 sums(0);
    for (glm::dvec3 d : Random().directions(1000)) {
        d.z = code.hemisphere ? std::abs(d.z) : d.z;
        Extremes angles;
        for (std::uint32_t bits = 0; bits < 240; ++bits) {
            if (bits % 16 != 15) {
                angles.add(degreesBetween(d, octahedralDequantize<double>(code, bits)));
            }
        }
        const double best = angles.smallest();
        const double fast =
            degreesBetween(d, octahedralDequantize<double>(code, octahedralQuantize(code, d)));
        const double precise =
            degreesBetween(d, octahedralDequantize<double>(code, octahedralQuantizePrecise(code, d)));
        REQUIRE(precise <= fast + 1e-9);
        sums += glm::dvec3(best, precise, fast);
    }
    CHECK((sums.y < 1.02 * sums.x && sums.z < 1.15 * sums.x));
    for (const glm::vec3& axis : {glm::vec3(0, 0, 1), glm::vec3(-1, 0, 0), glm::vec3(0, 1, 0)}) {
        CHECK(octahedralDequantize({32, code.hemisphere}, octahedralQuantize({32, code.hemisphere}, axis)) ==
              axis);
    }
}

TEST_CASE("the cubic triangle reproduces quadratics") {
    const auto quadratic = [](double s, double t) {
        return PlaneSample<double>{3 + s - 2 * t + 4 * s * s + 5 * s * t - t * t, 1 + 8 * s + 5 * t,
                                   -2 + 5 * s - 2 * t};
    };
    const auto [value, perX, perY] =
        cubicTriangle<double>({quadratic(0, 0), quadratic(1, 0), quadratic(0, 1)}, 0.2, 0.7);
    const PlaneSample<double> expected = quadratic(0.2, 0.7);
    CHECK(std::abs(value - expected.value) + std::abs(perX - expected.perX) + std::abs(perY - expected.perY) <
          1e-13);
}

TEMPLATE_TEST_CASE("octahedral maps have no jump at any fold, and gradients that are derivatives", "",
                   CubicTriangle, Barycentric, Bilinear) {
    const auto map = bake<Octahedral, TestType, double>(Random().expansion(8), GENERATE(2, 6, 40));
    CHECK(foldJump(map) < 1e-9);
    Random random;
    for (const glm::dvec3& direction : random.directions(100)) {
        const glm::dvec3 step = 1e-7 * glm::normalize(glm::cross(direction, random.direction()));
        REQUIRE(std::abs(map.value(direction + step) - map.value(direction - step) -
                         2 * glm::dot(map.sample(5.0 * direction).gradient, step)) < 1e-12);
    }
}

TEST_CASE("octahedral accuracy at 1681 samples") {
    const sh::Expansion f = Random().expansion(8);
    const sh::Evaluator<double> truth(f);
    const double interpolated =
        psnr(bake<Octahedral>([&](const glm::dvec3& d) { return truth.value(d); }, 40), truth);
    CHECK(interpolated > 76);
    CHECK(psnr(bake<Octahedral>(f, 40), truth) > interpolated + 1);
    CHECK(psnr(bake<Octahedral, Barycentric>(f, 40), truth) > 43);
    CHECK(psnr(bake<Octahedral, Bilinear>(f, 40), truth) > 40);
    CHECK_THROWS_WITH(Octahedral(41), mentions("even") && mentions("folds"));
}

TEST_CASE("octahedral maps have channels, seamless mips and files") {
    const auto chain = toMipChain<Octahedral>(decodeKtx2(encodeKtx2(toFile(
        buildMips(bake<Octahedral, CubicTriangle, Half>([](const glm::dvec3& d) { return d; }, 40))))));
    std::vector<int> resolutions;
    for (const auto& level : chain.levels()) {
        resolutions.push_back(level.layout().resolution());
        CHECK(foldJump(level) < 1e-9);
    }
    CHECK(resolutions == std::vector{40, 18, 8, 4});
    CHECK(std::abs(chain.sample(glm::vec3(0.6F, 0, -0.8F), 1.5F, 2).value + 0.8F) < 0.005F);
}
