#include "support/catch.hpp"
#include "support/random.hpp"

#include <sphermite/bake/bake.hpp>
#include <sphermite/layout/padded_cube.hpp>
#include <sphermite/map/batch.hpp>
#include <sphermite/map/cube_samplers.hpp>
#include <sphermite/map/quantize.hpp>

using namespace sphermite;
using namespace sphermite::testing;

namespace {

/// Compares a filter on a table of `polynomial` with the polynomial itself.
template <class Filter, class Polynomial>
double reproductionError(const Polynomial& polynomial) {
    constexpr int side = 7;
    std::vector<double> texels;
    for (int y = 0; y < side; ++y) {
        for (int x = 0; x < side; ++x) {
            const std::array<double, 4> texel = polynomial(x, y);
            texels.insert(texels.end(), texel.begin(), texel.begin() + Filter::components);
        }
    }
    Random random;
    Extremes worst;
    for (int i = 0; i < 100; ++i) {
        const PlanePoint<double> point{0, random.uniform(1.5, 4.5), random.uniform(1.5, 4.5)};
        const auto [value, perX, perY] =
            Filter::filter(TexelReader<double, Filter::components>{texels.data(), side, 1}, point);
        const std::array<double, 4> expected = polynomial(point.x, point.y);
        worst.add(
            {std::abs(value - expected[0]), std::abs(perX - expected[1]), std::abs(perY - expected[2])});
    }
    return worst.largest();
}

/// (x + 1)^n (y - 2)^n and its derivatives.
auto productOfPowers(int n) {
    return [n](double x, double y) {
        const double a = std::pow(x + 1, n - 1), b = std::pow(y - 2, n - 1);
        return std::array{a * (x + 1) * b * (y - 2), n * a * b * (y - 2), n * a * (x + 1) * b, n * n * a * b};
    };
}

template <class Real>
std::vector<Vec3<Real>> hostileDirections() {
    using Limits = std::numeric_limits<Real>;
    const std::array<Real, 8> parts{0,
                                    -0.0,
                                    1,
                                    Limits::quiet_NaN(),
                                    Limits::infinity(),
                                    -Limits::infinity(),
                                    Limits::max(),
                                    Limits::denorm_min()};
    std::vector<Vec3<Real>> directions;
    for (std::size_t i = 0; i < 512; ++i) {
        directions.emplace_back(parts[i % 8], parts[i / 8 % 8], parts[i / 64]);
    }
    return directions;
}

/// Bad directions share registers with good ones, which they must not disturb. The sanitizers watch the
/// reads.
template <class Real, class Sampler>
void checkBatch(const Sampler& sampler, double tolerance) {
    for (const std::size_t count : {0U, 1U, 15U, 16U, 17U, 700U}) {
        std::vector<Vec3<Real>> directions = Random().directions<Real>(count);
        const auto hostile = hostileDirections<Real>();
        const std::size_t firstGood = count > hostile.size() ? hostile.size() + 1 : 0;
        std::copy_n(hostile.begin(), firstGood > 0 ? hostile.size() : 0,
                    directions.begin() + (firstGood > 0 ? 1 : 0));
        std::vector<Sample<Real>> samples(count);
        std::vector<Real> values(count);
        REQUIRE(sampleBatch(sampler, directions, samples) == count);
        REQUIRE(sampleBatch(sampler, std::span(directions), std::span(values)) == count);
        for (std::size_t i = 0; i < count; ++i) {
            const Sample<Real> single = sampler.sample(directions[i]);
            if (i == 0 || i >= firstGood) {
                REQUIRE(difference(samples[i], single) < tolerance);
                REQUIRE(std::abs(double(values[i] - single.value)) < tolerance);
            }
        }
    }
}

} // namespace

