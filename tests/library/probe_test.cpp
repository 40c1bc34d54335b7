#include "support/catch.hpp"
#include "support/random.hpp"

#include <sphermite/probe/baselines.hpp>
#include <sphermite/probe/fit.hpp>
#include <sphermite/probe/tools.hpp>

using namespace sphermite;
using namespace sphermite::testing;

namespace {

/// As Blender maps an image: +x in the middle, and +y a quarter from the left.
template <class Radiance>
Environment paint(int height, const Radiance& radiance, int rows = Environment::fitRows) {
    std::vector<float> rgb;
    for (int y = 0; y < height; ++y) {
        for (int x = 0; x < 2 * height; ++x) {
            const double polar = std::numbers::pi * (y + 0.5) / height,
                         azimuth = std::numbers::pi * (1 - (x + 0.5) / height);
            const glm::vec3 color(radiance(glm::dvec3(std::sin(polar) * std::cos(azimuth),
                                                      std::sin(polar) * std::sin(azimuth), std::cos(polar))));
            rgb.insert(rgb.end(), {color.x, color.y, color.z});
        }
    }
    return {2 * height, height, rgb, rows};
}

/// The textbook form, with its own half vector and Smith's Lambda.
double textbookReflectance(const glm::dvec3& n, const glm::dvec3& v, const glm::dvec3& l, double alpha) {
    const auto lambda = [&](double cosine) {
        return (std::sqrt(1 + alpha * alpha * (1 / (cosine * cosine) - 1)) - 1) / 2;
    };
    const double nh = glm::dot(n, glm::normalize(v + l)), nl = glm::dot(n, l), nv = glm::dot(n, v);
    const double distribution =
        alpha * alpha / (std::numbers::pi * std::pow(nh * nh * (alpha * alpha - 1) + 1, 2));
    return nl <= 0 ? 0 : distribution / (1 + lambda(nv) + lambda(nl)) / (4 * nv);
}

const ProbeFitter& fitter() {
    static const ProbeFitter shared;
    return shared;
}

glm::dvec3 sky(const glm::dvec3& d) {
    return glm::dvec3(0.2, 0.3, 0.5) * std::exp(2 * d.z) + glm::dvec3(4, 2, 1) * std::exp(6 * (d.y - 1));
}

struct Query {
    glm::dvec3 normal, view;
    double alpha;
};

std::vector<Query> queries(std::size_t count) {
    Random random;
    std::vector<Query> all(count);
    for (Query& query : all) {
        query.normal = random.direction();
        query.view = glm::normalize(query.normal + 0.99 * random.direction());
        query.alpha = random.uniform(0.2, 1);
    }
    return all;
}

} // namespace

TEST_CASE("a white furnace returns the directional albedo, and pi of irradiance") {
    const Probe probe = fitter().fit(paint(1, [](const glm::dvec3&) { return 1.0F; }));
    const glm::dvec3 normal = Random().direction(), side = detail::perpendicular(normal);
    const std::vector<glm::dvec3> lights = detail::spiralDirections(200000);
    for (const double cosine : {0.07, 0.3, 0.62, 1.0}) {
        for (const double alpha : {0.23, 0.56, 1.0}) {
            const glm::dvec3 view = cosine * normal + std::sqrt(1 - cosine * cosine) * side;
            glm::dvec2 albedo(0);
            for (const glm::dvec3& light : lights) {
                albedo += textbookReflectance(normal, view, light, alpha) *
                          glm::dvec2(1, std::pow(1 - glm::dot(view, glm::normalize(view + light)), 5));
            }
            albedo *= 4 * std::numbers::pi / double(lights.size());
            const Reflection<double> result = probeReflection(probe, normal, view, alpha);
            CAPTURE(cosine, alpha);
            CHECK(std::abs(result.base.y / albedo.x - 1) < 0.01);
            CHECK(std::abs(result.tail.y - albedo.y) < 0.003);
            const glm::dvec3 white = probeShade(probe.numbers.data(), probe.layout, ggxAlbedoTable().data(),
                                                normal, view, alpha, glm::dvec3(0.04), glm::dvec3(1));
            CHECK(std::abs(white.x - 1) < 0.002);
        }
    }
}

