// A little of everything, as an engine would call it: after its platform's headers, and under its own flags.
// toolchains_test.sh builds it in many ways.
#if defined(_WIN32)
#undef NOMINMAX
#include <windows.h>
#elif defined(WITH_X11)
#include <X11/Xlib.h>
#endif

// GLM comes first in most engines. It removes min and max, and the next platform header brings them back.
#include <glm/glm.hpp>

#include <cstdio>
#include <limits>

#if defined(WITH_MACROS)
// NOLINTBEGIN
#define min(a, b) (((a) < (b)) ? (a) : (b))
#define max(a, b) (((a) > (b)) ? (a) : (b))
#define small char
#define check(condition) Unreal has this macro
#define verify(condition) Unreal has this macro
#define emit
#define slots
#define signals public
// NOLINTEND
#endif

#include <sphermite/sphermite.hpp>

#if defined(WITH_MACROS) && !(defined(min) && defined(max) && defined(small))
#error The headers must give the macros back
#endif
static_assert(SPHERMITE_VERSION >= 200);

namespace {

using namespace sphermite;

int failures = 0;

void expect(bool holds, const char* what) {
    std::printf("%s: %s\n", holds ? "ok" : "FAILED", what);
    failures += holds ? 0 : 1;
}

void expectNear(double actual, double expected, const char* what) {
    expect(detail::isWithin(actual - expected, 2e-3), what);
}

void useMaps() {
    const auto chain = buildMips(bake<Cube>([](glm::dvec3 d) { return 1 + d.z * d.z; }, 8));
    writeKtx2("engine.ktx2", toFile(chain));
    const auto map = toMap<Cube>(readKtx2("engine.ktx2"));
    std::vector<glm::vec3> directions(37, glm::vec3(0, 1, 0));
    directions[21] = {0.6F, 0.0F, 0.8F};
    std::vector<Sample<float>> samples(directions.size());
    sampleBatch(map, directions, samples);
    expectNear(samples[21].value, 1.64, "a batch's value");
    expectNear(samples[21].gradient.z / 10, 0.0576, "a batch's gradient");
    const Ray<float> ray{{0, 0, 5}, {0, 0, -1}};
    expectNear(castBoundedRay(map, RadiusPyramid(map.view()), ray).t, 3, "a ray's hit");

    const auto height = [](const glm::dvec3& d) { return d.z; };
    expectNear(bakeNativeCubeTexel(height, 33, {16, 16, 4}).w, 1, "a texel's bake");
    expectNear(coarserHermiteTexel(map.numbers().data(), {8, 9, 6}, {0, 0, 2}).x / 10, 0.1333,
               "a mip's texel");

    std::vector<std::uint32_t> codes(directions.size());
    quantizeBatch(OctahedralCode{32}, directions, codes);
    dequantizeBatch(OctahedralCode{32}, codes, directions);
    expectNear(directions[21].z, 0.8, "a direction's code");
}

void useHarmonics() {
    const sh::Expansion expansion = sh::project([](const glm::dvec3& d) { return d.z * d.z; }, sh::Band(2));
    expectNear(bake<Octahedral>(expansion, 16).value(glm::vec3(0.6F, 0, 0.8F)), 0.64, "an octahedral fit");
    // Above degree 32 a source reads a table, and a spline of it must keep its digits with or without RTTI.
    sh::Expansion fine = expansion.inBand(sh::Band(33));
    fine(33, 5) = 1;
    const glm::dvec3 d(0.6, 0, 0.8);
    expectNear(1e6 * (bake<LatLon, Spline<15>, double>(fine, 96).value(d) -
                      sampleSh(fine.coefficients().data(), 33, false, d).value),
               0, "a spline's digits");
    const std::vector<float> coefficients(expansion.coefficients().begin(), expansion.coefficients().end());
    expectNear(shBounds(expansion.band(), coefficients)[0].radius, 1, "a glyph's bounds");
}

void useGrids() {
    const auto grid =
        bake<2>([](glm::dvec2 p) { return p.x * p.x + p.y; }, {GridAxis(0, 1, 4), GridAxis(0, 1, 4)});
    const std::vector<glm::vec2> points(9, glm::vec2(0.3F, 0.6F));
    std::vector<GridSample<2, float>> samples(points.size());
    sampleBatch(toGrid<2>(decodeKtx2<GridFile>(encodeKtx2(toFile(grid)))), points, samples);
    expectNear(samples[8].gradient.x, 0.6, "a grid's slope");
    expectNear(sampleGrid(grid, points[0]).value, 0.69, "a grid's value");
    const Ray<double> down{{0.5, 0.5, 3}, {0, 0, -1}};
    expectNear(castHeightRay(grid, HeightBounds(grid), down).t, 2.25, "a height field's hit");
}

void useProbes() {
    const Probe probe = ProbeFitter().fit(Environment(1, 1, std::array{1.0F, 1.0F, 1.0F}));
    expectNear(probeIrradiance(probe.numbers.data(), probe.layout, glm::vec3(0, 0, 1)).y / 10, 0.314,
               "a probe");
}

#if defined(SPHERMITE_HAS_EXCEPTIONS)
template <class Action>
void expectRefusal(const Action& action, const char* what) {
    try {
        action();
        expect(false, what);
    } catch (const std::exception&) {
        expect(true, what);
    }
}

void refuseNan() {
    expectRefusal([] { bake<Cube>([](glm::dvec3 d) { return std::sqrt(d.z); }, 4); },
                  "a bake of NaN is refused");
    MapFile file = readKtx2("engine.ktx2");
    std::fill_n(file.levels[0].begin(), 4, std::byte(0xff));
    expectRefusal([&] { toMap<Cube>(file); }, "a NaN texel is refused");
}
#else
void refuseNan() {}
#endif

} // namespace

// Some builds have no exceptions, and one that escapes fails the test.
// NOLINTNEXTLINE(bugprone-exception-escape)
int main() {
    useMaps();
    useHarmonics();
    useGrids();
    useProbes();
    refuseNan();
    return failures;
}
