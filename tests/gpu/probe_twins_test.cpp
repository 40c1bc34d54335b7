#include "support/catch.hpp"
#include "support/random.hpp"

#include "probe_twins_comp.hpp"
#include "support/uploaded_table.hpp"
#include "support/validated_device.hpp"
#include <glm/glm.hpp>
#include <sphermite/probe/probe.hpp>

using namespace sphermite;
using namespace sphermite::testing;

TEST_CASE_METHOD(ValidatedDevice, "probes agree with C++") {
    const ProbeLayout layout = GENERATE(ProbeLayout{}, ProbeLayout{4, 2, 0, ProbeModel::Paper});
    Random random;
    std::vector<glm::vec3> numbers = random.directions<float>(std::size_t(layout.size()));
    std::ranges::transform(numbers, numbers.begin(), [](const glm::vec3& triple) { return 0.9F * triple; });
    const glm::vec2* table = ggxAlbedoTable().data();
    std::vector<float> floats(&table->x, &table->x + 2 * ggxAlbedoTable().size());
    floats.insert(floats.end(), &numbers[0].x, &numbers[0].x + 3 * numbers.size());
    std::vector<glm::mat2x4> inputs(256);
    std::ranges::generate(inputs, [&] {
        return glm::mat2x4(glm::vec4{random.direction(), random.uniform(0.1, 1.1)},
                           glm::vec4(random.direction(), 0));
    });
    const auto results =
        runOnDevice<glm::mat4, glm::mat2x4>(device(), spirv::probe_twins_comp, asRow(floats), inputs,
                                            {layout.lobes, int(layout.model == ProbeModel::Paper)});
    for (std::size_t i = 0; i < inputs.size(); ++i) {
        const glm::vec3 n(inputs[i][0]), v(inputs[i][1]);
        const float alpha = inputs[i][0].w;
        const auto light =
            blendReflections(probeReflection(numbers.data(), layout, table, n, v, alpha),
                             probeReflection(numbers.data(), layout, table, v, n, alpha), 0.25F);
        const glm::mat4 expected(
            {light.base, ggxReflectance(0.5F, n.x, n.y, 0.4F)}, {light.tail, fresnelTail(n.z)},
            {probeIrradiance(numbers.data(), layout, n), ggxAlbedo(table, std::abs(n.x), 0.33F).y},
            {probeShade(numbers.data(), layout, table, n, v, alpha, glm::vec3(0.04F), glm::vec3(0.5F)), 0});
        for (int column = 0; column < 4; ++column) {
            REQUIRE(glm::distance(results[i][column], expected[column]) <
                    1e-5F * (4 + glm::length(expected[column])));
        }
    }
}
