#include "support/tool.hpp"

#define STB_IMAGE_STATIC
#define STBI_ONLY_PNG
#define STB_IMAGE_IMPLEMENTATION
#include <stb_image.h>

namespace sphermite::testing {

Pixels Tool::picture(const std::string& name) const {
    Pixels pixels;
    int channels = 0;
    stbi_uc* data = stbi_load((scratch_ / name).c_str(), &pixels.width, &pixels.height, &channels, 4);
    REQUIRE(data != nullptr);
    pixels.rgba.assign(data, data + 4 * pixels.width * pixels.height);
    stbi_image_free(data);
    return pixels;
}

double Tool::pictureDifference(const std::string& first, const std::string& second) const {
    const Pixels a = picture(first), b = picture(second);
    REQUIRE((a.width == b.width && a.height == b.height));
    double sum = 0;
    for (std::size_t i = 0; i < a.rgba.size(); ++i) {
        sum += std::abs(a.rgba[i] - b.rgba[i]);
    }
    return sum / double(a.rgba.size());
}

} // namespace sphermite::testing
