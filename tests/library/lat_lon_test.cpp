#include "support/catch.hpp"
#include "support/random.hpp"

#include <sphermite/sphermite.hpp>

#include <glm/trigonometric.hpp>

using namespace sphermite;
using namespace sphermite::testing;

namespace {

/// Scattered, then on the poles and ever nearer to them, then on and beside the date line.
std::vector<glm::dvec3> hardDirections(std::size_t scattered = 500) {
    std::vector<glm::dvec3> directions = Random(3).directions(scattered);
    for (const double z : {1.0, -1.0}) {
        for (const double ring : {0.0, 1e-200, 1e-12, 1e-7, 1e-4, 3e-3, 0.02, 0.1}) {
            directions.insert(directions.end(), {{0.6 * ring, -0.8 * ring, z}, {-ring, 0, z}});
        }
        directions.insert(directions.end(),
                          {{1, z * 1e-17, 0}, {-1, z * 1e-17, 0.3}, {-1, z * 0.0, 0}, {0, z, 0}});
    }
    return directions;
}

/// The largest errors of the value and of the gradient.
template <class Real, class Sampler>
glm::dvec2 worstErrors(const Sampler& sampler, const sh::Expansion& f, std::size_t scattered = 500) {
    Extremes value, gradient;
    for (const glm::dvec3& direction : hardDirections(scattered)) {
        const Vec3<Real> rounded(direction);
        const Sample<double> truth =
            sampleSh(f.coefficients().data(), f.band().degree(), f.band().even(), glm::dvec3(rounded));
        const Sample<Real> found = sampler.sample(rounded);
        value.add(std::abs(double(found.value) - truth.value));
        gradient.add(glm::distance(glm::dvec3(found.gradient), truth.gradient));
    }
    return {value.largest(), gradient.largest()};
}

} // namespace

TEMPLATE_TEST_CASE_SIG("a spline's error falls with the power of its degree, at the poles too", "",
                       ((int Degree), Degree), 3, 5, 7, 9, 11, 13, 15) {
    const sh::Expansion f = Random().expansion(12);
    const auto coarse = bake<LatLon, Spline<Degree>, double>(f, 16),
               fine = bake<LatLon, Spline<Degree>, double>(f, 32);
    const glm::dvec2 before = worstErrors<double>(coarse, f), after = worstErrors<double>(fine, f);
    CHECK(after.x < before.x / std::pow(2, Degree + 1));
    CHECK(after.y < before.y / std::pow(2, Degree));

    // The transform and the recursive filters must find the same spline.
    const sh::Evaluator<double> direct(f);
    const auto sampled =
        bake<LatLon, Spline<Degree>, double>([&](const glm::dvec3& d) { return direct.value(d); }, 32);
    Extremes difference;
    for (const glm::dvec3& direction : hardDirections()) {
        difference.add(std::abs(sampled.value(direction) - fine.value(direction)));
    }
    CHECK(difference.largest() < 1e-12);
}

TEST_CASE("degree 8 has 130 dB in 28 kB of floats, and a true gradient at the poles") {
    const sh::Expansion f = Random().expansion(8);
    const auto map = bake<LatLon>(f, 53);
    CHECK(map.byteCount() < 28000);
    const MapError error = measureError(map, f);
    CHECK(error.psnr() > 130);
    const glm::dvec2 worst = worstErrors<float>(map, f);
    CHECK(worst.x < 3e-7 * (error.high - error.low));
    CHECK(worst.y < 3e-5 * (error.high - error.low));
}

TEST_CASE("a tolerance of 1e-10 holds at degree 40, in less than a megabyte") {
    const sh::Expansion f = Random().expansion(40);
    const auto [map, error] = bakeToTolerance<LatLon, Spline<15>, double>(f, 1e-10);
    CHECK(map.byteCount() < 1000000);
    const double worst = worstErrors<double>(map, f, 5000).x;
    CHECK((worst < 1e-10 && worst < 1.05 * error.largest && worst > error.largest / 3));
}

TEST_CASE("any number of rows bakes, and too few leave out the degrees that would alias") {
    const sh::Expansion f = Random().expansion(20);
    for (const int rows : {2, 3, 9, 67, 127}) {
        const auto map = bake<LatLon, Spline<7>, double>(f, rows);
        const sh::Evaluator<double> kept(f.inBand(sh::Band(std::min(20, rows - 1))));
        const double latitude = std::numbers::pi / 2 - std::numbers::pi / rows;
        CHECK(std::abs(map.sample(LatLonPoint<double>{90 - 180.0 / rows, 180}).value -
                       kept.value(glm::dvec3(-std::cos(latitude), 0, std::sin(latitude)))) < 1e-12);
    }
    CHECK_THROWS_WITH(bake<LatLon>(f, 1), mentions("pole to pole"));
    CHECK_THROWS_WITH(bake<LatLon>([](glm::dvec3 d) { return d.z > 0.99 ? std::nan("") : 0; }, 8),
                      mentions("NaN"));
}

