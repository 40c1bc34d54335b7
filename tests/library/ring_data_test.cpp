#include "support/catch.hpp"
#include "support/random.hpp"

#include <sphermite/sphermite.hpp>

#include <glm/trigonometric.hpp>

using namespace sphermite;
using namespace sphermite::testing;

namespace {

std::vector<double> steps(double first, double step, std::size_t count) {
    std::vector<double> all(count);
    std::ranges::generate(all, [&, i = 0]() mutable { return first + step * i++; });
    return all;
}

double smooth(double latitude, double longitude) {
    const double ring = std::cos(glm::radians(latitude)), x = ring * std::cos(glm::radians(longitude)),
                 y = ring * std::sin(glm::radians(longitude));
    return x + 2 * y + 3 * std::sin(glm::radians(latitude)) + 1.5 * x * y;
}

template <class Function>
std::vector<double> tabulate(const std::vector<double>& latitudes, const std::vector<double>& longitudes,
                             Function function) {
    std::vector<double> values;
    for (const double latitude : latitudes) {
        std::ranges::transform(longitudes, std::back_inserter(values),
                               [&](double longitude) { return function(latitude, longitude); });
    }
    return values;
}

double errorOfSmooth(const RingSpline& spline) {
    Random random;
    Extremes worst;
    for (int i = 0; i < 500; ++i) {
        const LatLonPoint<double> point{std::clamp(random.uniform(-92, 92), -90.0, 90.0),
                                        random.uniform(-400, 400)};
        worst.add(std::abs(spline.sample(point).value - smooth(point.latitude, point.longitude)));
    }
    return worst.largest();
}

} // namespace

TEST_CASE("evenly spaced data come back at their nodes, and a smooth function between them") {
    // With both poles, with neither, with one, and a whole step short of them.
    const auto latitudes =
        GENERATE(steps(90, -5, 37), steps(-87.5, 5, 36), steps(90, -4, 45), steps(-85, 5, 35));
    // From 0, westward, with a repeated meridian, and odd in number.
    const auto longitudes =
        GENERATE(steps(0, 5, 72), steps(177.5, -5, 72), steps(-180, 6, 61), steps(13.7, 360.0 / 67, 67));
    CHECK(errorOfSmooth(
              RingSpline(latLonData(tabulate(latitudes, longitudes, smooth), latitudes, longitudes))) < 1e-8);

    const auto rough = [](double latitude, double longitude) {
        return std::sin(1000 * latitude + 700 * smooth(0, longitude));
    };
    const RingSpline spline(latLonData(tabulate(latitudes, longitudes, rough), latitudes, longitudes));
    const auto found = tabulate(latitudes, longitudes, [&](double latitude, double longitude) {
        return spline.sample(LatLonPoint<double>{latitude, longitude}).value;
    });
    CHECK(largestDifference(found, tabulate(latitudes, longitudes, rough)) < 1e-11);
    CHECK(spline.error() == 0);
}

TEST_CASE("uneven rings come back too, and rings that crowd say how far the spline is from them") {
    std::vector<double> latitudes = steps(-87, 5.8, 31);
    const std::vector<double> longitudes = steps(0, 5, 72);
    std::ranges::for_each(latitudes, [](double& latitude) { latitude += std::sin(latitude); });
    CHECK(errorOfSmooth(
              RingSpline(latLonData(tabulate(latitudes, longitudes, smooth), latitudes, longitudes))) < 1e-7);

    const std::vector<double> noise = tabulate(
        latitudes, longitudes, [random = Random()](double, double) mutable { return random.normal(); });
    for (const bool crowds : {false, true}) {
        latitudes[10] = crowds ? latitudes[11] - 0.1 : latitudes[10];
        const RingSpline spline(latLonData(noise, latitudes, longitudes));
        const auto found = tabulate(latitudes, longitudes, [&](double latitude, double longitude) {
            return spline.sample(LatLonPoint<double>{latitude, longitude}).value;
        });
        CHECK((spline.error() > 0) == crowds);
        CHECK(std::abs(largestDifference(found, noise) - spline.error()) < 1e-11);
    }
}

TEST_CASE("a spline of data bakes and batches as any function does") {
    const std::vector<double> latitudes = steps(90, -5, 37), longitudes = steps(0, 5, 72);
    const RingSpline spline(latLonData(tabulate(latitudes, longitudes, smooth), latitudes, longitudes));
    std::array<Sample<double>, 1> batch{};
    sampleBatch(spline, std::array{glm::dvec3(0, 0, 2)}, batch);
    CHECK(glm::distance(batch[0].gradient, {1, 2, 0}) < 1e-7);
    CHECK(std::abs(bake<Cube>(spline, 16).value(glm::dvec3(1, 0, 0)) - 1) < 1e-4);
}

TEST_CASE("what does not cover the globe evenly is refused") {
    const auto arrange = [](const std::vector<double>& latitudes, const std::vector<double>& longitudes) {
        return latLonData(tabulate(latitudes, longitudes, smooth), latitudes, longitudes);
    };
    CHECK_THROWS_WITH(arrange(steps(-60, 5, 25), steps(0, 5, 72)), mentions("not global"));
    CHECK_THROWS_WITH(arrange(steps(-90, 5, 37), steps(0, 5, 71)), mentions("not global"));
    CHECK_THROWS_WITH(arrange({90, 85, 80, -80, -85, -90}, steps(0, 5, 72)), mentions("no latitude between"));
    CHECK_THROWS_WITH(arrange(steps(-90, 5, 37), {0, 120, 180, 270}), mentions("not evenly spaced"));
    CHECK_THROWS_WITH(arrange(steps(0, 5, 37), steps(0, 5, 72)), mentions("between -90 and 90"));
    CHECK_THROWS_WITH(arrange({90, 0, 0, -90}, steps(0, 5, 72)), mentions("twice"));
    CHECK_THROWS_WITH(healpixData(std::vector<double>(108), true), mentions("power of 2"));
    CHECK_THROWS_WITH(RingSpline(healpixData(std::vector<double>(12, std::nan("")))), mentions("NaN"));
}
