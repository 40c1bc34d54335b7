#include "read/probe_files.hpp"

namespace sphermite::toolkit {
namespace {

/// The pixel of a cube cross that is seen in a direction. The middle face is +x, with +z above and +y to its
/// left. The back face is at the far right of a wide cross, and upside down at the foot of a tall one.
const float* crossPixel(const ImageFile& cross, const glm::dvec3& d) {
    const bool wide = cross.width > cross.height;
    const int side = cross.width / (wide ? 4 : 3);
    const glm::dvec3 size = glm::abs(d);
    // Column and row of the face, and the place on it from -1 to 1.
    const glm::dvec4 at = size.z >= std::max(size.x, size.y)
                              ? glm::dvec4(1, d.z > 0 ? 0 : 2, -d.y / size.z, d.x / d.z)
                          : size.y > size.x ? glm::dvec4(d.y > 0 ? 0 : 2, 1, d.x / d.y, -d.z / size.y)
                          : d.x > 0 || wide ? glm::dvec4(d.x > 0 ? 1 : 3, 1, -d.y / d.x, -d.z / size.x)
                                            : glm::dvec4(1, 3, d.y / d.x, d.z / size.x);
    const glm::ivec2 pixel =
        glm::ivec2(at) * side + glm::min(glm::ivec2((glm::dvec2(at.z, at.w) + 1.0) * (side / 2.0)), side - 1);
    return &cross.pixels[3 * (std::size_t(pixel.y) * std::size_t(cross.width) + std::size_t(pixel.x))];
}

/// Averages so many samples that even the smallest of the cross's pixels gets several.
ImageFile unfoldCross(const ImageFile& cross) {
    constexpr int height = 256;
    const int fine = std::clamp(3 * std::max(cross.width, cross.height) / height, 2, 32);
    ImageFile image{2 * height, height, 3, 0, std::vector<float>(std::size_t(6) * height * height)};
    std::vector<glm::dvec2> around;
    for (int x = 0; x < 2 * height * fine; ++x) {
        const double azimuth = std::numbers::pi * (1 - (x + 0.5) / (height * fine));
        around.emplace_back(std::cos(azimuth), std::sin(azimuth));
    }
    for (int y = 0; y < height * fine; ++y) {
        const double polar = std::numbers::pi * (y + 0.5) / (height * fine), ring = std::sin(polar),
                     z = std::cos(polar);
        for (std::size_t x = 0; x < around.size(); ++x) {
            const float* from = crossPixel(cross, {ring * around[x], z});
            float* to = &image.pixels[3 * (std::size_t(y / fine) * 2 * height + x / std::size_t(fine))];
            std::transform(from, from + 3, to, to,
                           [&](float value, float sum) { return sum + value / float(fine * fine); });
        }
    }
    return image;
}

} // namespace

ImageFile readEnvironmentImage(const Path& path) {
    ImageFile image = readImage(path);
    image.makeLinearColor();
    const auto negative = std::ranges::count_if(image.pixels, [](float value) { return value < 0; });
    if (negative > 0) {
        warn(path, std::to_string(negative) + " values are negative, and count as 0");
        std::ranges::replace_if(
            image.pixels, [](float value) { return value < 0; }, 0.0F);
    }
    if (3 * image.width == 4 * image.height || 4 * image.width == 3 * image.height) {
        note(path.string() + ": read as a cube cross, by its aspect ratio");
        return unfoldCross(image);
    }
    if (std::abs(image.width - 2 * image.height) > (image.height >= 16 ? 2 : 0)) {
        throw FileError(path, "has " + std::to_string(image.width) + " x " + std::to_string(image.height) +
                                  " pixels, which is the wrong aspect ratio: an equirectangular image is "
                                  "2:1, and a cube cross 4:3 or 3:4");
    }
    return image;
}

Environment readEnvironment(const Path& path, int rows) {
    const ImageFile image = readEnvironmentImage(path);
    if (std::ranges::max(image.pixels) > 1e29F) {
        throw FileError(path, "has radiance above 1e29, which a probe cannot hold");
    }
    return {image.width, image.height, image.pixels, rows};
}

} // namespace sphermite::toolkit
