#include "cases.hpp"

#include <sphermite/filter/gather.hpp>

namespace sphermite::testing {
namespace {

std::string gridText(const CubeGrid& grid) {
    return glsl("SphermiteCubeGrid({}, {}, {})", grid.resolution, grid.side, grid.faces);
}

glm::vec4 ofArray(const std::array<float, 4>& numbers) {
    return {numbers[0], numbers[1], numbers[2], numbers[3]};
}

template <class Layout, class Filter>
void addLookup(CaseGroup& group, const std::string& name,
               Sample<float> (*twin)(const float*, const CubeGrid&, const glm::vec3&),
               Symmetry symmetry = Symmetry::None) {
    const auto map = bake<Layout, Filter>(Random().expansion(8, symmetry), 9);
    const CubeGrid grid = map.layout().template grid<Filter>();
    const std::string start = glsl(name + "({}, ", group.store(map));
    group.addLookup(start + gridText(grid) + ", d)",
                    [&](const Query& q) { return ofSample(twin(map.numbers().data(), grid, q.d)); });
    // Too many cells for the texels: all of them, or only the filter's gutter.
    group.refuse("ofSample(" + start +
                 gridText({grid.side - (Filter::gutter == 2 ? 2 : 0), grid.side, grid.faces}) + ", d))");
}

template <class Filter>
void addFilter(CaseGroup& group, const std::string& name,
               PlaneSample<float> (*twin)(const TexelReader<float, Filter::components>&,
                                          const PlanePoint<float>&)) {
    const auto map = bake<Cube, Filter>(Random().expansion(8), 9);
    const int side = map.shape().width;
    group.add(glsl("vec4(" + name + "({}, {}, SphermitePlanePoint(4, 2.0 + 5.0 * vec2(t, u))), 0.0)",
                   group.store(map), side),
              [&](const Query& q) {
                  const auto [value, perX, perY] =
                      twin({map.numbers().data(), side, 6}, {4, 2 + 5 * q.t, 2 + 5 * q.u});
                  return glm::vec4(value, perX, perY, 0);
              });
}

} // namespace

void addCubeParts(CaseGroup& group) {
    constexpr CubeGrid grid{9, 10, 6};
    const std::string own = gridText(grid), position = "cubePosition(" + own + ", cubeChart(d))";
    group.add("vec4(cubeChart(d).axis, cubeChart(d).sign, cubeChart(d).uv)", [](const Query& q) {
        const CubePoint<float> point = cubeChart(q.d);
        return glm::vec4(point.axis, point.sign, point.u, point.v);
    });
    group.add("vec4(cubeDirection(int(6.0 * t), e.x, e.y), mipLevel(9, t))", [](const Query& q) {
        return glm::vec4(cubeDirection(int(6 * q.t), q.e.x, q.e.y), mipLevel(9, q.t));
    });
    group.refuse("vec4(mipLevel(0, t), marchSettings(-1, t, false).step, 1.0, 1.0).xyxy");
    group.refuse("ofSample(cubeSample(mipGrid(" + own + ", 32), cubeChart(d), e))");
    group.refuse("cubeDirection(6, t, u).xyzx");
    group.add("vec4(cubeGradient(cubeChart(d), e.x, e.y), mipGrid(" + own + ", 1).resolution)",
              [&](const Query& q) {
                  return glm::vec4(cubeGradient(cubeChart(q.d), q.e.x, q.e.y), mipGrid(grid, 1).resolution);
              });
    group.add("vec4(" + position + ".layer, " + position + ".position, mipGrid(" + own + ", 1).side)",
              [&](const Query& q) {
                  const PlanePoint<float> found = cubePosition(grid, cubeChart(q.d));
                  return glm::vec4(found.layer, found.x, found.y, mipGrid(grid, 1).side);
              });
    group.add("ofSample(cubeSample(" + own + ", cubeChart(d), e))", [&](const Query& q) {
        return ofSample(cubeSample(grid, cubeChart(q.d), {q.e.x, q.e.y, q.e.z}));
    });
    group.refuse("ofSample(cubeSample(SphermiteCubeGrid(9, 10, 4), cubeChart(d), e))");
    group.refuse("ofSample(cubeSample(mipGrid(" + own + ", 3), cubeChart(d), e))");
    group.add("hermiteCurve(d.x, d.y, e.x, e.y, t).xyxy", [](const Query& q) {
        const auto [value, slope] = hermiteCurve(q.d.x, q.d.y, q.e.x, q.e.y, q.t);
        return glm::vec4(value, slope, value, slope);
    });
    group.add("vec4(hermiteBasis(2, t).value[0].yz, hermiteBasis(2, t).slope[1].xz)", [](const Query& q) {
        const auto weights = hermiteBasis<2>(q.t);
        return glm::vec4(weights[0][1].value, weights[0][2].value, weights[1][0].slope, weights[1][2].slope);
    });
    group.refuse("vec4(hermiteBasis(3, t).value[0].xy, hermiteBasis(-1, t).slope[1].xz)");
    group.add("catmullRomWeights(t)[0]",
              [](const Query& q) { return ofArray(catmullRomWeights(q.t).value); });
    group.add("catmullRomWeights(t)[1]",
              [](const Query& q) { return ofArray(catmullRomWeights(q.t).slope); });
    group.add("bSplineWeights(t)[0]", [](const Query& q) { return ofArray(bSplineWeights(q.t).value); });
    group.add("bSplineWeights(t)[1]", [](const Query& q) { return ofArray(bSplineWeights(q.t).slope); });
    group.add("ofSample(decodeSample(vec2(3.0, -2.0), SphermiteSample(t, e)))", [](const Query& q) {
        return ofSample(decodeSample({3, -2}, Sample<float>{q.t, q.e}));
    });
    group.add("ofSample(blendSamples(SphermiteSample(1.0, d), SphermiteSample(2.0, e), t))",
              [](const Query& q) {
                  return ofSample(blendSamples<float>({1, q.d}, {2, q.e}, q.t));
              });
    addFilter<Hermite>(group, "hermiteFilter", hermiteFilter);
    addFilter<Bicubic>(group, "bicubicFilter", bicubicFilter);
    addFilter<Bicubic>(group, "bicubicGatherFilter", bicubicGatherFilter);
    addFilter<FastBicubic>(group, "fastBicubicFilter", fastBicubicFilter);
    addFilter<FastBicubic>(group, "bSplineFilter", bSplineFilter);
    addFilter<Bilinear>(group, "bilinearFilter", bilinearFilter);
    addFilter<Bilinear>(group, "bilinearGatherFilter", bilinearGatherFilter);
    addFilter<Nearest>(group, "nearestFilter", nearestFilter);
}

void addCubeLookups(CaseGroup& group) {
    addLookup<Cube, Hermite>(group, "sampleHermite", sampleHermite);
    addLookup<PaddedCube, Hermite>(group, "sampleHermite", sampleHermite, Symmetry::Even);
    addLookup<PaddedCube, Bicubic>(group, "sampleBicubic", sampleBicubic);
    addLookup<Cube, Bicubic>(group, "sampleBicubicGather", sampleBicubicGather, Symmetry::Even);
    addLookup<Cube, Bicubic>(group, "sampleBicubicDifferences", sampleBicubicDifferences);
    addLookup<PaddedCube, FastBicubic>(group, "sampleFastBicubic", sampleFastBicubic);
    addLookup<PaddedCube, FastBicubic>(group, "sampleFastBicubicDifferences", sampleFastBicubicDifferences);
    addLookup<PaddedCube, FastBicubic>(group, "sampleBSpline", sampleBSpline);
    addLookup<Cube, Bilinear>(group, "sampleBilinear", sampleBilinear);
    addLookup<Cube, Bilinear>(group, "sampleBilinearGather", sampleBilinearGather);
    addLookup<PaddedCube, Bilinear>(group, "sampleBilinearDifferences", sampleBilinearDifferences);
    addLookup<PaddedCube, Nearest>(group, "sampleNearest", sampleNearest);
    const auto native = bake<NativeCube>(Random().expansion(8), 9);
    const int map = group.store(native);
    group.addLookup(glsl("sampleNativeCube({}, 10, d)", map), [&](const Query& q) {
        return ofSample(sampleNativeCube(native.numbers().data(), 10, q.d));
    });
    group.refuse(glsl("ofSample(sampleNativeCube({}, 1, d))", map));
    group.refuse(glsl("hermiteFilter({}, 1, SphermitePlanePoint(0, d.xy)).xyzx", map));
    group.refuse("vec4(mipLevel(8, sphermiteOrNan(t > 2.0, t)))");
}

} // namespace sphermite::testing
