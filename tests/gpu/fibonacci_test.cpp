#include "support/catch.hpp"
#include "support/random.hpp"

#include "fibonacci_comp.hpp"
#include "support/fibonacci_truth.hpp"
#include "support/uploaded_table.hpp"
#include "support/validated_device.hpp"

using namespace sphermite;
using namespace sphermite::testing;

TEST_CASE_METHOD(ValidatedDevice,
                 "the shader's Fibonacci inverse agrees with brute force up to 2^24 points") {
    struct Result {
        glm::vec3 point;
        std::uint32_t index;
    };
    for (const FibonacciSet set : std::vector<FibonacciSet>{{1},
                                                            {2},
                                                            {7},
                                                            {16},
                                                            {17},
                                                            {33},
                                                            {1000},
                                                            {2097153},
                                                            {12345677},
                                                            {16777215},
                                                            {16777216},
                                                            {1, true},
                                                            {9, true},
                                                            {777, true},
                                                            {8388607, true}}) {
        const std::vector<glm::dvec3> directions = probingDirections(set, 1600);
        std::vector<glm::vec4> inputs(directions.size());
        std::ranges::transform(directions, inputs.begin(),
                               [](const glm::dvec3& direction) { return glm::vec4(direction, 0); });
        const auto results = runOnDevice<Result, glm::vec4>(device(), spirv::fibonacci_comp, asRow({0}),
                                                            inputs, {int(set.count), int(set.hemisphere)});
        for (std::size_t i = 0; i < directions.size(); ++i) {
            CAPTURE(set.count, set.hemisphere, i);
            REQUIRE(excessDistance(set, directions[i], results[i].index) < 1e-6);
            REQUIRE(glm::distance(results[i].point, fibonacciPoint(set, results[i].index)) < 1e-6F);
        }
    }
}
