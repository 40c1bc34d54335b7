#include "support/catch.hpp"
#include "support/random.hpp"

#include "support/scratch.hpp"
#include "support/uploaded_table.hpp"
#include "support/validated_device.hpp"
#include "twins_comp.hpp"
#include <regex>
#include <sphermite/bake/bake.hpp>
#include <sphermite/layout/padded_cube.hpp>
#include <sphermite/map/cube_samplers.hpp>
#include <sphermite/ray/cast.hpp>
#include <sphermite/sh/direct.hpp>
#include <sphermite/vulkan/method.hpp>

using namespace sphermite;
using namespace sphermite::testing;

namespace {

using vulkan::Method;

enum class Job { Sample, Parts, Sh, ShPolynomial, Cast };

struct Input {
    glm::vec3 d;
    float t;
    glm::vec3 e;
    float unused = 0;
};

using Results = std::array<glm::vec4, 16>;

struct Setting {
    Job job = Job::Sample;
    Method method = Method::Hermite;
    bool differences = false;
    bool fromBuffer = false;
    int degree = 8;
    bool flag = false;
};

glm::vec4 flat(const Sample<float>& sample) {
    return {sample.value, sample.gradient};
}

class Twins : public ValidatedDevice {
protected:
    Twins() {
        Random random;
        for (int i = 0; i < 512; ++i) {
            inputs_.push_back({random.direction(), float(random.uniform()), random.direction()});
        }
    }

    std::vector<Results> run(const MapFile& file, const Setting& setting) const {
        return runOnDevice<Results>(device(), spirv::twins_comp, file, std::span(inputs_),
                                    {int(setting.fromBuffer), file.shape.layers, int(setting.method),
                                     int(setting.differences), file.resolution, file.shape.width,
                                     int(setting.job), setting.degree, int(setting.flag)});
    }

    /// Value and gradient must each agree to 1e-5 of their own range.
    template <class Twin>
    void compare(const MapFile& file, const Setting& setting, const Twin& twin) const {
        const std::vector<Results> results = run(file, setting);
        std::array<Extremes, 4> ranges, errors;
        for (std::size_t i = 0; i < inputs_.size(); ++i) {
            const glm::vec4 expected = flat(twin(inputs_[i].d));
            for (int part = 0; part < 4; ++part) {
                ranges[std::size_t(part)].add({0, double(expected[part])});
                errors[std::size_t(part)].add(double(std::abs(results[i][0][part] - expected[part])));
            }
        }
        for (std::size_t part = 0; part < 4; ++part) {
            CAPTURE(file.filter, setting.differences, setting.fromBuffer, setting.degree, part);
            CHECK(errors[part].largest() < 1e-5 * ranges[part].range());
        }
    }

    template <class Layout, class Filter, class Stored>
    void compareSampler(Sample<float> (*twin)(const Stored*, const CubeGrid&, const glm::vec3&),
                        const Setting& setting, Symmetry symmetry = Symmetry::None) const {
        const auto map = bake<Layout, Filter, Stored>(Random().expansion(8, symmetry), 9);
        compare(toFile(map), setting, [&](const glm::vec3& d) {
            return twin(map.numbers().data(), map.layout().template grid<Filter>(), d);
        });
    }

