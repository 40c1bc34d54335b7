#include "support/catch.hpp"
#include "support/random.hpp"

#include <sphermite/sphermite.hpp>

using namespace sphermite;
using namespace sphermite::testing;

namespace {

/// The root mean square of the gradient's error, as a share of that of the gradient.
template <class Sampler>
double slopeErrorShare(const Sampler& map, const sh::Expansion& expansion) {
    const sh::Evaluator<double> truth(expansion);
    double errors = 0, slopes = 0;
    for (const glm::dvec3& d : Random(4).directions(5000)) {
        errors += std::pow(glm::distance(map.sample(d).gradient, truth.sample(d).gradient), 2);
        slopes += std::pow(glm::length(truth.sample(d).gradient), 2);
    }
    return std::sqrt(errors / slopes);
}

} // namespace

TEST_CASE("a native cube has the faces of the graphics APIs, with the gradient in RGB") {
    const glm::dvec3 slope(1, 2, 4);
    const auto linear = [&](const glm::dvec3& d) { return Sample<double>{glm::dot(slope, d), slope}; };
    const auto map = bake<NativeCube>(linear, 2, {.method = BakeMethod::Interpolate});
    // The last texel of each face's first row, by the table "Cube map face selection" of Vulkan.
    const std::array<glm::dvec3, 6> corners{
        {{1, 1, -1}, {-1, 1, 1}, {1, 1, -1}, {1, -1, 1}, {1, 1, 1}, {-1, 1, -1}}};
    for (std::size_t face = 0; face < 6; ++face) {
        const float* texel = &map.numbers()[4 * (9 * face + 2)];
        const glm::dvec3 d = glm::normalize(corners[face]);
        CHECK(std::abs(double(texel[3]) - glm::dot(slope, d)) < 1e-6);
        CHECK(glm::distance(glm::dvec3(texel[0], texel[1], texel[2]),
                            (slope - glm::dot(slope, d) * d) / std::sqrt(3.0)) < 1e-6);
    }
}

TEST_CASE("a native cube's values are of third order, and a fit halves the error of its slopes") {
    const sh::Expansion f = Random().expansion(8);
    const sh::Evaluator<double> truth(f);
    const auto coarse = bake<NativeCube>(f, 16), fine = bake<NativeCube>(f, 32);
    CHECK(psnr(coarse, truth) > 68);
    CHECK(psnr(fine, truth) > psnr(coarse, truth) + 18);
    CHECK(slopeErrorShare(coarse, f) <
          0.5 * slopeErrorShare(bake<NativeCube>(f, 16, {.method = BakeMethod::Interpolate}), f));
    // A callable is fitted too.
    CHECK(
        worstDifference(samplesOf(bake<NativeCube>([&](const glm::dvec3& d) { return truth.value(d); }, 16)),
                        samplesOf(coarse)) < 1e-3);

    const MapError error = measureError(coarse, f, {.gradientTolerance = 1});
    CHECK(std::abs(error.rootMeanSquareGradient / error.rootMeanSquareSlope / slopeErrorShare(coarse, f) -
                   1) < 0.05);
    const auto [map, reached] = bakeToTolerance<NativeCube>(f, 1e-2, {.gradientTolerance = 0.2});
    for (const glm::dvec3& d : Random(5).directions(5000)) {
        REQUIRE(std::abs(map.value(d) - truth.value(d)) <= 1e-2);
        REQUIRE(glm::distance(map.sample(d).gradient, truth.sample(d).gradient) <= 0.2);
    }
    CHECK(reached.largestGradient > 0.1);
}

TEST_CASE("every level of a native cube is seamless, and the last has the mean") {
    const int resolution = GENERATE(1, 2, 5, 16, 31);
    const BakeMethod method = GENERATE(BakeMethod::Fit, BakeMethod::Interpolate);
    sh::Expansion f = Random(unsigned(resolution))
                          .expansion(resolution / 2, resolution == 16 ? Symmetry::Even : Symmetry::None);
    f(0, 0) = 10 * std::sqrt(4 * std::numbers::pi);
    const auto chain = buildMips(bake<NativeCube, Taylor, Half>(f, resolution, {.method = method}));
    const std::vector<glm::dvec3> pairs = seamPairs(1 - 1e-14);
    for (int side = resolution + 1; const auto& level : chain.levels()) {
        CHECK(level.shape() == TableShape{side, side, 6, 4});
        CHECK(level.encodings()[0] == Encoding{});
        for (std::size_t i = 0; i < pairs.size(); i += 2) {
            REQUIRE(difference(level.sample(pairs[i]), level.sample(pairs[i + 1])) < 1e-9);
        }
        side /= 2;
    }
    CHECK(chain.levels().back().shape().width == 1);
    CHECK(std::abs(double(chain.levels().back().numbers()[3]) - 10) < 0.15);
}

