#include "cases.hpp"

namespace sphermite::testing {
namespace {

/// `call` and `refused` have the map as their first argument.
template <class Layout, class Filter>
void addLayout(CaseGroup& group, int resolution, const std::string& call, const std::string& refused,
               const std::function<Sample<float>(const float*, const glm::vec3&)>& twin) {
    const auto table = bake<Layout, Filter>(Random().expansion(8), resolution);
    const int map = group.store(table);
    group.addLookup(glsl(call, map),
                    [&](const Query& q) { return ofSample(twin(table.numbers().data(), q.d)); });
    group.refuse(glsl("ofSample(" + refused + ")", map));
}

void startWith(CaseGroup& group, const std::vector<glm::vec3>& directions) {
    for (std::size_t i = 0; i < directions.size(); ++i) {
        group.queries[i].d = directions[i];
    }
}

} // namespace

void addOctahedra(CaseGroup& group) {
    // Zeros of either sign, on the folds.
    group.queries[0].e = {-0.0, 0, -1};
    group.queries[1].e = {0, -0.0, 1};
    group.queries[2].e = {-0.0, -0.6, -0.8};
    addLayout<Octahedral, CubicTriangle>(group, 20,
                                         "sampleCubicTriangle({}, SphermiteOctahedralGrid(20, 21), d)",
                                         "sampleCubicTriangle({}, SphermiteOctahedralGrid(19, 21), d)",
                                         [](const float* texels, const glm::vec3& d) {
                                             return sampleCubicTriangle(texels, {20, 21}, d);
                                         });
    addLayout<Octahedral, Barycentric>(group, 20, "sampleBarycentric({}, SphermiteOctahedralGrid(20, 21), d)",
                                       "sampleBarycentric({}, SphermiteOctahedralGrid(20, 20), d)",
                                       [](const float* texels, const glm::vec3& d) {
                                           return sampleBarycentric(texels, {20, 21}, d);
                                       });
    addLayout<Octahedral, Bilinear>(group, 20,
                                    "sampleOctahedralBilinear({}, SphermiteOctahedralGrid(20, 22), d)",
                                    "sampleOctahedralBilinear({}, SphermiteOctahedralGrid(20, 21), d)",
                                    [](const float* texels, const glm::vec3& d) {
                                        return sampleOctahedralBilinear(texels, {20, 22}, d);
                                    });
    group.refuse(
        "ofSample(sampleBarycentric(0, SphermiteOctahedralGrid(2, 3), vec3(3e38 * sign(d.xy), 0.0)))");
    group.refuse(
        "ofSample(sampleBarycentric(0, octahedralMipGrid(SphermiteOctahedralGrid(7, 9), 0, false), d))");
    group.add("vec4(cubicTriangle(mat3(d, d.yzx, e), 0.2, 0.5), 0.0)", [](const Query& q) {
        const auto& [d, t, e, u] = q;
        const auto [value, perX, perY] =
            cubicTriangle<float>({{{d.x, d.y, d.z}, {d.y, d.z, d.x}, {e.x, e.y, e.z}}}, 0.2F, 0.5F);
        return glm::vec4(value, perX, perY, 0);
    });
    group.add(
        "vec4(octahedralEncode(e), hemiOctahedralEncode(e))",
        [](const Query& q) { return glm::vec4(octahedralEncode(q.e), hemiOctahedralEncode(q.e)); }, 5e-7);
    group.add(
        "vec4(octahedralDecode(e.xy), 0.0)",
        [](const Query& q) { return glm::vec4(octahedralDecode(glm::vec2(q.e)), 0); }, 5e-7);
    group.add(
        "vec4(hemiOctahedralDecode(e.xy), 0.0)",
        [](const Query& q) { return glm::vec4(hemiOctahedralDecode(glm::vec2(q.e)), 0); }, 5e-7);
    for (const bool flag : {false, true}) {
        const OctahedralCode code{14, flag};
        group.add(
            glsl("vec4(octahedralQuantize(SphermiteOctahedralCode(14, {}), e), "
                 "octahedralQuantizePrecise(SphermiteOctahedralCode(14, {}), e), 0.0, 0.0)",
                 flag, flag),
            [&](const Query& q) {
                return glm::vec4(octahedralQuantize(code, q.e), octahedralQuantizePrecise(code, q.e), 0, 0);
            },
            0);
        group.add(
            glsl("vec4(octahedralDequantize(SphermiteOctahedralCode(14, {}), uint(t * 127.0) + 128u * uint(u "
                 "* 127.0)), 0.0)",
                 flag),
            [&](const Query& q) {
                return glm::vec4(
                    octahedralDequantize(code, std::uint32_t(q.t * 127) + 128 * std::uint32_t(q.u * 127)), 0);
            },
            1e-6);
        group.add(
            glsl("vec4(octahedralMipGrid(SphermiteOctahedralGrid(40, 41), 1, {}).resolution)", flag),
            [&](const Query&) {
                return glm::vec4(float(octahedralMipGrid({40, 41}, 1, flag).resolution));
            },
            0);
    }
    group.refuse("octahedralDequantize(SphermiteOctahedralCode(15, false), 7u).xyzx");
}

void addFibonacci(CaseGroup& group) {
    const int side = Fibonacci(300).shape<Smooth>().width;
    const std::string own = "({}, 300, " + std::to_string(side) + ", d)", tooMany = "({}, 16777217, 4097, d)";
    addLayout<Fibonacci, SmoothGradients>(
        group, 300, "sampleFibonacciGradients" + own, "sampleFibonacciGradients" + tooMany,
        [](const float* texels, const glm::vec3& d) { return sampleFibonacciGradients(texels, 300, d); });
    addLayout<Fibonacci, Smooth>(
        group, 300, "sampleFibonacciSmooth" + own, "sampleFibonacciSmooth" + tooMany,
        [](const float* texels, const glm::vec3& d) { return sampleFibonacciSmooth(texels, 300, d); });
    addLayout<Fibonacci, Nearest>(
        group, 300, "sampleFibonacciNearest" + own, "sampleFibonacciNearest" + tooMany,
        [](const float* texels, const glm::vec3& d) { return sampleFibonacciNearest(texels, 300, d); });
    group.add(
        "vec4(fibonacciPoint(SphermiteFibonacciSet(12345677, false), uint(t * 1e7)), "
        "fibonacciNearest(SphermiteFibonacciSet(777, true), d))",
        [](const Query& q) {
            return glm::vec4(fibonacciPoint({12345677}, std::uint32_t(q.t * 1e7F)),
                             fibonacciNearest({777, true}, q.d));
        },
        1e-6);
    group.refuse("fibonacciPoint(SphermiteFibonacciSet(100, false), 100u).xyzx");
}

void addSplines(CaseGroup& group) {
    // The poles, the cells beside them, and both sides of the table's first meridian.
    startWith(
        group,
        {{0, 0, 1}, {0, 0, -1}, {1e-7, 1e-7, 1}, {-1e-3, 0.02, -1}, {1, -1e-9, 0}, {1, 0, -0.3}, {-1, 0, 0}});
    addLayout<LatLon, Spline<3>>(
        group, 20, "sampleLatLon({}, 3, 20, d)", "sampleLatLon({}, 2, 20, d)",
        [](const float* texels, const glm::vec3& d) { return sampleLatLon<3>(texels, 20, d); });
    addLayout<LatLon, Spline<5>>(
        group, 21, "sampleLatLon({}, 5, 21, d)", "sampleLatLon({}, 4, 21, d)",
        [](const float* texels, const glm::vec3& d) { return sampleLatLon<5>(texels, 21, d); });
    addLayout<LatLon, Spline<7>>(
        group, 18, "sampleLatLon({}, 7, 18, d)", "sampleLatLon({}, 9, 16, d)",
        [](const float* texels, const glm::vec3& d) { return sampleLatLon<7>(texels, 18, d); });
}

} // namespace sphermite::testing
