// Game engines' .r16 and .r32: a square of little-endian integers or floats, with no header.
#include "read/byte_order.hpp"
#include "read/raster/image_file.hpp"

namespace sphermite::toolkit {

ImageFile readRawHeights(const InputFile& file, const ReadHints& hints) {
    const std::string_view bytes = file.whole();
    const std::size_t size = file.extension() == ".r32" ? 4 : 2, count = bytes.size() / size;
    const auto side = std::size_t(std::lround(std::sqrt(double(count))));
    if (side == 0 || side * side * size != bytes.size()) {
        throw FileError(file.path(),
                        side == 0
                            ? "is empty"
                            : "has " + std::to_string(bytes.size()) + " bytes, which is no square of " +
                                  std::to_string(8 * size) +
                                  "-bit numbers. It is cut short, or needs a format that gives its width");
    }
    requireReadableSize(std::int64_t(side), std::int64_t(side), file.path());
    ImageFile image{int(side), int(side), 1, 0, std::vector<float>(count)};
    for (std::size_t i = 0; i < count; ++i) {
        image.pixels[i] =
            size == 4 ? loadNumber<float>(&bytes[4 * i]) : float(loadNumber<std::uint16_t>(&bytes[2 * i]));
    }
    return tidied(std::move(image), hints, file.path());
}

} // namespace sphermite::toolkit
