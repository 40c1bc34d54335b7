#include "read/sh/sh_text.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace sphermite::toolkit;
    try {
        interpretShText(parseNumberTable({reinterpret_cast<const char*>(data), size}, "text"), std::nullopt);
    } catch (const FileError&) {
        return 0;
    }
    return 0;
}
