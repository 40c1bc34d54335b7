#include "read/raster/gridded_data.hpp"
#include "read/raster/pds_label.hpp"
#include "read/sh/sh_text.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace sphermite::toolkit;
    const std::string_view bytes(reinterpret_cast<const char*>(data), size);
    try {
        ImageFile placed{4, 2, 1, 0, {}};
        placed.placement = Placement{{1, 1}, glm::dvec2(0), {90, 90}};
        PdsLabel(bytes).place(placed, "label");
        if (declaresLatLonRows(bytes)) {
            orderOf(readLatLonRows({"text", bytes}, {}), "text");
        } else {
            interpretShText(parseNumberTable(bytes, "text"), std::nullopt);
        }
    } catch (const FileError&) {
        return 0;
    }
    return 0;
}
