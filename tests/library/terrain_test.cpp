#include "support/catch.hpp"
#include "support/random.hpp"

#include "support/dense_march.hpp"
#include <sphermite/bake/mips.hpp>
#include <sphermite/bake/terrain.hpp>
#include <sphermite/ray/cast_bounded.hpp>

using namespace sphermite;
using namespace sphermite::testing;

TEST_CASE("terrain follows its seed, and has relief") {
    const Terrain first(1), again(1), other(2);
    Extremes radii, apart;
    for (const glm::dvec3& direction : Random().directions(500)) {
        REQUIRE(first(direction) == again(direction));
        radii.add(first(direction));
        apart.add(std::abs(first(direction) - other(direction)));
    }
    CHECK((radii.smallest() > 0.94 && radii.smallest() < 0.99 && radii.largest() > 1.01 &&
           radii.largest() < 1.06));
    CHECK(apart.largest() > 0.01);
}

TEST_CASE("a pyramid's blocks bound both blended levels") {
    const auto chain = buildMips(
        bake<Cube, Hermite, Half>(Random().expansion(14, GENERATE(Symmetry::None, Symmetry::Even)), 11));
    const auto fine = chain.levels()[0].view(), coarse = chain.levels()[1].view();
    const RadiusPyramid pyramid(fine, &coarse, GENERATE(512, 4));
    const PyramidShape shape = pyramid.shape();
    for (const glm::dvec3& direction : Random().directions(5000)) {
        const PlanePoint<double> at = cubePosition(fine.layout().grid<Hermite>(), cubeChart(direction));
        const int block =
            (int(at.layer) * shape.baseSide() + int(at.y) / shape.blockCells) * shape.baseSide() +
            int(at.x) / shape.blockCells;
        const glm::dvec2 bounds = pyramid.blocks()[std::size_t(block)];
        const Extremes values = extremesOf(std::array{fine.value(direction), coarse.value(direction)});
        const double least = values.smallest(), most = values.largest();
        REQUIRE(
            (bounds.x <= least + 1e-5 && most <= bounds.y + 1e-5 && bounds.y <= double(pyramid.range().y)));
    }
}

TEST_CASE("the bounded cast steps over no ridge, grazing or through the centre") {
    TerrainOptions rough = TerrainOptions::asteroid();
    rough.roughness = 0.62;
    const auto map = bake<Cube>(Terrain(3, rough), 21, {.method = BakeMethod::Fit});
    const RadiusPyramid pyramid(map.view(), {}, GENERATE(512, 6));
    Random random;
    HitTally tally;
    for (int i = 0; i < 600; ++i) {
        const glm::dvec3 forward = i % 50 == 0   ? glm::dvec3(0, 0, 1)
                                   : i % 50 == 1 ? glm::normalize(glm::dvec3(1, 1, 0))
                                                 : random.direction();
        const glm::dvec3 side = glm::normalize(glm::cross(forward, random.direction()));
        const Ray<double> ray{side * (i % 25 == 0  ? 1e-3
                                      : i % 2 == 0 ? random.uniform()
                                                   : map.value(side) * random.uniform(0.98, 1.1)) -
                                  3.0 * forward,
                              forward};
        const auto hit = castBoundedRay(map, pyramid, Ray<float>{ray.origin, ray.direction});
        tally.add(denseMarch(map, ray, 2, Negative::Hide, 3000),
                  hit.found ? std::optional(ReferenceHit{ray.origin + double(hit.t) * forward,
                                                         radialNormal(hit.direction, hit.radius)})
                            : std::nullopt,
                  1e-3);
    }
    CHECK((tally.hits() > 400 && tally.hits() < 600));
    CHECK(tally.wrongPercent() == 0);
    CHECK(tally.medianNormalError() < 0.1);
}
