#include "read/raster/image_file.hpp"
#include "read/raster/void_fill.hpp"

#include <sphermite/detail/number_text.hpp>

#include <glm/gtc/color_space.hpp>

namespace sphermite::toolkit {
namespace {

/// A void in one channel does not make a colour.
void collapseGrey(ImageFile& image) {
    std::vector<float>& pixels = image.pixels;
    for (std::size_t i = 0; i < pixels.size() && image.channels == 3; i += 3) {
        if (std::islessgreater(pixels[i], pixels[i + 1]) || std::islessgreater(pixels[i], pixels[i + 2]) ||
            std::islessgreater(pixels[i + 1], pixels[i + 2])) {
            return;
        }
    }
    for (std::size_t i = 0; i < pixels.size() / image.channels; ++i) {
        pixels[i] = pixels[i * image.channels];
    }
    pixels.resize(pixels.size() / image.channels);
    image.channels = 1;
}

void decodeHeights(ImageFile& image, HeightEncoding encoding, const Path& path) {
    if (image.whiteLevel != 255) {
        throw FileError(path, "has no 8-bit colours, which " + spell("encoding") + " is for");
    }
    for (std::size_t i = 0; i < image.pixelCount(); ++i) {
        const float* rgb = &image.pixels[i * image.channels];
        const double whole =
            image.channels == 1 ? 65793.0 * rgb[0] : 65536.0 * rgb[0] + 256.0 * rgb[1] + rgb[2];
        image.pixels[i] =
            float(encoding == HeightEncoding::TerrainRgb ? whole / 10 - 10000 : whole / 256 - 32768);
    }
    image.pixels.resize(image.pixelCount());
    image.channels = 1;
    image.whiteLevel = 0;
}

/// A half float overflows above 65504.
void clampOverflow(ImageFile& image, const Path& path) {
    constexpr float infinity = std::numeric_limits<float>::infinity();
    if (const auto count = std::ranges::count(image.pixels, infinity); count > 0) {
        float brightest = 65504;
        for (const float value : image.pixels) {
            brightest = value > brightest && value < infinity ? value : brightest;
        }
        std::ranges::replace(image.pixels, infinity, brightest);
        warn(path, std::to_string(count) + " values overflowed to infinity, and count as " +
                       detail::numberText(brightest));
    }
}

} // namespace

bool isMarker(double value, double marker) {
    // People write the lowest float with as many digits as they have patience for.
    if (std::abs(marker) > 1e30) {
        return std::abs(value / std::clamp(marker, -3.4e38, 3.4e38) - 1) < 0.02;
    }
    // An image holds a double as a float and a remainder.
    const auto rounded = double(float(marker));
    return value == marker || value == rounded || value == rounded + double(float(marker - rounded));
}

void warnOfUndeclaredVoids(double least, double most, const Path& path) {
    for (const double extreme : {least, most}) {
        if (std::abs(extreme) >= 1e20 || extreme == -32768 || extreme == -32767 || extreme == -9999 ||
            extreme == -99999) {
            warn(path, "it holds the value " + detail::numberText(float(extreme)) +
                           ", which often marks a void, but does not declare it so: see " + spell("nodata"));
            return;
        }
    }
}

std::string warnOfFilledVoids(std::size_t voids, std::size_t values, const Path& path) {
    const double share = double(voids) / double(values);
    std::string text = share < 0.0005 ? "under 0.1%" : percent(share);
    warn(path, std::to_string(voids) + " values (" + text +
                   ") are voids, NaN or infinite, and were filled smoothly");
    return text;
}

void ImageFile::append(std::span<const double> numbers) {
    for (const double number : numbers) {
        pixels.push_back(float(number));
        if (const auto lost = float(number - double(pixels.back()));
            std::isnormal(lost) || !remainders.empty()) {
            remainders.resize(pixels.size());
            remainders.back() = std::isnormal(lost) ? lost : 0;
        }
    }
}

void ImageFile::subtract(double base) {
    for (std::size_t i = 0; i < pixels.size(); ++i) {
        pixels[i] = float(exactly(i) - base);
    }
    remainders.clear();
}

void ImageFile::makeLinear() {
    if (whiteLevel == 0) {
        return;
    }
    std::vector<float> levels(std::size_t(whiteLevel) + 1);
    for (std::size_t level = 1; level < levels.size(); ++level) {
        levels[level] = gamma > 0 ? std::pow(float(level) / whiteLevel, float(gamma))
                                  : glm::convertSRGBToLinear(glm::vec3(float(level) / whiteLevel)).x;
    }
    for (float& value : pixels) {
        value = levels[std::size_t(std::clamp(value, 0.0F, whiteLevel))];
    }
    whiteLevel = 0;
}

void ImageFile::makeLinearColor() {
    makeLinear();
    if (channels == 1) {
        std::vector<float> colors(3 * pixels.size());
        for (std::size_t i = 0; i < colors.size(); ++i) {
            colors[i] = pixels[i / 3];
        }
        pixels = std::move(colors);
        channels = 3;
    }
}

void ImageFile::reorient(bool transposes, bool mirrorsX, bool mirrorsY) {
    if (!remainders.empty()) {
        ImageFile lost{width, height, channels, 0, std::move(remainders)};
        lost.reorient(transposes, mirrorsX, mirrorsY);
        remainders = std::move(lost.pixels);
    }
    if (transposes) {
        ImageFile turned{height, width, channels, 0, std::vector<float>(pixels.size())};
        for (int y = 0; y < height; ++y) {
            for (int x = 0; x < width; ++x) {
                std::copy_n(at(x, y), channels, turned.at(y, x));
            }
        }
        pixels = std::move(turned.pixels);
        std::swap(width, height);
    }
    for (int y = 0; y < height && mirrorsX; ++y) {
        for (int x = 0; x < width / 2; ++x) {
            std::swap_ranges(at(x, y), at(x, y) + channels, at(width - 1 - x, y));
        }
    }
    for (int y = 0; y < height / 2 && mirrorsY; ++y) {
        std::swap_ranges(at(0, y), at(0, y + 1), at(0, height - 1 - y));
    }
}

void requireReadableSize(std::int64_t width, std::int64_t height, const Path& path,
                         std::size_t bytesPerPixel) {
    if (width < 1 || height < 1 || width > 65536 || height > 65536 ||
        width * height > std::int64_t(1) << 29) {
        throw FileError(path, "has " + std::to_string(width) + " x " + std::to_string(height) +
                                  " pixels, and the limit is 32768 x 16384");
    }
    requireMemory(double(width * height) * double(bytesPerPixel), path, "its pixels");
}

void convertPrimaries(ImageFile& image, const std::array<glm::dvec2, 4>& primaries, const Path& path) {
    constexpr std::array<std::array<double, 2>, 4> srgbPlaces{
        {{0.64, 0.33}, {0.3, 0.6}, {0.15, 0.06}, {0.3127, 0.329}}};
    std::array<glm::dvec2, 4> srgb{};
    std::ranges::transform(srgbPlaces, srgb.begin(),
                           [](const auto& place) { return glm::dvec2(place[0], place[1]); });
    if (image.channels != 3 ||
        std::ranges::equal(primaries, srgb, [](const glm::dvec2& a, const glm::dvec2& b) {
            return glm::distance(a, b) < 1e-3;
        })) {
        return;
    }
    const auto diagonal = [](const glm::dvec3& d) { return glm::dmat3(d.x, 0, 0, 0, d.y, 0, 0, 0, d.z); };
    const auto whiteOf = [](const std::array<glm::dvec2, 4>& places) {
        return glm::dvec3(places[3], 1 - places[3].x - places[3].y) / places[3].y;
    };
    const auto toXyz = [&](const std::array<glm::dvec2, 4>& places) {
        const auto xyz = [&](std::size_t i) { return glm::dvec3(places[i], 1 - places[i].x - places[i].y); };
        const glm::dmat3 columns(xyz(0), xyz(1), xyz(2));
        return columns * diagonal(glm::inverse(columns) * whiteOf(places));
    };
    // Bradford's transform scales the cones' responses from one white to the other.
    const glm::dmat3 toCones(0.8951, -0.7502, 0.0389, 0.2664, 1.7135, -0.0685, -0.1614, 0.0367, 1.0296),
        adapt = glm::inverse(toCones) * diagonal(toCones * whiteOf(srgb) / (toCones * whiteOf(primaries))) *
                toCones;
    const bool isXyz = glm::distance(primaries[0], glm::dvec2(1, 0)) +
                           glm::distance(primaries[1], glm::dvec2(0, 1)) + glm::length(primaries[2]) <
                       1e-3;
    const glm::mat3 change = glm::inverse(toXyz(srgb)) * (isXyz ? glm::dmat3(1) : adapt) * toXyz(primaries);
    if (!std::isnormal(glm::determinant(change))) {
        // Some writers fill the field with zeros.
        note(path.string() + ": its colour primaries make no colour space, so sRGB's are assumed");
        return;
    }
    for (std::size_t i = 0; i < image.pixels.size(); i += 3) {
        const glm::vec3 color = change * glm::vec3(image.pixels[i], image.pixels[i + 1], image.pixels[i + 2]);
        std::copy_n(&color.x, std::isfinite(color.x + color.y + color.z) ? 3 : 0, &image.pixels[i]);
    }
    note(path.string() + ": its colours are converted from its own primaries to sRGB's");
}

ImageFile tidied(ImageFile image, const ReadHints& hints, const Path& path) {
    if (hints.encoding) {
        decodeHeights(image, *hints.encoding, path);
    }
    if (hints.isLight || image.channels == 3) {
        clampOverflow(image, path);
    }
    std::size_t voids = 0;
    float least = 0, most = 0;
    for (std::size_t i = 0; i < image.pixels.size(); ++i) {
        if (!std::isfinite(image.pixels[i]) || (hints.nodata && isMarker(image.exactly(i), *hints.nodata))) {
            image.pixels[i] = std::numeric_limits<float>::quiet_NaN();
            ++voids;
        } else {
            least = std::min(least, image.pixels[i]);
            most = std::max(most, image.pixels[i]);
        }
    }
    const std::size_t given = image.pixels.size();
    collapseGrey(image);
    if (std::ranges::all_of(image.pixels, [](float value) { return std::isnan(value); })) {
        throw FileError(path, "has no finite pixel: all of it is void");
    }
    if (voids > 0 && !hints.keepsVoids) {
        fillVoids(std::span(image.pixels), {std::size_t(image.width), std::size_t(image.height),
                                            image.channels, image.width == 2 * image.height});
        image.attributes["voids"] = warnOfFilledVoids(voids, given, path);
    }
    if (!hints.nodata && !hints.isLight) {
        warnOfUndeclaredVoids(least, most, path);
    }
    return image;
}

} // namespace sphermite::toolkit
