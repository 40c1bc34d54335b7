#include <sphermite/filter/bicubic.hpp>
#include <sphermite/io/grid_ktx2.hpp>
#include <sphermite/io/ktx2.hpp>
#include <sphermite/io/zlib.hpp>
#include <sphermite/io/zstd.hpp>
#include <sphermite/layout/cube.hpp>
#include <sphermite/layout/padded_cube.hpp>

namespace {

using namespace sphermite;

void readMap(std::span<const std::byte> bytes) {
    const MapFile file = decodeKtx2(bytes, {.codecs = {zstdCodec(), zlibCodec()}});
    if (decodeKtx2(encodeKtx2(file)).levels != file.levels) {
        std::abort();
    }
    const glm::vec3 direction(-1, 1, -1);
    [[maybe_unused]] const volatile float value =
        file.layout == Cube::name  ? toMipChain<Cube>(file).sample(direction, 0.5F).value
        : file.filter == "hermite" ? toMap<PaddedCube>(file).value(direction)
                                   : toMap<PaddedCube, Bicubic>(file).value(direction);
}

void readGrid(std::span<const std::byte> bytes) {
    const GridFile file = decodeKtx2<GridFile>(bytes, {.codecs = {zstdCodec(), zlibCodec()}});
    if (decodeKtx2<GridFile>(encodeKtx2(file)).texels != file.texels) {
        std::abort();
    }
    [[maybe_unused]] const volatile double value =
        file.axes.size() == 3 ? toGrid<3, 1, GridStorage::Packed>(file).value(glm::dvec3(9, -9, 0.1))
                              : toGrid<2, 2>(file).value(glm::dvec2(0.1, 9));
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    for (const auto read : {readMap, readGrid}) {
        try {
            read(std::as_bytes(std::span(data, size)));
        } catch (const FileError&) {
            continue;
        }
    }
    return 0;
}
