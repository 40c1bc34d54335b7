#include "read/formats.hpp"
#include "support/scratch.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace sphermite;
    static const testing::Scratch scratch;
    const auto path = scratch.write("volume", {reinterpret_cast<const char*>(data), size});
    try {
        const toolkit::VolumeHeader header = toolkit::readVolumeHeader({path});
        // A header may name any file as its data, and the fuzzer must stay in its own folder.
        if (header.data.path() == path) {
            const glm::ivec3 high = header.box().high;
            toolkit::readVoxels(header, {glm::max(high - 3, 0), high});
        }
    } catch (const toolkit::FileError&) {
        return 0;
    }
    return 0;
}
