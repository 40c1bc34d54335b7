#include "support/catch.hpp"
#include "support/random.hpp"

#include <sphermite/bake/sh_baker.hpp>
#include <sphermite/detail/quadrature.hpp>
#include <sphermite/filter/fast_bicubic.hpp>
#include <sphermite/layout/padded_cube.hpp>
#include <thread>

using namespace sphermite;
using namespace sphermite::testing;

namespace {

const BakeOptions interpolate{.method = BakeMethod::Interpolate};

/// exp(x) + y z, restricted to the sphere.
Jet<double> smoothJet(const glm::dvec3& d) {
    return restrictToSphere(d, std::exp(d.x) + d.y * d.z, {std::exp(d.x), d.z, d.y},
                            glm::dmat3(std::exp(d.x), 0, 0, 0, 0, 1, 0, 1, 0));
}

Sample<double> smoothSample(const glm::dvec3& d) {
    return {smoothJet(d).value, smoothJet(d).gradient};
}

} // namespace

TEST_CASE("a baked callable gives its closed form") {
    auto map = sphermite::bake<sphermite::Cube>([](glm::dvec3 d) { return d.z * d.z; }, 16);
    auto [value, gradient] = map.sample(glm::vec3{0.6F, 0.F, 0.8F});
    CHECK(std::abs(value - 0.64F) < 1e-5F);
    CHECK(glm::distance(gradient, glm::vec3(-0.768F, 0, 0.576F)) < 1e-3F);
}

TEST_CASE("accuracy on a random function of degree 8") {
    const sh::Expansion f = Random().expansion(8);
    const sh::Evaluator<double> truth(f);
    const auto [resolution, fitted] = GENERATE(std::pair(8, 67), std::pair(16, 88), std::pair(32, 110));
    const double catmullRom = psnr(bake<PaddedCube, Bicubic>(f, resolution), truth);
    const double padded = psnr(bake<PaddedCube>(f, resolution), truth);
    const double fit = psnr(bake<Cube>(f, resolution), truth);
    CHECK(padded > catmullRom + 15);
    CHECK(psnr(bake<Cube>(f, resolution, interpolate), truth) > catmullRom + 15);
    CHECK(psnr(bake<PaddedCube, FastBicubic>(f, resolution), truth) > catmullRom);
    CHECK(fit > fitted);
    CHECK(fit > padded + (resolution == 8 ? 9 : 5));
}

TEST_CASE("values, gradients and jets all bake to the same table") {
    const auto exact = bake<PaddedCube, Hermite, double>(smoothJet, 12);
    const auto fromGradients = bake<PaddedCube, Hermite, double>(smoothSample, 12);
    const auto fromValues =
        bake<PaddedCube, Hermite, double>([](const glm::dvec3& d) { return smoothJet(d).value; }, 12);
    CHECK(worstDifference(samplesOf(exact), smoothSample) < 2e-3);
    for (std::size_t i = 0; i < exact.numbers().size(); ++i) {
        REQUIRE(std::abs(fromGradients.numbers()[i] - exact.numbers()[i]) < 5e-6);
        REQUIRE(std::abs(fromValues.numbers()[i] - exact.numbers()[i]) < 5e-6);
    }
}

TEST_CASE("default cubes are C1 across every edge and corner") {
    const int resolution = GENERATE(1, 2, 3, 8, 45);
    const sh::Expansion f = Random().expansion(8, GENERATE(Symmetry::None, Symmetry::Even));
    CHECK(glm::length(seamJumps<double>(bake<Cube, Hermite, double>(f, resolution))) < 1e-10);
    CHECK(seamJumps<float>(bake<Cube>(f, resolution)).y < 1e-4);
    const auto kinked = [](const glm::dvec3& d) { return std::abs(d.x - 0.3 * d.y); };
    CHECK(glm::length(seamJumps<double>(
              bake<Cube, Hermite, double>(kinked, resolution, {.symmetry = f.band().symmetry()}))) < 1e-10);
}

TEST_CASE("plain interpolation is C0, and hits the function at its nodes") {
    const sh::Expansion f = Random().expansion(8);
    const auto map = bake<Cube, Hermite, double>(f, 8, interpolate);
    CHECK(seamJumps<double>(map).x < 1e-13);
    CHECK(seamJumps<double>(map).y > 1e-4);
    const glm::dvec3 node(-0.25, -1, 0.75);
    CHECK(difference(map.sample(node), sh::Evaluator<double>(f).sample(node)) < 1e-12);
}

TEST_CASE("the fit is least squares: its error is orthogonal to every C1 map") {
    const sh::Expansion f = Random().expansion(5);
    const sh::Evaluator<double> truth(f);
    const auto fit = bake<Cube, Hermite, double>(f, 3, {.samplesPerCell = 10});
    const auto other = bake<Cube, Hermite, double>(Random(GENERATE(2U, 3U)).expansion(14), 3,
                                                   {.method = BakeMethod::Seamless});
    glm::dvec3 sums(0);
    const auto rule = detail::gaussLegendre(10);
    for (int i = 0; i < 6 * 30 * 30; ++i) {
        const auto &x = rule[std::size_t(i % 10)], &y = rule[std::size_t(i / 30 % 10)];
        const int column = i % 30 / 10, row = i % 900 / 300;
        const glm::dvec3 d =
            cubeDirection(i / 900, (2 * column - 2 + x.position) / 3, (2 * row - 2 + y.position) / 3);
        const double error = fit.value(d) - truth.value(d);
        sums += x.weight * y.weight *
                glm::dvec3(error * other.value(d), error * error, other.value(d) * other.value(d));
    }
    CHECK(std::abs(sums.x) < 1e-5 * std::sqrt(sums.y * sums.z));
}

