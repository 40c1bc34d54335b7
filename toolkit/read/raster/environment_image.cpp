#include "read/raster/environment_image.hpp"

#include <sphermite/detail/parallel.hpp>
#include <sphermite/layout/native_cube.hpp>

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
    return cross.at(pixel.x, pixel.y);
}

/// The same for a GPU's six faces in a row or a column. Their +y is our +z, so `--up y` gives their own axes
/// back.
const float* stripPixel(const ImageFile& strip, const glm::dvec3& ours) {
    const glm::dvec3 d(ours.x, ours.z, -ours.y), size = glm::abs(d);
    const int axis = size.x >= std::max(size.y, size.z) ? 0
                     : size.y >= size.z                 ? 1
                                                        : 2,
              face = 2 * axis + (d[axis] < 0 ? 1 : 0), side = std::min(strip.width, strip.height);
    const glm::dvec2 place(glm::dot(d, detail::nativeFacePoint(face, 1.0, 0.0, 0.0)),
                           glm::dot(d, detail::nativeFacePoint(face, 0.0, 1.0, 0.0)));
    const glm::ivec2 pixel = glm::min(glm::ivec2((place / size[axis] + 1.0) * (side / 2.0)), side - 1);
    return strip.width > strip.height ? strip.at(face * side + pixel.x, pixel.y)
                                      : strip.at(pixel.x, face * side + pixel.y);
}

/// Averages so many samples that even the smallest of the cube's pixels gets several.
ImageFile unfoldCube(const ImageFile& cube, bool isStrip, int rows) {
    const int side = isStrip ? std::min(cube.width, cube.height) : std::max(cube.width, cube.height) / 4,
              height = rows > 0 ? rows : std::clamp(2 * side, 64, 4096);
    const int fine = std::clamp(12 * side / height, 2, 32);
    ImageFile image{2 * height, height, cube.channels, cube.whiteLevel, {}, cube.encoding, cube.gamma};
    image.pixels.resize(image.pixelCount() * image.channels);
    std::vector<glm::dvec2> around;
    for (int x = 0; x < 2 * height * fine; ++x) {
        const double azimuth = std::numbers::pi * (1 - (x + 0.5) / (height * fine));
        around.emplace_back(std::cos(azimuth), std::sin(azimuth));
    }
    detail::parallelFor(std::size_t(height), 0, [&](std::size_t row) {
        for (int y = int(row) * fine; y < int(row + 1) * fine; ++y) {
            const double polar = std::numbers::pi * (y + 0.5) / (height * fine), ring = std::sin(polar),
                         z = std::cos(polar);
            for (std::size_t x = 0; x < around.size(); ++x) {
                const float* from = (isStrip ? stripPixel : crossPixel)(cube, {ring * around[x], z});
                float* to = image.at(int(x) / fine, int(row));
                std::transform(from, from + cube.channels, to, to,
                               [&](float value, float sum) { return sum + value / float(fine * fine); });
            }
        }
    });
    return image;
}

ImageFile readLight(const Input& input, ReadHints hints) {
    hints.isLight = true;
    if (input.data && input.content() != Content::Image) {
        throw FileError(input.path(), "is no image");
    }
    ImageFile image =
        input.data ? tidied(*input.read<ImageFile>(), hints, input.path()) : readImage(input.file, hints);
    if (image.width == image.height && !input.data && !cubeFacePaths(input.path()).empty()) {
        note(input.path().string() + ": read with the five faces beside it");
        image = readCubeFaces(input.file, hints);
    }
    if (const auto negative = std::ranges::count_if(image.pixels, [](float value) { return value < 0; });
        negative > 0) {
        warn(input.path(), std::to_string(negative) + " values are negative, and count as 0");
        std::ranges::replace_if(
            image.pixels, [](float value) { return value < 0; }, 0.0F);
    }
    return image;
}

ImageFile equirectangular(ImageFile image, const Path& path, int rows) {
    const bool isStrip = image.width == 6 * image.height || image.height == 6 * image.width;
    if (isStrip || 3 * image.width == 4 * image.height || 4 * image.width == 3 * image.height) {
        note(path.string() + (isStrip ? ": read as the faces +X -X +Y -Y +Z -Z, with +Y up"
                                      : ": read as a cube cross, by its aspect ratio"));
        return unfoldCube(image, isStrip, rows);
    }
    const int excess = std::abs(image.width - 2 * image.height);
    if (excess > 2 && 20 * excess <= image.width) {
        warn(path, "it is not quite twice as wide as high, and is taken for the whole sphere all the same");
    } else if (excess > (image.height >= 16 ? 2 : 0)) {
        throw FileError(path, "has " + std::to_string(image.width) + " x " + std::to_string(image.height) +
                                  " pixels, which is the wrong aspect ratio: an equirectangular image is "
                                  "twice as wide as high, a cube cross 4:3 or 3:4, and a strip 6:1 or 1:6");
    }
    return image;
}

} // namespace

glm::dvec3 gpuCubeDirection(int face, const glm::dvec2& place) {
    return detail::nativeFacePoint(face, place.x, place.y, 1.0);
}

ImageFile readEquirectangularLight(const Input& input, ReadHints hints, int rows) {
    ImageFile image = readLight(input, std::move(hints));
    if (image.encoding.scale == 1 && image.encoding.offset == 0) {
        image.makeLinear();
    }
    return equirectangular(std::move(image), input.path(), rows);
}

ImageFile readEnvironmentImage(const Input& input, const ReadHints& hints) {
    ImageFile image = readLight(input, hints);
    image.makeLinearColor();
    return equirectangular(std::move(image), input.path(), 256);
}

Environment readEnvironment(const Input& input, int rows, const ReadHints& hints) {
    const ImageFile image = readEnvironmentImage(input, hints);
    if (std::ranges::max(image.pixels) > 1e29F) {
        throw FileError(input.path(), "has radiance above 1e29, which a probe cannot hold");
    }
    return {image.width, image.height, image.pixels, rows};
}

} // namespace sphermite::toolkit