TEST_CASE("a sun of one pixel keeps its power and its direction") {
    constexpr int height = 128;
    const auto pixel = std::size_t(GENERATE(40 * 256 + 70, 3, 64 * 256));
    std::vector<float> rgb(std::size_t(6) * height * height);
    rgb[3 * pixel] = 1e5F;
    const std::size_t row = pixel / 256;
    const double step = std::numbers::pi / height, polar = (double(row) + 0.5) * step,
                 azimuth = std::numbers::pi - (double(pixel % 256) + 0.5) * step;
    const glm::dvec3 sun(std::sin(polar) * std::cos(azimuth), std::sin(polar) * std::sin(azimuth),
                         std::cos(polar));
    const double power = 1e5 * step * step * std::sin(polar);
    const Probe probe = fitter().fit(Environment(2 * height, height, rgb));
    for (const auto& [normal, view, alpha] : queries(200)) {
        const double expected = power * textbookReflectance(normal, view, sun, alpha);
        const glm::dvec3 result = probeReflection(probe, normal, view, alpha).base;
        REQUIRE((std::abs(result.x - expected) < 0.03 * expected + 0.005 * power && result.y < 1e-20));
        REQUIRE(std::abs(probeIrradiance(probe.numbers.data(), probe.layout, normal).x -
                         power * std::max(glm::dot(normal, sun), 0.0)) < 0.005 * power);
    }
}

TEST_CASE("with more suns than lobes, irradiance loses no channel, and keeps its mean") {
    constexpr std::size_t height = 64;
    const glm::vec3 dim = glm::vec3(0.03, 0.05, 0.1) * GENERATE(0.0F, 1.0F);
    Random random;
    std::vector<glm::vec3> pixels(2 * height * height, dim);
    const std::vector<glm::dvec3> normals = random.directions<double>(5000);
    for (int suns = 1; suns <= 6; ++suns) {
        pixels[std::size_t(random.uniform(0.1, 0.55) * double(pixels.size()))] =
            5e3 * (0.6 + 0.4 * random.direction());
        std::vector<float> rgb;
        for (const glm::vec3& pixel : pixels) {
            rgb.insert(rgb.end(), {pixel.x, pixel.y, pixel.z});
        }
        const Environment environment(2 * height, height, rgb);
        const Probe probe = fitter().fit(environment);
        CAPTURE(suns, dim.x);
        CHECK(std::ranges::all_of(normals, [&](const glm::dvec3& normal) {
            // Behind the suns a black sky may be black, but then in every channel.
            const glm::dvec3 found = probeIrradiance(probe.numbers.data(), probe.layout, normal);
            const double brightest = std::max({found.x, found.y, found.z});
            return glm::all(glm::greaterThanEqual(
                found, glm::max(0.4 * std::numbers::pi * glm::dvec3(dim), 0.002 * brightest - 1e-6)));
        }));
        double mean = 0, power = 0;
        for (const glm::dvec3& normal : detail::spiralDirections(1000)) {
            mean += probeIrradiance(probe.numbers.data(), probe.layout, normal).y / 1000;
        }
        for (const glm::vec4& light : environment.powers()) {
            power += double(light.y);
        }
        CHECK(std::abs(4 * mean / power - 1) < 0.02);
    }
}

TEST_CASE("probes beat the split sum, keep the mean, and improve on the paper's form") {
    const Environment environment = paint(32, sky);
    const SplitSum splitSum(environment, 32);
    const Probe probe = fitter().fit(environment),
                paper = ProbeFitter(ProbeFitOptions::paper()).fit(environment);
    glm::dvec3 squares(0);
    glm::dvec2 means(0);
    for (const auto& [normal, view, alpha] : queries(600)) {
        const double truth = integrateReflection(environment, normal, view, alpha).base.x;
        const glm::dvec3 results(probeReflection(probe, normal, view, alpha).base.x,
                                 probeReflection(paper, normal, view, alpha).base.x,
                                 splitSum.reflection(normal, view, alpha).base.x);
        squares += (results - truth) * (results - truth);
        means += glm::dvec2(results.x, truth);
        // Seen along the normal, the split sum is exact but for its table.
        REQUIRE(std::abs(splitSum.reflection(normal, normal, alpha).base.x /
                             integrateReflection(environment, normal, normal, alpha).base.x -
                         1) < 0.08);
    }
    CHECK((squares.x < 0.2 * squares.z && squares.x < 0.5 * squares.y && squares.y < 3 * squares.z));
    CHECK(std::abs(means.x / means.y - 1) < 0.01);
}