TEST_CASE("each filter reproduces the polynomials of its degree") {
    CHECK(reproductionError<Hermite>(productOfPowers(3)) < 1e-10);
    CHECK(reproductionError<Bicubic>(productOfPowers(2)) < 1e-11);
    CHECK(reproductionError<Differences<Bicubic>>(productOfPowers(2)) < 1e-11);
    CHECK(reproductionError<FastBicubic>(productOfPowers(1)) < 1e-12);
    CHECK(reproductionError<Bilinear>(productOfPowers(1)) < 1e-12);
    CHECK(reproductionError<Differences<Bilinear>>(productOfPowers(1)) < 1e-12);
    CHECK(reproductionError<Bicubic>(productOfPowers(3)) > 0.1);
}

TEST_CASE("bicubic differences from one block equal five separate lookups") {
    const std::vector<float> texels = Random().field(sh::Band(6), 1);
    const TexelReader<float, 1> reader{texels.data(), 7, 1};
    const auto at = [&](double x, double y) {
        return bicubicFilter(reader, PlanePoint<double>{0, x, y}).value;
    };
    for (const double x : {1.5, 2.0, 2.3, 3.8, 4.5}) {
        const double y = 6 - x * 0.99 - 0.02;
        const auto [value, perX, perY] = Differences<Bicubic>::filter(reader, PlanePoint<double>{0, x, y});
        CHECK(glm::distance(glm::dvec3(value, perX, perY), {at(x, y), at(x + 0.5, y) - at(x - 0.5, y),
                                                            at(x, y + 0.5) - at(x, y - 0.5)}) < 1e-12);
    }
}

TEST_CASE("nearest returns the closest texel") {
    std::vector<float> texels(25);
    std::iota(texels.begin(), texels.end(), 0.0F);
    const auto [value, perX, perY] =
        nearestFilter(TexelReader<float, 1>{texels.data(), 5, 1}, PlanePoint<float>{0, 1.49F, 2.51F});
    CHECK((value == 16 && perX == 1 && perY == 5));
}

TEST_CASE("the cube chart and its inverse round-trip at any length") {
    for (const glm::dvec3& direction : Random().directions(200)) {
        const CubePoint<double> point = cubeChart(direction * 1e-200);
        CHECK(largestOf({std::abs(point.u), std::abs(point.v)}) <= 1);
        CHECK(glm::distance(
                  glm::normalize(cubeDirection(int(point.axis) + (point.sign < 0 ? 3 : 0), point.u, point.v)),
                  direction) < 1e-14);
    }
}

TEMPLATE_TEST_CASE("a map's gradient is the derivative of its value", "", Hermite, Bicubic, FastBicubic,
                   Bilinear) {
    const auto map = bake<PaddedCube, TestType, double>(Random().expansion(4), 5);
    Random random(2);
    for (const glm::dvec3& direction : random.directions(100)) {
        const glm::dvec3 step = 1e-7 * glm::normalize(glm::cross(direction, random.direction()));
        const glm::dvec3 gradient = map.sample(7.0 * direction).gradient;
        CHECK(std::abs(map.value(direction + step) - map.value(direction - step) -
                       2 * glm::dot(gradient, step)) < 1e-12);
        CHECK(std::abs(glm::dot(gradient, direction)) < 1e-12);
    }
}

TEST_CASE("batches equal single samples, and no direction reads out of bounds") {
    const sh::Expansion f = Random().expansion(4);
    const int resolution = GENERATE(1, 6);
    checkBatch<float>(bake<Cube>(f, resolution), 1e-4);
    checkBatch<float>(bake<PaddedCube, Hermite, Half>(Random().expansion(4, Symmetry::Even), resolution),
                      1e-4);
    checkBatch<double>(bake<Cube, Hermite, double>(f, resolution), 1e-12);
    checkBatch<float>(bake<PaddedCube, Bicubic, Half>(f, resolution), 1e-4);
    checkBatch<float>(bake<Cube, Differences<Bilinear>>(f, resolution), 1e-4);
    checkBatch<float>(bake<Cube, Nearest>(f, resolution), 1e-4);
    checkBatch<float>(bake<PaddedCube, Differences<Bicubic>>(f, resolution), 1e-4);
    checkBatch<float>(bake<Octahedral>(f, 2 * resolution), 1e-4);
    checkBatch<float>(bake<Octahedral, Bilinear>(f, 2 * resolution), 1e-4);
    checkBatch<float>(bake<Fibonacci>(f, 50 * resolution), 1e-3);
    checkBatch<double>(bake<Fibonacci, Nearest>(f, 50 * resolution), 1e-10);
}