    std::vector<Input> inputs_;
};

std::vector<glm::vec4> partsOnHost(const Input& input, const CubeGrid& grid) {
    const auto& [d, t, e, unused] = input;
    const auto vector = [](const std::array<float, 4>& a) { return glm::vec4(a[0], a[1], a[2], a[3]); };
    const CubePoint<float> point = cubeChart(d);
    const PlanePoint<float> position = cubePosition(grid, point);
    const Ray<float> ray = clipToSlab(clipToSphere(Ray<float>{0.5F * e, d, -9, 9}, 1.0F), e);
    const CurvePoint<float> curve = hermiteCurve(d.x, d.y, e.x, e.y, t);
    return {{point.axis, point.sign, point.u, point.v},
            {cubeDirection(int(6 * t), e.x, e.y), mipLevel(grid.resolution, t)},
            {cubeGradient(point, e.x, e.y), mipGrid(grid, 1).resolution},
            {position.layer, position.x, position.y, mipGrid(grid, 1).side},
            flat(cubeSample(grid, point, {e.x, e.y, e.z})),
            {curve.value, curve.slope, ray.start, ray.end},
            vector(catmullRomWeights(t).value),
            vector(catmullRomWeights(t).slope),
            vector(bSplineWeights(t).value),
            vector(bSplineWeights(t).slope),
            flat(decodeSample({3, -2}, Sample<float>{t, e})),
            flat(blendSamples<float>({1, d}, {2, e}, t)),
            {radialNormal<float>(d, {t - 0.5F, e}), 0}};
}

std::string readFolder(const std::string& folder) {
    std::string all;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(sourceFile(folder))) {
        all += entry.is_regular_file() ? readFile(entry.path()) : "";
    }
    return all;
}

} // namespace

// These run hermiteFilter, bicubicFilter, fastBicubicFilter, bilinearFilter and nearestFilter on both sides.
TEST_CASE_METHOD(Twins, "samplers agree with C++, from textures and from buffers") {
    for (const bool fromBuffer : {false, true}) {
        compareSampler<Cube, Hermite, float>(sampleHermite, {.fromBuffer = fromBuffer});
        compareSampler<PaddedCube, Bicubic, float>(sampleBicubic,
                                                   {.method = Method::Bicubic, .fromBuffer = fromBuffer});
        compareSampler<Cube, Bilinear, float>(sampleBilinear,
                                              {.method = Method::Bilinear, .fromBuffer = fromBuffer});
        compareSampler<PaddedCube, Nearest, float>(sampleNearest,
                                                   {.method = Method::Nearest, .fromBuffer = fromBuffer});
    }
    compareSampler<PaddedCube, Hermite, Half>(sampleHermite, {}, Symmetry::Even);
    compareSampler<Cube, Bicubic, float>(sampleBicubicDifferences,
                                         {.method = Method::Bicubic, .differences = true});
}

// These run bicubicGatherFilter, bSplineFilter and bilinearGatherFilter.
TEST_CASE_METHOD(Twins, "samplers that gather agree with C++", "[gather]") {
    compareSampler<PaddedCube, Bicubic, float>(sampleBicubicGather, {.method = Method::BicubicGather});
    compareSampler<Cube, Bicubic, Half>(sampleBicubicGather, {.method = Method::BicubicGather},
                                        Symmetry::Even);
    compareSampler<PaddedCube, FastBicubic, float>(sampleBSpline, {.method = Method::BSpline});
    compareSampler<Cube, Bilinear, float>(sampleBilinearGather, {.method = Method::Bilinear});
}

TEST_CASE_METHOD(Twins, "four gathers give what 16 fetches give, on the cells' borders too", "[gather]") {
    for (std::size_t i = 0; i < 125; ++i) {
        inputs_[i].d = glm::vec3(i % 5, i / 5 % 5, i / 25) - (i == 62 ? 1.0F : 2.0F);
    }
    const auto f = Random().expansion(8);
    const MapFile file = GENERATE(true, false) ? toFile(bake<Cube, Bicubic>(f, 12))
                                               : toFile(bake<PaddedCube, Bicubic>(f, 301));
    const std::vector<Results> fetched = run(file, {.method = Method::Bicubic});
    const std::vector<Results> gathered = run(file, {.method = Method::BicubicGather});
    for (int part = 0; part < 4; ++part) {
        Extremes values, differences;
        for (std::size_t i = 0; i < inputs_.size(); ++i) {
            values.add(double(fetched[i][0][part]));
            differences.add(double(std::abs(gathered[i][0][part] - fetched[i][0][part])));
        }
        CHECK(differences.largest() <= 1e-6 * values.range());
    }
}

