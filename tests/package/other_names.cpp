// The names that the manual lists as others for its own. released_test.sh builds and runs this.
#include <sphermite/sphermite.hpp>

using namespace sphermite;

static_assert(std::is_same_v<MapFileError, FileError>);

int main() try {
    const auto map = bake<Cube>([](glm::dvec3 d) { return d.z; }, 4);
    const auto product = [](glm::dvec2 p) { return p.x * p.y; };
    const GridAxes<2> axes{GridAxis(0, 1, 4), GridAxis(0, 1, 4)};
    const std::vector<std::byte> bytes = encodeKtx2(toFile(convert<0>(bake<2>(product, axes))));
    writeGridKtx2("grid.ktx2", toGridFile(convertGrid<0>(bakeGrid<2>(product, axes))));
    const bool gridsAgree =
        encodeGridKtx2(readGridKtx2("grid.ktx2")) == bytes && encodeKtx2(decodeGridKtx2(bytes)) == bytes;
    const bool mapsAgree = toMapFile(convertMap<Half>(map)).levels == toFile(convert<Half>(map)).levels &&
                           toMapFile(buildMips(map)).levels == toFile(buildMips(map)).levels;
    return gridsAgree && mapsAgree ? 0 : 1;
} catch (const std::exception&) {
    return 1;
}
