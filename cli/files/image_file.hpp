// PNG, JPEG, Radiance HDR and OpenEXR.
#pragma once

#include "errors.hpp"

#include <span>
#include <vector>

namespace sphermite::cli {

struct ImageFile {
    int width = 0;
    int height = 0;
    /// 1 or 3. Alpha is dropped, and three equal channels become one.
    std::size_t channels = 0;
    /// 255 or 65535 for integer pixels, and 0 for floating-point ones.
    float whiteLevel = 0;
    /// Row by row from the top, as the file has them, and all finite.
    std::vector<float> pixels;

    /// Three channels of linear light. Integer pixels are taken as sRGB.
    void makeLinearColor();
};

/// By the name or the first bytes.
bool isImageFile(const Path& path);

/// Replaces NaN and infinity by the nearest good pixel before them, with a warning.
ImageFile readImage(const Path& path);

/// Not OpenEXR. `name` is for messages.
ImageFile decodeImage(std::span<const unsigned char> bytes, const Path& name);

/// Throws unless the image is twice as wide as high, give or take a repeated edge.
void requireEquirectangular(const ImageFile& image, const Path& path);

/// For image_file.cpp. OpenEXR's headers are large, so it has a file of its own.
ImageFile readExr(const Path& path);
void requireReadableSize(std::int64_t width, std::int64_t height, const Path& path);

} // namespace sphermite::cli