TEST_CASE("latitudes and longitudes give the slopes east and north, and a large mean costs nothing") {
    const auto map = bake<LatLon>([](const glm::dvec3& d) { return glm::dvec2(6371000 + d.z, d.x); }, 24);
    for (const double latitude : {-90.0, -89.999, -31.0, 0.0, 64.0, 90.0}) {
        for (const double longitude : {-540.0, -180.0, -1e-14, 77.0, 360.0, 1000.0}) {
            const double north = glm::radians(latitude), east = glm::radians(longitude);
            const LatLonSample<double> z = map.sample(LatLonPoint<double>{latitude, longitude}),
                                       x = map.view(1).sample(LatLonPoint<double>{latitude, longitude});
            CHECK(std::abs(z.value - 6371000 - std::sin(north)) < 1e-6);
            CHECK(glm::distance(glm::dvec2(z.east, z.north), {0, std::cos(north)}) < 1e-5);
            CHECK(glm::distance(glm::dvec2(x.east, x.north),
                                {-std::sin(east), -std::sin(north) * std::cos(east)}) < 1e-5);
        }
    }
    CHECK(std::abs(convert<double>(map).value(glm::dvec3(0, 3, 4)) - 6371000.8) < 1e-6);
}

TEMPLATE_TEST_CASE("a spline's batches equal its single lookups, at each level", "", float, double) {
    const auto map = bake<LatLon, Spline<9>, TestType>(Random().expansion(10), 20);
    const double tolerance = 2000 * double(std::numeric_limits<TestType>::epsilon());
    std::vector<Vec3<TestType>> directions;
    std::vector<LatLonPoint<TestType>> points;
    for (const glm::dvec3& d : hardDirections()) {
        directions.emplace_back(d);
        points.push_back({TestType(90 * glm::normalize(d).z), TestType(500 * d.x)});
    }
    std::vector<Sample<TestType>> samples(directions.size());
    std::vector<LatLonSample<TestType>> slopes(directions.size());
    for (const bool isBaseline : {true, false}) {
        if (isBaseline) {
            detail::sampleLatLonBatch(detail::latLonTableOf(map.view()), directions.data(), samples.data(),
                                      samples.size(), detail::SimdLevel::Baseline);
        } else {
            sampleBatch(map, directions, samples);
        }
        sampleBatch(map, points, slopes);
        Extremes worst;
        for (std::size_t i = 0; i < samples.size(); ++i) {
            const auto one = map.sample(directions[i]);
            const auto other = map.sample(points[i]);
            worst.add(double(std::abs(one.value - samples[i].value) +
                             glm::distance(one.gradient, samples[i].gradient)));
            worst.add(double(std::abs(other.value - slopes[i].value) + std::abs(other.east - slopes[i].east) +
                             std::abs(other.north - slopes[i].north)));
        }
        CHECK(worst.largest() < tolerance);
    }
    // No direction may read outside the table.
    constexpr TestType infinity = std::numeric_limits<TestType>::infinity();
    const std::vector<Vec3<TestType>> bad{
        {0, 0, 0}, {infinity, 1, -infinity}, {std::numeric_limits<TestType>::quiet_NaN(), 1, 0}};
    CHECK(sampleBatch(map, bad, samples) == bad.size());
}

TEST_CASE("a source whose values were replaced is no longer taken for its SH") {
    Source source = makeSource(Random().expansion(40));
    source.values = [](std::span<const glm::dvec3> directions, std::span<double> out) {
        std::ranges::transform(directions, out.begin(), [](const glm::dvec3& d) { return d.y; });
    };
    CHECK(std::abs(bake<LatLon>(source, 50).value(glm::dvec3(0, 3, 4)) - 0.6) < 1e-6);
}

TEST_CASE("splines bake from images and maps, and come back from files") {
    std::vector<float> pixels(64UL * 32);
    std::ranges::generate(pixels, [i = 0]() mutable {
        const int row = i++ / 64;
        return float(std::cos((row + 0.5) * std::numbers::pi / 32));
    });
    const auto fromImage = bakeFiltered<LatLon>(EquirectImage(64, 32, 1, pixels), 16);
    const auto fromMap = bake<LatLon, Spline<5>, double>(fromImage, 24);
    CHECK(measureError(fromMap, [](glm::dvec3 d) { return d.z; }).largest < 1e-3);
    const MapFile file = decodeKtx2(encodeKtx2(toFile(fromMap)));
    CHECK(std::ranges::equal(toMap<LatLon, Spline<5>, double>(file).numbers(), fromMap.numbers()));
    CHECK_THROWS_WITH((toMap<LatLon, Spline<5>>(file)), mentions("load them as double"));
}

TEST_CASE("splines of format version 1 open whole") {
    // Both hold 100 + z, on 6 rows.
    const auto floats = toMap<LatLon, Spline<5>>(readKtx2(sourceFile("tests/fixtures/v1-lat-lon-f32.ktx2")));
    const auto doubles =
        toMap<LatLon, Spline<7>, double>(readKtx2(sourceFile("tests/fixtures/v1-lat-lon-f64.ktx2")));
    for (const glm::dvec3& direction : Random().directions(50)) {
        CHECK(std::abs(floats.value(direction) - 100 - direction.z) < 1e-5);
        CHECK(std::abs(doubles.value(direction) - 100 - direction.z) < 1e-7);
    }
}