TEST_CASE("black, negative, NaN and infinite pixels give finite probes") {
    // By their bits, which -ffast-math cannot assume away: 0, -3, NaN and infinity.
    constexpr std::uint32_t infinite = 0x7f800000;
    const auto bits = GENERATE_COPY(as<std::uint32_t>(), 0U, 0xc0400000, 0x7fc00000U, infinite);
    const auto bad = std::bit_cast<float>(bits);
    const Environment environment = paint(8, [&](const glm::dvec3& d) {
        return d.z > 0.5 ? glm::vec3(bad) : glm::vec3(0, 0, d.x > 0 ? 1 : 0);
    });
    CHECK((environment.repairedCount() > 0) == (bits != 0));
    const Probe probe = fitter().fit(environment);
    for (const auto& [normal, view, alpha] : queries(100)) {
        const glm::dvec3 result = probeReflection(probe, normal, view, alpha).base;
        REQUIRE(glm::all(
            glm::lessThan(glm::abs(result), bits == infinite ? glm::dvec3(2) : glm::dvec3(1e-20, 1e-20, 2))));
        REQUIRE(std::isfinite(probeReflection(probe, normal, -normal, std::nan("")).base.z));
    }
}

TEST_CASE("probes rotate, blend, clamp roughness, and batch") {
    const std::vector<Probe> probes = fitter().fit(
        std::vector{paint(16, sky), paint(16, [](const glm::dvec3& d) { return 1.2 * sky(d); })});
    const glm::dmat3 rotation = Random().rotation();
    const Probe turned = rotateProbe(probes[0], rotation), blended = blendProbes(probes[0], probes[1], 0.25F);
    std::vector<glm::vec3> normals, views;
    std::vector<float> alphas;
    for (const auto& [normal, view, alpha] : queries(37)) {
        const Reflection<double> first = probeReflection(probes[0], normal, view, alpha);
        CHECK(glm::distance(probeReflection(turned, rotation * normal, rotation * view, alpha).base,
                            first.base) < 1e-4);
        CHECK(
            glm::distance(blendReflections(first, probeReflection(probes[1], normal, view, alpha), 0.25).base,
                          1.05 * first.base) < 1e-3);
        CHECK(std::abs(probeReflection(blended, normal, view, alpha).base.x / first.base.x - 1.05) < 0.005);
        CHECK(probeReflection(probes[0], normal, view, 0).base ==
              probeReflection(probes[0], normal, view, 0.2).base);
        normals.emplace_back(normal);
        views.emplace_back(view);
        alphas.push_back(float(alpha));
    }
    std::vector<Reflection<float>> results(normals.size());
    REQUIRE(probeReflectionBatch(probes[0], normals, views, alphas, results) == results.size());
    for (std::size_t i = 0; i < results.size(); ++i) {
        const Reflection<float> single = probeReflection(probes[0], normals[i], views[i], alphas[i]);
        CHECK(glm::distance(results[i].base, single.base) + glm::distance(results[i].tail, single.tail) <
              1e-4F);
    }
}

TEST_CASE("the reference integral equals a quadrature of the textbook BRDF") {
    const Environment environment = paint(256, sky, 128);
    const std::vector<glm::dvec3> lights = detail::spiralDirections(100000);
    for (const auto& [normal, view, alpha] : queries(12)) {
        Reflection<double> truth{glm::dvec3(0), glm::dvec3(0)};
        for (const glm::dvec3& light : lights) {
            const glm::dvec3 reflected = 4 * std::numbers::pi / double(lights.size()) *
                                         textbookReflectance(normal, view, light, alpha) * sky(light);
            truth.base += reflected;
            truth.tail += std::pow(1 - glm::dot(view, glm::normalize(view + light)), 5) * reflected;
        }
        const Reflection<double> found = integrateReflection(environment, normal, view, alpha);
        CHECK(glm::distance(found.base, truth.base) < 3e-3 * glm::length(truth.base));
        CHECK(glm::distance(found.tail, truth.tail) < 1e-2 * glm::length(truth.tail));
    }
}
