// Every reader, through the table of formats. The last byte chooses the name, for formats that declare
// nothing.
#include "read/formats.hpp"
#include "support/scratch.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace sphermite;
    constexpr std::array names{"a.obj", "a.ply", "a.stl", "a.off", "a.tab", "a.gfc",
                               "a.cof", "a.shc", "a.mgh", "a.fib", "a.dds", "a.r16"};
    static const testing::Scratch scratch;
    if (size == 0) {
        return 0;
    }
    const auto path =
        scratch.write(names[data[size - 1] % names.size()], {reinterpret_cast<const char*>(data), size});
    try {
        toolkit::readData(path);
    } catch (const FileError&) {
        return 0;
    }
    return 0;
}