TEST_CASE("even functions take three faces, and 16 bits fit a glyph in 2 KB") {
    const sh::Expansion f = Random().expansion(8, Symmetry::Even);
    const auto three = bake<Cube, Hermite, double>(f, 8);
    const auto six = bake<Cube, Hermite, double>(f, 8, {.symmetry = Symmetry::None});
    CHECK(six.byteCount() == 2 * three.byteCount());
    CHECK(worstDifference(samplesOf(three), samplesOf(six)) < 1e-5);
    const auto small = convert<Half>(three);
    CHECK(small.byteCount() == 1944);
    CHECK(psnr(small, sh::Evaluator<double>(f)) > 66);
}

TEST_CASE("16 bits keep the detail of 1737 +- 10") {
    const auto radius = [](const glm::dvec3& d) { return 1737 + 10 * d.x; };
    const auto map = bake<Cube, Hermite, Half>(radius, 16);
    for (const glm::dvec3& direction : Random().directions(200)) {
        CHECK(std::abs(map.value(direction) - radius(direction)) < 0.005);
    }
    CHECK(bake<Cube, Hermite, Half>([](const glm::dvec3&) { return 5; }, 2).value(glm::vec3(1, 2, 3)) == 5);
}

TEST_CASE("channels are independent functions") {
    const auto map =
        bake<Cube, Hermite, Half>([](const glm::dvec3& d) { return glm::dvec3(d.x, 100 * d.y, 7); }, 12);
    const auto [red, green, blue] = map.sampleChannels<3>(glm::dvec3(0.36, 0.48, 0.8));
    CHECK(std::abs(red.value - 0.36) + std::abs(green.value - 48) / 100 + std::abs(blue.value - 7) < 1e-3);
    CHECK(map.view(1).value(glm::dvec3(0.36, 0.48, 0.8)) == green.value);
}

TEST_CASE("a field bakes as its glyphs do one by one") {
    const sh::Band band(4, Symmetry::Even);
    const std::vector<float> coefficients = Random().field(band, 130);
    const ShBaker<Cube> baker(band, 5);
    const auto field = baker.bake(coefficients);
    REQUIRE(field.channels() == 130);
    for (const std::size_t glyph : {0U, 64U, 129U}) {
        const auto own = std::span(coefficients).subspan(glyph * band.count(), band.count());
        const auto single = bake<Cube>(sh::Expansion(band, {own.begin(), own.end()}), 5);
        const auto view = field.view(glyph);
        CHECK(worstDifference(samplesOf(view), samplesOf(single)) < 1e-4);
    }
    CHECK_THROWS_WITH(baker.bake(std::span(coefficients).first(16)), mentions("15 for each"));
}

TEST_CASE("a callable runs on the calling thread unless asked, and progress rises") {
    const auto caller = std::this_thread::get_id();
    bool strayed = false;
    std::vector<double> shares;
    bake<Cube>(
        [&](const glm::dvec3& d) { return (strayed |= std::this_thread::get_id() != caller) ? 0 : d.x; }, 9,
        {.method = BakeMethod::Fit, .progress = [&](double share) { shares.push_back(share); }});
    CHECK_FALSE(strayed);
    CHECK((std::is_sorted(shares.begin(), shares.end()) && shares.back() == 1));
}

TEST_CASE("a host can stop work while a large table is zeroed") {
    constexpr std::size_t count = 9'000'001;
    std::vector<char> numbers{7};
    detail::threadsCheckpoint = [] { throw std::runtime_error("stop"); };
    CHECK_THROWS_WITH(detail::growInSteps(numbers, count), "stop");
    detail::threadsCheckpoint = nullptr;
    CHECK(numbers.size() < count / 2);
    detail::growInSteps(numbers, count);
    CHECK((numbers.size() == count && numbers[0] == 7));
    CHECK(std::ranges::count(numbers, 0) + 1 == std::ssize(numbers));
}

TEST_CASE("bad bakes say what is allowed") {
    const auto one = [](const glm::dvec3&) { return 1.0; };
    CHECK_THROWS_WITH(bake<Cube>(one, GENERATE(0, -3, 8193)), mentions("use 1 to 8192"));
    CHECK_THROWS_WITH(bake<PaddedCube>(one, 4, {.method = BakeMethod::Fit}), mentions("cube layout"));
    CHECK_THROWS_WITH(bake<Cube>([](const glm::dvec3& d) { return std::sqrt(d.x); }, 4), mentions("NaN"));
    CHECK_THROWS_WITH(
        bake<Cube>([](const glm::dvec3&) -> double { throw std::runtime_error("mine"); }, 4, {.threads = 2}),
        "mine");
}
