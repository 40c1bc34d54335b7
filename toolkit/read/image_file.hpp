// PNG, JPEG, Radiance HDR and OpenEXR.
#pragma once

#include "read/input_file.hpp"
#include "read/read_options.hpp"

#include <span>
#include <vector>

namespace sphermite::toolkit {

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

/// Of any format. NaN and infinity are replaced by the nearest good pixel before them, with a warning.
ImageFile readImage(const InputFile& file, const ReadHints& hints = {});

/// Throws unless the image is twice as wide as high, give or take a repeated edge.
void requireEquirectangular(const ImageFile& image, const Path& path);

// The formats, and what their readers share.
bool declaresPlainImage(std::string_view start);
ImageFile readPlainImage(const InputFile& file, const ReadHints& hints);
bool declaresExr(std::string_view start);
ImageFile readExr(const InputFile& input, const ReadHints& hints);
/// Repairs pixels, and makes three equal channels one.
ImageFile tidied(ImageFile image, const Path& path);
void requireReadableSize(std::int64_t width, std::int64_t height, const Path& path);

} // namespace sphermite::toolkit
