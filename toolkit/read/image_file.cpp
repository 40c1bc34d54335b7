#include "read/image_file.hpp"

#include "read/input_file.hpp"

#include <glm/glm.hpp>
#include <glm/gtc/color_space.hpp>

#define STBI_NO_STDIO
#define STBI_ONLY_PNG
#define STBI_ONLY_JPEG
#define STBI_ONLY_HDR
#define STBI_ONLY_BMP
#define STBI_ONLY_TGA
#define STBI_FAILURE_USERMSG
#define STB_IMAGE_STATIC
#define STB_IMAGE_IMPLEMENTATION
#include <stb_image.h>

#include <algorithm>

namespace sphermite::toolkit {
namespace {

/// stb's decoders fill in for bytes that are missing. This notices when they ask for them.
struct WatchedBytes {
    std::span<const unsigned char> rest;
    bool overran = false;
};

constexpr stbi_io_callbacks watchedCallbacks{
    [](void* self, char* out, int size) {
        auto& bytes = *static_cast<WatchedBytes*>(self);
        const std::size_t count = std::min(std::size_t(size), bytes.rest.size());
        bytes.overran = bytes.overran || count == 0;
        std::copy_n(bytes.rest.begin(), count, out);
        bytes.rest = bytes.rest.subspan(count);
        return int(count);
    },
    [](void* self, int size) {
        auto& rest = static_cast<WatchedBytes*>(self)->rest;
        rest = rest.subspan(std::min(std::size_t(size), rest.size()));
    },
    [](void* self) { return int(static_cast<WatchedBytes*>(self)->rest.empty()); }};

/// Radiance's run-length decoder loops forever on the zeros that stb makes up past the end, and ones end it.
int readOrOnes(void* self, char* out, int size) {
    const int count = watchedCallbacks.read(self, out, size);
    if (count == 0) {
        std::fill_n(out, size, '\x01');
    }
    return count == 0 ? size : count;
}

template <class Number>
void load(Number* (*decode)(const stbi_io_callbacks*, void*, int*, int*, int*, int),
          std::span<const unsigned char> bytes, const Path& name, ImageFile& image) {
    WatchedBytes watched{bytes};
    stbi_io_callbacks callbacks = watchedCallbacks;
    callbacks.read = std::is_same_v<Number, float> ? readOrOnes : callbacks.read;
    int given = 0;
    const std::unique_ptr<Number, void (*)(void*)> pixels(
        decode(&callbacks, &watched, &image.width, &image.height, &given, int(image.channels)),
        stbi_image_free);
    if (watched.overran || !pixels) {
        throw FileError(name, watched.overran ? "is cut short"
                                              : std::string("cannot be decoded: ") + stbi_failure_reason());
    }
    image.pixels.assign(pixels.get(),
                        pixels.get() + std::size_t(image.width) * std::size_t(image.height) * image.channels);
}

void repair(ImageFile& image, const Path& path) {
    std::size_t repaired = 0;
    for (std::size_t i = 0; i < image.pixels.size(); ++i) {
        if (!std::isfinite(image.pixels[i])) {
            // Only the first pixel has none before it.
            const auto good = i >= image.channels
                                  ? image.pixels.begin() + std::ptrdiff_t(i - image.channels)
                                  : std::find_if(image.pixels.begin(), image.pixels.end(),
                                                 [](float value) { return std::isfinite(value); });
            if (good == image.pixels.end()) {
                throw FileError(path, "has no finite pixel");
            }
            image.pixels[i] = *good;
            ++repaired;
        }
    }
    if (repaired > 0) {
        warn(path, std::to_string(repaired) +
                       " values are NaN or infinite, and were replaced by their neighbours'");
    }
}

void collapseGrey(ImageFile& image) {
    std::vector<float>& pixels = image.pixels;
    for (std::size_t i = 0; i < pixels.size() && image.channels == 3; i += 3) {
        if (pixels[i] != pixels[i + 1] || pixels[i] != pixels[i + 2]) {
            return;
        }
    }
    for (std::size_t i = 0; i < pixels.size() / image.channels; ++i) {
        pixels[i] = pixels[i * image.channels];
    }
    pixels.resize(pixels.size() / image.channels);
    image.channels = 1;
}

} // namespace

void ImageFile::makeLinearColor() {
    std::vector<float> levels(std::size_t(whiteLevel) + 1);
    for (std::size_t level = 1; level < levels.size(); ++level) {
        levels[level] = glm::convertSRGBToLinear(glm::vec3(float(level) / whiteLevel)).x;
    }
    std::vector<float> linear(pixels.size() / channels * 3);
    for (std::size_t i = 0; i < linear.size(); ++i) {
        const float value = pixels[channels == 3 ? i : i / 3];
        linear[i] = whiteLevel > 0 ? levels[std::size_t(value)] : value;
    }
    pixels = std::move(linear);
    channels = 3;
    whiteLevel = 0;
}

bool declaresPlainImage(std::string_view start) {
    return start.starts_with("\x89PNG") || start.starts_with("\xff\xd8\xff") || start.starts_with("#?RADI") ||
           start.starts_with("#?RGBE");
}

void requireReadableSize(std::int64_t width, std::int64_t height, const Path& path) {
    if (width < 1 || height < 1 || width > 65536 || height > 65536 ||
        width * height > std::int64_t(1) << 29) {
        throw FileError(path, "has " + std::to_string(width) + " x " + std::to_string(height) +
                                  " pixels, and the limit is 32768 x 16384");
    }
}

ImageFile readPlainImage(const InputFile& file, const ReadHints& /*hints*/) {
    const Path& name = file.path();
    const std::span bytes(reinterpret_cast<const unsigned char*>(file.whole().data()), file.whole().size());
    ImageFile image;
    const int size = int(std::min<std::size_t>(bytes.size(), std::numeric_limits<int>::max()));
    int given = 0;
    if (stbi_info_from_memory(bytes.data(), size, &image.width, &image.height, &given) == 0) {
        throw FileError(
            name, bytes.empty()
                      ? "is empty"
                      : "is not a whole PNG, JPEG, Radiance HDR or OpenEXR image within the size limit");
    }
    requireReadableSize(image.width, image.height, name);
    image.channels = given < 3 ? 1 : 3;
    if (stbi_is_hdr_from_memory(bytes.data(), size) != 0) {
        load(stbi_loadf_from_callbacks, bytes, name, image);
    } else if (stbi_is_16_bit_from_memory(bytes.data(), size) != 0) {
        image.whiteLevel = 65535;
        load(stbi_load_16_from_callbacks, bytes, name, image);
    } else {
        image.whiteLevel = 255;
        load(stbi_load_from_callbacks, bytes, name, image);
    }
    return tidied(std::move(image), name);
}

ImageFile tidied(ImageFile image, const Path& path) {
    repair(image, path);
    collapseGrey(image);
    return image;
}

void requireEquirectangular(const ImageFile& image, const Path& path) {
    if (std::abs(image.width - 2 * image.height) > 2) {
        throw FileError(path, "has " + std::to_string(image.width) + " x " + std::to_string(image.height) +
                                  " pixels, and an equirectangular image is twice as wide as high");
    }
}

} // namespace sphermite::toolkit
