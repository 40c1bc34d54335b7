// Lookups through a device's textures, samplers and gathers. tests/shaders has every function, on a buffer.
#include "support/catch.hpp"
#include "support/random.hpp"

#include "support/uploaded_table.hpp"
#include "support/validated_device.hpp"
#include "twins_comp.hpp"
#include <sphermite/bake/bake.hpp>
#include <sphermite/layout/padded_cube.hpp>
#include <sphermite/map/cube_samplers.hpp>
#include <sphermite/vulkan/method.hpp>

using namespace sphermite;
using namespace sphermite::testing;

namespace {

using vulkan::Method;

struct Setting {
    Method method = Method::Hermite;
    bool differences = false;
    bool fromBuffer = false;
};

glm::vec4 flat(const Sample<float>& sample) {
    return {sample.value, sample.gradient};
}

class Twins : public ValidatedDevice {
protected:
    Twins() {
        Random random;
        std::ranges::generate(directions_, [&] { return glm::vec4(random.direction(), 0); });
    }

    std::vector<glm::vec4> run(const MapFile& file, const Setting& setting) const {
        return runOnDevice<glm::vec4, glm::vec4>(device(), spirv::twins_comp, file, directions_,
                                                 {int(setting.fromBuffer), file.shape.layers,
                                                  int(setting.method), int(setting.differences),
                                                  file.resolution, file.shape.width});
    }

    /// Value and gradient must each agree to 1e-5 of their own range.
    template <class Twin>
    void compare(const MapFile& file, const Setting& setting, const Twin& twin) const {
        const std::vector<glm::vec4> results = run(file, setting);
        std::array<Extremes, 4> ranges, errors;
        for (std::size_t i = 0; i < directions_.size(); ++i) {
            const glm::vec4 expected = flat(twin(glm::vec3(directions_[i])));
            for (int part = 0; part < 4; ++part) {
                ranges[std::size_t(part)].add({0, double(expected[part])});
                errors[std::size_t(part)].add(double(std::abs(results[i][part] - expected[part])));
            }
        }
        for (std::size_t part = 0; part < 4; ++part) {
            CAPTURE(file.filter, setting.differences, setting.fromBuffer, part);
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

    std::vector<glm::vec4> directions_ = std::vector<glm::vec4>(512);
};

} // namespace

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

TEST_CASE_METHOD(Twins, "samplers that gather agree with C++", "[gather]") {
    compareSampler<PaddedCube, Bicubic, float>(sampleBicubicGather, {.method = Method::BicubicGather});
    compareSampler<Cube, Bicubic, Half>(sampleBicubicGather, {.method = Method::BicubicGather},
                                        Symmetry::Even);
    compareSampler<PaddedCube, FastBicubic, float>(sampleBSpline, {.method = Method::BSpline});
    compareSampler<Cube, Bilinear, float>(sampleBilinearGather, {.method = Method::Bilinear});
}

TEST_CASE_METHOD(Twins, "four gathers give what 16 fetches give, on the cells' borders too", "[gather]") {
    for (std::size_t i = 0; i < 125; ++i) {
        directions_[i] = glm::vec4(i % 5, i / 5 % 5, i / 25, 0) - (i == 62 ? 1.0F : 2.0F);
    }
    const auto f = Random().expansion(8);
    const MapFile file = GENERATE(true, false) ? toFile(bake<Cube, Bicubic>(f, 12))
                                               : toFile(bake<PaddedCube, Bicubic>(f, 301));
    const std::vector<glm::vec4> fetched = run(file, {.method = Method::Bicubic});
    const std::vector<glm::vec4> gathered = run(file, {.method = Method::BicubicGather});
    for (int part = 0; part < 4; ++part) {
        Extremes values, differences;
        for (std::size_t i = 0; i < directions_.size(); ++i) {
            values.add(double(fetched[i][part]));
            differences.add(double(std::abs(gathered[i][part] - fetched[i][part])));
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

TEST_CASE_METHOD(Twins, "splines on latitude and longitude agree with C++", "[gather]") {
    const auto compareSpline = [&]<int Degree>(const Map<LatLon, Spline<Degree>>& map) {
        compare(toFile(map), {}, [&](const glm::vec3& d) {
            return sampleLatLon<Degree>(map.numbers().data(), map.layout().resolution(), d);
        });
    };
    const sh::Expansion f = Random().expansion(8);
    compareSpline(bake<LatLon, Spline<3>>(f, 20));
    compareSpline(bake<LatLon, Spline<5>>(f, 21));
    compareSpline(bake<LatLon, Spline<7>>(f, 18));
}