TEST_CASE("batches of codes equal single ones") {
    const std::vector<glm::vec3> directions = Random().directions<float>(1003);
    std::vector<std::uint32_t> codes(directions.size()), precise = codes;
    std::vector<glm::vec3> decoded(directions.size());
    const bool hemisphere = GENERATE(false, true);
    const OctahedralCode code{16, hemisphere};
    quantizeBatch(code, directions, codes);
    quantizePreciseBatch(code, directions, precise);
    REQUIRE(dequantizeBatch(code, codes, decoded) == codes.size());
    for (std::size_t i = 0; i < codes.size(); ++i) {
        REQUIRE((codes[i] == octahedralQuantize(code, directions[i]) &&
                 precise[i] == octahedralQuantizePrecise(code, directions[i])));
        REQUIRE(glm::distance(decoded[i], octahedralDequantize(code, codes[i])) < 1e-6F);
    }
    const FibonacciSet set{GENERATE(100U, 8000003U), hemisphere};
    quantizeBatch(set, directions, codes);
    dequantizeBatch(set, codes, decoded);
    for (std::size_t i = 0; i < codes.size(); ++i) {
        const glm::vec3 d(directions[i].x, directions[i].y,
                          hemisphere ? std::abs(directions[i].z) : directions[i].z);
        REQUIRE(glm::distance(decoded[i], fibonacciPoint(set, codes[i])) < 1e-6F);
        REQUIRE(glm::distance(decoded[i], d) <
                glm::distance(fibonacciPoint(set, fibonacciNearest(set, d)), d) + 1e-6F);
    }
    REQUIRE(quantizeBatch(set, hostileDirections<float>(), codes) == 512);
    CHECK(std::ranges::max(codes) < set.count);
}

TEST_CASE("batches of direct SH equal single samples") {
    checkBatch<float>(sh::Evaluator<float>(Random().expansion(8, Symmetry::Even)), 1e-3);
    checkBatch<double>(sh::Evaluator<double>(Random().expansion(15)), 1e-10);
}

TEST_CASE("a view samples the user's memory, and checks its size") {
    const auto map = bake<Cube, Bicubic>(Random().expansion(3), 8);
    const std::vector<float> own(map.numbers().begin(), map.numbers().end());
    const MapView<Cube, Bicubic> view(Cube(8), own, {2, 10});
    const glm::vec3 direction(1, 2, 3);
    static_assert(noexcept(view.sample(direction)));
    CHECK(std::abs(view.value(direction) - (10 + 2 * map.value(direction))) < 1e-5F);
    CHECK(glm::distance(
              view.withFilter<Differences<Bicubic>>().sample(direction).gradient,
              2.0F * sampleBicubicDifferences(own.data(), Cube(8).grid<Bicubic>(), direction).gradient) <
          1e-5F);
    CHECK_THROWS_WITH((MapView<Cube, Bicubic>(Cube(9), own)), mentions("needs 1176 numbers"));
    CHECK_THROWS_WITH(map.view(1), mentions("0 to 0"));
}

TEST_CASE("Half holds every binary16 number, and rounds to the nearest even") {
    for (std::uint16_t bits = 0; bits < 0x7c00; ++bits) {
        const auto defined = [](int pattern) {
            return pattern < 1024 ? std::ldexp(float(pattern), -24)
                                  : std::ldexp(float(1024 + pattern % 1024), pattern / 1024 - 25);
        };
        const float tie = (defined(bits) + defined(bits + 1)) / 2;
        if (Half(defined(bits)).bits != bits || float(Half(-defined(bits))) != -defined(bits) ||
            Half(tie).bits != bits + bits % 2 || Half(std::nextafter(tie, 0.0F)).bits != bits) {
            FAIL("bits " << bits);
        }
    }
    CHECK(Half(1e6F).bits == 0x7c00);
    CHECK(isNan(double(Half(std::nanf("")))));
}
