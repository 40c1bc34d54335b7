// Game engines' .r16, .r32 and .raw: a square of 16-bit integers or of floats, with no header.
#include "read/byte_order.hpp"
#include "read/raster/image_file.hpp"

namespace sphermite::toolkit {
namespace {

std::vector<float> heightsIn(std::string_view bytes, std::size_t size, bool isBigEndian) {
    std::vector<float> heights(bytes.size() / size);
    std::array<char, 4> number{};
    for (std::size_t i = 0; i < heights.size(); ++i) {
        bytes.copy(number.data(), size, size * i);
        std::reverse(number.begin(), number.begin() + (isBigEndian ? size : 0));
        heights[i] =
            size == 4 ? loadNumber<float>(number.data()) : float(loadNumber<std::uint16_t>(number.data()));
    }
    return heights;
}

/// The sum of the steps between neighbours, over the sum of the heights' sizes.
double roughness(std::span<const float> heights) {
    double steps = 0, sizes = 0;
    for (std::size_t i = 1; i < heights.size(); ++i) {
        if (const double step = double(heights[i]) - double(heights[i - 1]); std::isfinite(step)) {
            steps += std::abs(step);
            sizes += std::abs(double(heights[i]));
        }
    }
    return steps / sizes;
}

} // namespace

ImageFile readRawHeights(const InputFile& file, const ReadHints& hints) {
    const std::string_view bytes = file.whole();
    const std::size_t size = file.extension() == ".r32" ? 4 : 2;
    const auto side = std::size_t(std::lround(std::sqrt(double(bytes.size()) / double(size))));
    if (side == 0 || side * side * size != bytes.size()) {
        throw FileError(file.path(),
                        side == 0
                            ? "is empty"
                            : "has " + std::to_string(bytes.size()) + " bytes, which is no square of " +
                                  std::to_string(8 * size) +
                                  "-bit numbers. It is cut short, or needs a format that gives its width");
    }
    requireReadableSize(std::int64_t(side), std::int64_t(side), file.path());
    ImageFile image{int(side), int(side), 1, 0, heightsIn(bytes, size, false)};
    // Unity offers both byte orders, and nothing in the file tells. In the wrong one, terrain is noise.
    if (std::vector<float> swapped = heightsIn(bytes, size, true);
        side >= 8 && roughness(swapped) < roughness(image.pixels) / 3) {
        image.pixels = std::move(swapped);
        note(file.path().string() + ": read as big-endian, since its heights are far smoother that way");
    }
    return tidied(std::move(image), hints, file.path());
}

} // namespace sphermite::toolkit
