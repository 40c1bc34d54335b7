#include "support/catch.hpp"
#include "support/random.hpp"

#include "support/dense_march.hpp"
#include <sphermite/bake/bake.hpp>
#include <sphermite/ray/bounds.hpp>

using namespace sphermite;
using namespace sphermite::testing;

TEST_CASE("a ray hits an ellipsoid where its closed form says") {
    const glm::dvec3 axes(1, 0.5, 0.7);
    const auto map =
        bake<Cube, Hermite, double>([&](const glm::dvec3& d) { return 1 / glm::length(d / axes); }, 48);
    Random random;
    for (int i = 0; i < 400; ++i) {
        const glm::dvec3 origin = 3.0 * random.direction();
        // Some rays go through the very centre, where the plane of the march is undefined.
        const Ray<double> ray{
            origin, glm::normalize((i % 10 == 0 ? 0 : random.uniform()) * random.direction() - origin)};
        const glm::dvec3 o = origin / axes, d = ray.direction / axes;
        const double discriminant = std::pow(glm::dot(o, d), 2) - glm::dot(d, d) * (glm::dot(o, o) - 1);
        const auto hit = castRadialRay(map, clipToSphere(ray, 1.01), marchSettings(8, 1.0));
        REQUIRE(hit.found == (discriminant > 0));
        if (hit.found) {
            CHECK(std::abs(hit.t - (-glm::dot(o, d) - std::sqrt(discriminant)) / glm::dot(d, d)) < 2e-4);
            CHECK(degreesBetween(radialNormal(hit.direction, hit.radius),
                                 (origin + hit.t * ray.direction) / (axes * axes)) < 0.1);
        }
    }
}

TEST_CASE("the normal of a negative radius points outward") {
    // r = z is a sphere of radius 1/2 around (0, 0, 1/2), and |r| adds its mirror image.
    const glm::dvec3 d(0.6, 0, -0.8);
    const glm::dvec3 normal = radialNormal(d, Sample<double>{d.z, glm::dvec3(0, 0, 1) - d.z * d});
    CHECK(glm::distance(normal, 2.0 * (0.8 * d - glm::dvec3(0, 0, -0.5))) < 1e-14);
}

TEST_CASE("the marcher finds the first hit on spiky functions") {
    const Negative negative = GENERATE(Negative::Hide, Negative::Abs);
    const sh::Band band = GENERATE(sh::Band(1), sh::Band(8, Symmetry::Even), sh::Band(11));
    Random random;
    HitTally tally;
    for (int glyph = 0; glyph < 5; ++glyph) {
        const std::vector<float> coefficients = random.field(band, 1);
        const sh::Evaluator<double> surface(sh::Expansion(band, {coefficients.begin(), coefficients.end()}));
        const RadialBounds bounds = shBounds(band, coefficients, negative).front();
        const double radius = bounds.radius;
        for (int i = 0; i < 200; ++i) {
            const glm::dvec3 origin = 2 * radius * random.direction();
            const Ray<double> ray{origin,
                                  glm::normalize(random.uniform(0, radius) * random.direction() - origin)};
            const auto hit = castRadialRay(surface, clipToBounds(ray, bounds),
                                           marchSettings(band.degree(), radius, negative));
            tally.add(denseMarch(surface, ray, 1.01 * radius, negative),
                      hit.found ? std::optional(ReferenceHit{origin + hit.t * ray.direction,
                                                             radialNormal(hit.direction, hit.radius)})
                                : std::nullopt,
                      1e-3 * radius);
        }
    }
    CHECK(tally.hits() > 300);
    CHECK(tally.wrongPercent() < 0.3);
    CHECK(tally.medianNormalError() < 0.05);
}

TEST_CASE("bounds hold the whole glyph, and give its true peak") {
    const Negative negative = GENERATE(Negative::Hide, Negative::Abs);
    const sh::Band band = GENERATE(sh::Band(0), sh::Band(3), sh::Band(8, Symmetry::Even));
    const std::vector<float> coefficients = Random().field(band, 10);
    const std::vector<RadialBounds> all = shBounds(band, coefficients, negative);
    const std::vector<glm::dvec3> directions = detail::spiralDirections(40000);
    std::vector<double> values(directions.size());
    for (std::size_t i = 0; i < all.size(); ++i) {
        const auto own = std::span(coefficients).subspan(i * band.count(), band.count());
        sampleBatch(sh::Evaluator<double>(sh::Expansion(band, {own.begin(), own.end()})), directions, values);
        const Extremes extremes = extremesOf(values);
        glm::dvec4 reach(0);
        for (std::size_t k = 0; k < values.size(); ++k) {
            const double radius = negative == Negative::Abs ? std::abs(values[k]) : std::max(values[k], 0.0);
            reach =
                glm::max(reach, radius * glm::dvec4(glm::abs(directions[k] * glm::dmat3(all[i].axes)), 1));
        }
        const glm::dvec4 bound(all[i].halfExtents, all[i].radius);
        CHECK(glm::all(glm::lessThanEqual(reach, bound * 1.00002)));
        // The two short axes keep a margin of up to 14% of the largest magnitude, hidden lobes included.
        const double margin = 0.14 * std::max(extremes.largest(), -extremes.smallest());
        CHECK(glm::all(glm::lessThanEqual(bound, 1.005 * reach + glm::dvec4(0, margin, margin, 0))));
    }
}

TEST_CASE("a glyph of zeros or NaN has empty bounds") {
    std::vector<float> coefficients(12);
    coefficients[6] = 1;
    coefficients[8] = std::nanf("");
    for (const RadialBounds& bounds : shBounds(sh::Band(2, Symmetry::Even), coefficients)) {
        const Ray<float> ray = clipToBounds(Ray<float>{{0, 0, -2}, {0, 0, 1}}, bounds);
        CHECK((bounds.radius == 0 && ray.start > ray.end));
    }
}
