#include "support/scratch.hpp"
#include "volume/volume.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace sphermite;
    static const testing::Scratch scratch;
    const auto path = scratch.write("volume", {reinterpret_cast<const char*>(data), size});
    try {
        const cli::VolumeHeader header = cli::readVolumeHeader(path);
        // A header may name any file as its data, and the fuzzer must stay in its own folder.
        if (header.dataPath == path) {
            const glm::ivec3 high = header.box().high;
            cli::readVoxels(header, {glm::max(high - 3, 0), high});
        }
    } catch (const cli::FileError&) {
        return 0;
    }
    return 0;
}
