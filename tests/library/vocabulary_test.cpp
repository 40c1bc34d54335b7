// Maps and grids under the same verbs.
#include "support/catch.hpp"

#include <sphermite/sphermite.hpp>

using namespace sphermite;

TEST_CASE("the same verbs bake, convert, store and load a map and a grid") {
    const auto map = convert<Half>(bake<Cube>([](glm::dvec3 d) { return d.z * d.z; }, 8));
    const GridAxes<2> axes{GridAxis(0, 1, 4), GridAxis(0, 1, 4)};
    const auto grid = convert<1, GridStorage::Tensor>(bake<2>([](glm::dvec2 p) { return p.x * p.y; }, axes),
                                                      Range::Automatic, 1);
    const std::vector<std::byte> mapBytes = encodeKtx2(toFile(map)), gridBytes = encodeKtx2(toFile(grid));

    CHECK(std::abs(toMap<Cube>(decodeKtx2<MapFile>(mapBytes)).value(glm::dvec3(0.6, 0, 0.8)) - 0.64) < 1e-3);
    CHECK(std::abs(
              toGrid<2, 1, GridStorage::Tensor>(decodeKtx2<GridFile>(gridBytes)).value(glm::dvec2(0.3, 0.7)) -
              0.21) < 1e-5);
    CHECK_THROWS_AS(decodeKtx2<GridFile>(mapBytes), FileError);
    CHECK_THROWS_AS(decodeKtx2<MapFile>(gridBytes), FileError);

    const std::vector maps(2, map);
    const std::vector grids(2, grid);
    CHECK(maps[0].numbers().data() != maps[1].numbers().data());
    CHECK(grids[0].numbers().data() == grids[1].numbers().data());
}
