#include <sphermite/filter/bicubic.hpp>
#include <sphermite/io/ktx2.hpp>
#include <sphermite/layout/cube.hpp>
#include <sphermite/layout/padded_cube.hpp>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace sphermite;
    try {
        const MapFile file = decodeKtx2(std::as_bytes(std::span(data, size)));
        if (decodeKtx2(encodeKtx2(file)).levels != file.levels) {
            std::abort();
        }
        const glm::vec3 direction(-1, 1, -1);
        [[maybe_unused]] const volatile float value =
            file.layout == Cube::name  ? toMipChain<Cube>(file).sample(direction, 0.5F).value
            : file.filter == "hermite" ? toMap<PaddedCube>(file).value(direction)
                                       : toMap<PaddedCube, Bicubic>(file).value(direction);
    } catch (const MapFileError&) {
        return 0;
    }
    return 0;
}