// A GPU's texture units weigh with about 8 bits, so this precision holds on software devices only.
TEST_CASE_METHOD(Twins, "samplers that use bilinear fetches agree with C++") {
    if (!device().isSoftware()) {
        WARN("SKIPPED: this test needs lavapipe");
        return;
    }
    compareSampler<PaddedCube, FastBicubic, float>(sampleFastBicubic, {.method = Method::FastBicubic});
    compareSampler<PaddedCube, FastBicubic, float>(sampleFastBicubicDifferences,
                                                   {.method = Method::FastBicubic, .differences = true});
    compareSampler<PaddedCube, Bilinear, float>(sampleBilinearDifferences,
                                                {.method = Method::Bilinear, .differences = true});
}

TEST_CASE_METHOD(Twins, "direct SH agree with C++") {
    for (const sh::Band band : {sh::Band(8, Symmetry::Even), sh::Band(5)}) {
        const sh::Expansion f = Random().expansion(band.degree(), band.symmetry());
        const std::vector<float> coefficients(f.coefficients().begin(), f.coefficients().end());
        const std::vector<float> polynomial = shPolynomial(f);
        compare(
            asRow(coefficients), {.job = Job::Sh, .degree = band.degree(), .flag = band.even()},
            [&](const glm::vec3& d) { return sampleSh(coefficients.data(), band.degree(), band.even(), d); });
        compare(asRow(polynomial), {.job = Job::ShPolynomial, .degree = band.degree(), .flag = band.even()},
                [&](const glm::vec3& d) {
                    return sampleShPolynomial(polynomial.data(), band.degree(), band.even(), d);
                });
    }
}

TEST_CASE_METHOD(Twins, "the small functions agree with C++") {
    const auto map = bake<Cube>(Random().expansion(1), 9);
    const std::vector<Results> results = run(toFile(map), {.job = Job::Parts});
    for (std::size_t i = 0; i < inputs_.size(); ++i) {
        const std::vector<glm::vec4> expected = partsOnHost(inputs_[i], map.layout().grid<Hermite>());
        for (std::size_t part = 0; part < expected.size(); ++part) {
            CAPTURE(i, part);
            REQUIRE(glm::distance(results[i][part], expected[part]) <
                    1e-5F * (1 + glm::length(expected[part])));
        }
    }
}

TEST_CASE_METHOD(Twins, "ray casts agree with C++") {
    const auto map = bake<Cube>(Random().expansion(8), 12);
    for (const Negative negative : {Negative::Hide, Negative::Abs}) {
        const std::vector<Results> results =
            run(toFile(map), {.job = Job::Cast, .flag = negative == Negative::Abs});
        int hits = 0;
        for (std::size_t i = 0; i < inputs_.size(); ++i) {
            const Ray<float> ray =
                clipToSphere(Ray<float>{8 * inputs_[i].t * inputs_[i].e, inputs_[i].d, -99, 99}, 10.0F);
            const RadialHit<float> hit = castRadialRay(map, ray, marchSettings(8, 10.0F, negative));
            hits += int(hit.found);
            CHECK(glm::distance(results[i][0], hit.found ? glm::vec4(hit.t, hit.direction) : glm::vec4(0)) <
                  1e-3F);
        }
        CHECK(hits > 150);
    }
}

TEST_CASE("every GLSL function has a C++ twin of its name, and is named in these tests") {
    const std::string shaders = readFolder("shaders/sphermite");
    const std::string headers = readFolder("include");
    const std::string tests = readFolder("tests/gpu");
    const std::regex definition(R"(\n(?:\w+ |SPHERMITE_CUBE_SAMPLER\()(?!sphermite)(\w+)[(,])");
    int count = 0;
    for (auto match = std::sregex_iterator(shaders.begin(), shaders.end(), definition);
         match != std::sregex_iterator(); ++match, ++count) {
        CAPTURE(match->str(1));
        CHECK(headers.find(match->str(1)) != std::string::npos);
        CHECK(tests.find(match->str(1)) != std::string::npos);
    }
    CHECK(count >= 50);
}
