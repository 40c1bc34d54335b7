#include "cases.hpp"

namespace sphermite::testing {
namespace {

/// As in fetches.glsl, for the map 3.
double bakedFunction(const glm::dvec3& d) {
    return 3 * d.x * d.y + std::exp(glm::dot(d, glm::dvec3(0.7, -1.1, 0.4)));
}

glm::ivec3 texelOf(int side, int layers, const Query& q) {
    return {glm::min(glm::ivec2(glm::abs(glm::vec2(q.d)) * float(side)), side - 1), int(q.t * float(layers))};
}

} // namespace

void addBakes(CaseGroup& group) {
    // Differences of floats lose a digit.
    constexpr double tolerance = 1e-4;
    constexpr CubeGrid grid{4, 5, 6};
    group.add(
        "bakeHermiteTexel(3, SphermiteCubeGrid(4, 5, 6), texelOf(5, 12, d, t))",
        [&](const Query& q) { return bakeHermiteTexel(bakedFunction, grid, texelOf(5, 12, q)); }, tolerance);
    group.add(
        "bakeNativeCubeTexel(3, 5, texelOf(5, 6, d, t))",
        [&](const Query& q) { return bakeNativeCubeTexel(bakedFunction, 5, texelOf(5, 6, q)); }, tolerance);
    group.add(
        "vec4(bakePaddedValue(3, SphermiteCubeGrid(4, 5, 6), texelOf(13, 6, d, t)))",
        [&](const Query& q) { return glm::dvec4(bakePaddedValue(bakedFunction, grid, texelOf(13, 6, q))); });
    group.refuse("bakeHermiteTexel(3, SphermiteCubeGrid(4, 5, 6), ivec3(5, 0, 0))");
    group.refuse("bakeNativeCubeTexel(3, 1, ivec3(0))");
    group.refuse("vec4(bakePaddedValue(3, SphermiteCubeGrid(4, 5, 6), ivec3(0, 13, 0)))");

    const std::vector<float> noise = Random().field(sh::Band(0), std::size_t(13) * 13 * 12);
    const int values = group.store({13, 13, 12, 1}, noise.data());
    group.add(glsl("hermiteTexelFromValues({}, SphermiteCubeGrid(4, 5, 6), texelOf(5, 12, d, t))", values),
              [&](const Query& q) { return hermiteTexelFromValues(noise.data(), grid, texelOf(5, 12, q)); });
    group.add(glsl("nativeCubeTexelFromValues({}, 5, texelOf(5, 12, d, t))", values),
              [&](const Query& q) { return nativeCubeTexelFromValues(noise.data(), 5, texelOf(5, 12, q)); });
    group.refuse(glsl("hermiteTexelFromValues({}, SphermiteCubeGrid(4, 5, 6), ivec3(99, -9, 0))", values));

    const int coefficients = group.store({45, 1, 1, 1}, noise.data());
    group.add(
        glsl("bakeShTexel({}, 5, false, SphermiteCubeGrid(4, 5, 6), texelOf(5, 6, d, t))", coefficients),
        [&](const Query& q) { return bakeShTexel(noise.data(), 5, false, grid, texelOf(5, 6, q)); },
        tolerance);
    group.refuse(glsl("bakeShTexel({}, 5, false, SphermiteCubeGrid(4, 5, 3), ivec3(0))", coefficients));

    const auto hermite =
        bake<Cube>([](const glm::dvec3& d) { return glm::dvec2(bakedFunction(d), std::sin(9 * d.x)); }, 9);
    const int finer = group.store({10, 10, 12, 4}, hermite.numbers().data());
    group.add(
        glsl("coarserHermiteTexel({}, SphermiteCubeGrid(9, 10, 6), texelOf(5, 12, d, t))", finer),
        [&](const Query& q) {
            return coarserHermiteTexel(hermite.numbers().data(), {9, 10, 6}, texelOf(5, 12, q));
        },
        tolerance);
    group.refuse(glsl("coarserHermiteTexel({}, SphermiteCubeGrid(2, 3, 6), ivec3(0))", finer));

    const auto chain = buildMips(bake<NativeCube>(Random().expansion(3), 10));
    for (const int level : {1, 3}) {
        const auto& above = chain.levels()[std::size_t(level - 1)];
        group.add(
            glsl("coarserNativeCubeTexel({}, 11, {}, texelOf({}, 6, d, t))", group.store(above), level,
                 11 >> level),
            [&](const Query& q) {
                return coarserNativeCubeTexel(above.numbers().data(), 11, level, texelOf(11 >> level, 6, q));
            },
            tolerance);
    }
    group.refuse(glsl("coarserNativeCubeTexel({}, 11, 4, ivec3(0))", finer));
}

} // namespace sphermite::testing
