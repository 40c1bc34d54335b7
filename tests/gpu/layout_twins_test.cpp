#include "support/catch.hpp"
#include "support/random.hpp"

#include "layout_twins_comp.hpp"
#include "support/fibonacci_truth.hpp"
#include "support/uploaded_table.hpp"
#include "support/validated_device.hpp"
#include <sphermite/bake/bake.hpp>

using namespace sphermite;
using namespace sphermite::testing;

namespace {

struct Result {
    std::array<glm::vec4, 4> numbers;
    glm::uvec4 codes;
};

constexpr int jobCodes = 6;
constexpr int jobPoints = 7;
constexpr int jobSpline = 8;

class LayoutTwins : public ValidatedDevice {
protected:
    std::vector<Result> run(const MapFile& file, const std::vector<glm::dvec3>& directions, int job,
                            int resolution, bool hemisphere = false) const {
        std::vector<glm::vec4> inputs(directions.size());
        std::ranges::transform(directions, inputs.begin(),
                               [](const glm::dvec3& direction) { return glm::vec4(direction, 0); });
        return runOnDevice<Result, glm::vec4>(
            device(), spirv::layout_twins_comp, file, inputs,
            {0, 1, 0, 0, resolution, file.shape.width, job, int(hemisphere)});
    }

    /// `twin(numbers, direction)` is the C++ function of the shader's name.
    template <class Layout, class Filter, class Twin>
    void compare(int job, int resolution, const Twin& twin) const {
        const auto map = bake<Layout, Filter>(Random().expansion(8), resolution);
        std::vector<glm::dvec3> directions = Random().directions(800);
        if (job == jobSpline) {
            // The poles, the cells beside them, and both sides of the table's first meridian.
            std::ranges::copy(std::array<glm::dvec3, 7>{{{0, 0, 1},
                                                         {0, 0, -1},
                                                         {1e-7, 1e-7, 1},
                                                         {-1e-3, 0.02, -1},
                                                         {1, -1e-9, 0},
                                                         {1, 0, -0.3},
                                                         {-1, 0, 0}}},
                              directions.begin());
        }
        const std::vector<Result> results = run(toFile(map), directions, job, resolution);
        std::array<Extremes, 4> sizes, errors;
        for (std::size_t i = 0; i < directions.size(); ++i) {
            const Sample<float> expected = twin(map.numbers().data(), glm::vec3(directions[i]));
            const glm::vec4 numbers(expected.value, expected.gradient);
            for (int part = 0; part < 4; ++part) {
                sizes[std::size_t(part)].add(double(std::abs(numbers[part])));
                errors[std::size_t(part)].add(double(std::abs(results[i].numbers[0][part] - numbers[part])));
            }
        }
        for (std::size_t part = 0; part < 4; ++part) {
            CAPTURE(job, part);
            CHECK(errors[part].largest() < 1e-5 * 2 * sizes[part].largest());
        }
    }
};

} // namespace

TEST_CASE_METHOD(LayoutTwins, "octahedral and Fibonacci samplers agree with C++") {
    compare<Octahedral, CubicTriangle>(0, 20, [](const float* t, const glm::vec3& d) {
        return sampleCubicTriangle(t, {20, 21}, d);
    });
    compare<Octahedral, Barycentric>(1, 20, [](const float* t, const glm::vec3& d) {
        return sampleBarycentric(t, {20, 21}, d);
    });
    compare<Octahedral, Bilinear>(2, 20, [](const float* t, const glm::vec3& d) {
        return sampleOctahedralBilinear(t, {20, 22}, d);
    });
    compare<Fibonacci, SmoothGradients>(
        3, 300, [](const float* t, const glm::vec3& d) { return sampleFibonacciGradients(t, 300, d); });
    compare<Fibonacci, Smooth>(
        4, 300, [](const float* t, const glm::vec3& d) { return sampleFibonacciSmooth(t, 300, d); });
    compare<Fibonacci, Nearest>(
        5, 300, [](const float* t, const glm::vec3& d) { return sampleFibonacciNearest(t, 300, d); });
}

TEST_CASE_METHOD(LayoutTwins, "splines on latitude and longitude agree with C++") {
    compare<LatLon, Spline<3>>(jobSpline, 20,
                               [](const float* t, const glm::vec3& d) { return sampleLatLon<3>(t, 20, d); });
    compare<LatLon, Spline<5>>(jobSpline, 21,
                               [](const float* t, const glm::vec3& d) { return sampleLatLon<5>(t, 21, d); });
}

TEST_CASE_METHOD(LayoutTwins, "octahedral codes agree with C++") {
    std::vector<glm::dvec3> directions = Random().directions(400);
    std::ranges::copy(std::array<glm::dvec3, 3>{{{-0.0, 0, -1}, {0, -0.0, 1}, {-0.0, -0.6, -0.8}}},
                      directions.begin());
    const OctahedralCode code{14, GENERATE(false, true)};
    const std::vector<Result> results = run(asRow({0}), directions, jobCodes, code.bits, code.hemisphere);
    for (std::size_t i = 0; i < directions.size(); ++i) {
        const glm::vec3 d = directions[i];
        const auto& [numbers, codes] = results[i];
        const OctahedralGrid coarser = octahedralMipGrid({40, 41}, 1, code.hemisphere);
        const auto [value, perX, perY] =
            cubicTriangle<float>({{{d.x, d.y, d.z}, {d.y, d.z, d.x}, {d.z, d.x, d.y}}}, 0.2F, 0.5F);
        REQUIRE(codes == glm::uvec4(octahedralQuantize(code, d), octahedralQuantizePrecise(code, d),
                                    coarser.resolution, coarser.side));
        REQUIRE(glm::distance(numbers[0], {octahedralEncode(d), hemiOctahedralEncode(d)}) < 1e-6F);
        REQUIRE(glm::distance(glm::vec3(numbers[1]), code.hemisphere
                                                         ? hemiOctahedralDecode(glm::vec2(d))
                                                         : octahedralDecode(glm::vec2(d))) < 1e-6F);
        REQUIRE(glm::distance(glm::vec3(numbers[2]), octahedralDequantize(code, codes.x)) < 1e-6F);
        REQUIRE(glm::distance(glm::vec3(numbers[3]), {value, perX, perY}) < 1e-5F);
    }
}

TEST_CASE_METHOD(LayoutTwins, "the shader's Fibonacci inverse agrees with brute force up to 2^24 points") {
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
        const std::vector<Result> results =
            run(asRow({0}), directions, jobPoints, int(set.count), set.hemisphere);
        for (std::size_t i = 0; i < directions.size(); ++i) {
            CAPTURE(set.count, set.hemisphere, i);
            REQUIRE(excessDistance(set, directions[i], results[i].codes.x) < 1e-6);
            REQUIRE(glm::distance(glm::vec3(results[i].numbers[0]), fibonacciPoint(set, results[i].codes.x)) <
                    1e-6F);
        }
    }
}