TEST_CASE("a native cube's mips keep the long waves, and drop the short ones") {
    const sh::Expansion low = Random().expansion(2);
    sh::Expansion both = Random(2).expansion(40);
    std::fill_n(both.coefficients().begin(), 40 * 40, 0.0);
    std::ranges::copy(low.coefficients(), both.coefficients().begin());
    const auto chain = buildMips(bake<NativeCube>(both, 63));
    // The short waves are over ten times as steep as the long ones.
    CHECK(slopeErrorShare(chain.levels()[0], low) > 10);
    CHECK(slopeErrorShare(chain.levels()[3], low) < 0.01 * slopeErrorShare(chain.levels()[0], low));
    CHECK(psnr(chain.levels()[3], sh::Evaluator<double>(low)) > 28);
}

TEST_CASE("a native cube in f16 loses no value to a steep gradient, and refuses what it cannot hold") {
    const sh::Expansion f = Random().expansion(60);
    const auto floats = bake<NativeCube>(f, 64);
    const Map<NativeCube, Taylor, Half> roundedApart(
        floats.layout(), std::vector<Half>(floats.numbers().begin(), floats.numbers().end()));
    for (const auto& halves : {bake<NativeCube, Taylor, Half>(f, 64), convert<Half>(floats),
                               convert<Half>(floats, Range::Normalized)}) {
        CHECK(psnr(halves, floats) > std::max(80.0, psnr(roundedApart, floats) + 10));
    }
    const auto lifted = bake<NativeCube, Taylor, Half>([](const glm::dvec3& d) { return 1737 + d.z; }, 16,
                                                       {.range = Range::Normalized});
    CHECK(difference(convert<double>(lifted).sample(glm::dvec3(1, 0, 0)), Sample<double>{1737, {0, 0, 1}}) <
          0.02);
    CHECK_THROWS_WITH(
        (bake<NativeCube, Taylor, Half>([](const glm::dvec3& d) { return 5e4 * d.x * d.y * 2; }, 8)),
        "a value or a slope is beyond 65504, the largest number of 16 bits");
}

TEST_CASE("a native cube has batches, glyph bakes and bounds for any direction") {
    const sh::Expansion f = Random().expansion(4);
    const auto chain = buildMips(bake<NativeCube>(f, 6));
    std::vector<glm::vec3> directions = Random().directions<float>(101);
    const std::size_t valid = directions.size();
    directions.insert(directions.end(), {glm::vec3(0), glm::vec3(std::numeric_limits<float>::quiet_NaN()),
                                         glm::vec3(std::numeric_limits<float>::infinity())});
    for (const auto& level : chain.levels()) {
        std::vector<Sample<float>> samples(directions.size());
        sampleBatch(level, directions, samples);
        for (std::size_t i = 0; i < valid; ++i) {
            REQUIRE(difference(samples[i], level.sample(1e30 * glm::dvec3(directions[i]))) < 1e-4);
        }
    }
    const std::vector<float> coefficients(f.coefficients().begin(), f.coefficients().end());
    CHECK(worstDifference(samplesOf(ShBaker<NativeCube>(f.band(), 6).bake(coefficients)),
                          samplesOf(chain.levels()[0])) < 1e-4);
}

TEST_CASE("a native cube's file is a cube map, or an array of them") {
    const auto count = [](const std::vector<std::byte>& bytes, std::size_t at) { return int(bytes[at]); };
    const auto one = buildMips(bake<NativeCube>(Random().expansion(3), 4));
    const auto three = bake<NativeCube>([](const glm::dvec3& d) { return d; }, 4);
    const std::vector<std::byte> single = encodeKtx2(toFile(one)), array = encodeKtx2(toFile(three));
    // The counts of layers, faces and levels.
    CHECK(std::array{count(single, 32), count(single, 36), count(single, 40)} == std::array{0, 6, 3});
    CHECK(std::array{count(array, 32), count(array, 36), count(array, 40)} == std::array{3, 6, 1});
    CHECK(toFile(toMipChain<NativeCube>(decodeKtx2(single))).levels == toFile(one).levels);
    CHECK(std::abs(toMap<NativeCube>(decodeKtx2(array)).value(glm::dvec3(0, 0.6, -0.8), 2) + 0.8) < 0.01);
    CHECK_THROWS_AS(toFile(one.levels()[1]), std::invalid_argument);

    // It holds 2 + z.
    const auto stored =
        toMipChain<NativeCube, Taylor, Half>(readKtx2(sourceFile("tests/fixtures/v1-native-cube-f16.ktx2")));
    CHECK(stored.levels().size() == 4);
    CHECK(difference(stored.sample(glm::dvec3(0.8, 0, -0.6), 0), Sample<double>{1.4, {0.48, 0, 0.64}}) <
          0.02);
}
