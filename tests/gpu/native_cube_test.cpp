#include "support/catch.hpp"
#include "support/random.hpp"

#include "native_cube_comp.hpp"
#include "support/uploaded_table.hpp"
#include "support/validated_device.hpp"
#include <sphermite/bake/mips.hpp>
#include <sphermite/ray/normal.hpp>

using namespace sphermite;
using namespace sphermite::testing;

namespace {

class NativeCubes : public ValidatedDevice {
protected:
    std::vector<Sample<double>> sample(const MapFile& file, const std::vector<glm::dvec3>& directions,
                                       float level = 0) const {
        std::vector<glm::vec4> inputs(directions.size());
        std::ranges::transform(directions, inputs.begin(),
                               [&](const glm::dvec3& direction) { return glm::vec4(direction, level); });
        std::vector<Sample<double>> samples;
        for (const glm::vec4& result :
             runOnDevice<glm::vec4, glm::vec4>(device(), spirv::native_cube_comp, file, inputs, {})) {
            samples.push_back({result.w, glm::vec3(result)});
        }
        return samples;
    }
};

} // namespace

TEST_CASE_METHOD(NativeCubes, "one fetch in f16 gives 66 dB and normals within 0.65 degrees") {
    sh::Expansion ball = Random().expansion(8);
    ball(0, 0) += 40;
    const sh::Evaluator<double> truth(ball);
    const std::vector<glm::dvec3> directions = Random(3).directions(8000);
    const auto samples = sample(toFile(bake<NativeCube, Taylor, Half>(ball, 16)), directions);
    Extremes values;
    double squares = 0, degrees = 0;
    for (std::size_t i = 0; i < directions.size(); ++i) {
        const Sample<double> exact = truth.sample(directions[i]);
        values.add(exact.value);
        squares += std::pow(samples[i].value - exact.value, 2) / double(directions.size());
        degrees +=
            degreesBetween(radialNormal(directions[i], samples[i]), radialNormal(directions[i], exact));
    }
    CHECK(20 * std::log10(values.range() / std::sqrt(squares)) >= 66);
    CHECK(degrees / double(directions.size()) <= 0.65);
}

TEST_CASE_METHOD(NativeCubes, "a native cube agrees with C++ at every level, on its edges too",
                 "[cube-edges]") {
    const auto chain = buildMips(bake<NativeCube, Taylor, Half>(Random().expansion(3), 20));
    std::vector<glm::dvec3> directions = seamPairs<double>(1 - 0x1p-20);
    for (const auto& more : {seamPairs<double>(1), Random().directions(800)}) {
        directions.insert(directions.end(), more.begin(), more.end());
    }
    for (const float level : {0.0F, 0.5F, 1.0F, 2.0F, 3.0F, 4.0F}) {
        const auto samples = sample(toFile(chain), directions, level);
        Extremes errors, sizes;
        for (std::size_t i = 0; i < directions.size(); ++i) {
            const Sample<double> expected =
                level == 0 ? sampleNativeCube(chain.levels()[0].numbers().data(), 21, directions[i])
                           : chain.sample(directions[i], level);
            errors.add(difference(samples[i], expected));
            sizes.add(glm::length(chain.sample(directions[i], 0).gradient));
        }
        CAPTURE(level);
        // A device may weigh with 8 bits, and round its blend to 16.
        CHECK(errors.largest() < 0.005 * sizes.largest());
    }
}
