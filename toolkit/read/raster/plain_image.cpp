// PNG and JPEG through stb, and what they declare that it skips.
#include "read/byte_order.hpp"
#include "read/raster/image_file.hpp"
#include "read/text/word_lines.hpp"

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
          std::span<const unsigned char> bytes, const Path& name, bool withAlpha, ImageFile& image) {
    WatchedBytes watched{bytes};
    stbi_io_callbacks callbacks = watchedCallbacks;
    callbacks.read = std::is_same_v<Number, float> ? readOrOnes : callbacks.read;
    int given = 0;
    const std::unique_ptr<Number, void (*)(void*)> pixels(decode(&callbacks, &watched, &image.width,
                                                                 &image.height, &given,
                                                                 int(image.channels) + int(withAlpha)),
                                                          stbi_image_free);
    if (watched.overran || !pixels) {
        throw FileError(name, watched.overran ? "is cut short"
                                              : std::string("cannot be decoded: ") + stbi_failure_reason());
    }
    const std::size_t stride = image.channels + (withAlpha ? 1 : 0);
    const std::span all(pixels.get(), image.pixelCount() * stride);
    // Some writers leave every alpha at zero.
    bool hasVoids = false;
    for (std::size_t i = image.channels; withAlpha && i < all.size(); i += stride) {
        hasVoids = hasVoids || all[i] != 0;
    }
    image.pixels.reserve(image.pixelCount() * image.channels);
    for (std::size_t i = 0; i < all.size(); i += stride) {
        for (std::size_t k = 0; k < image.channels; ++k) {
            image.pixels.push_back(hasVoids && all[i + image.channels] == 0
                                       ? std::numeric_limits<float>::quiet_NaN()
                                       : float(all[i + k]));
        }
    }
}

/// The data of a chunk that stands before the pixels, if the bytes are a PNG.
std::optional<std::string_view> pngChunk(std::string_view bytes, std::string_view name) {
    for (std::size_t at = 8;
         bytes.starts_with("\x89PNG") && at + 12 <= bytes.size() && bytes.substr(at + 4, 4) != "IDAT";) {
        const std::size_t length = loadNumber<std::uint32_t>(&bytes[at], std::endian::big);
        if (bytes.substr(at + 4, 4) == name) {
            return bytes.substr(at + 8, length);
        }
        at += length + 12;
    }
    return std::nullopt;
}

/// A name, two limits, an equation's number, a count, a unit, and parameters. Equation 0 is p0 + p1 x / (x1 -
/// x0).
void applyCalibration(std::string_view chunk, ImageFile& image, const Path& path) {
    const auto takeText = [&] {
        const std::string_view text = chunk.substr(0, chunk.find('\0'));
        chunk.remove_prefix(std::min(text.size() + 1, chunk.size()));
        return text;
    };
    takeText();
    if (chunk.size() < 10 || chunk[8] != 0) {
        throw FileError(path, "has a pCAL chunk that is not linear, which cannot be applied");
    }
    const double low = loadNumber<std::int32_t>(&chunk[0], std::endian::big),
                 high = loadNumber<std::int32_t>(&chunk[4], std::endian::big);
    chunk.remove_prefix(10);
    image.attributes["unit"] = takeText();
    const auto start = finiteNumber(takeText()), rise = finiteNumber(takeText());
    if (!start || !rise || low == high) {
        throw FileError(path, "is corrupt: its pCAL chunk cannot be read");
    }
    image.encoding = {*rise / image.whiteLevel, *start + *rise * low / (high - low)};
}

/// Exif's tag 274, from 1 for upright to 8.
int exifOrientation(std::string_view bytes) {
    const std::size_t mark = bytes.starts_with("\xff\xd8")
                                 ? bytes.substr(0, 64).find(std::string_view("Exif\0\0", 6))
                                 : std::string_view::npos;
    const std::string_view tiff =
        mark != std::string_view::npos ? bytes.substr(mark + 6) : pngChunk(bytes, "eXIf").value_or("");
    const std::endian order = tiff.starts_with("MM") ? std::endian::big : std::endian::little;
    const auto shortAt = [&](std::size_t at) {
        return at + 2 <= tiff.size() ? loadNumber<std::uint16_t>(&tiff[at], order) : 0;
    };
    const std::size_t first = tiff.size() >= 8 ? loadNumber<std::uint32_t>(&tiff[4], order) : 0;
    for (std::size_t i = 0; i < std::size_t(shortAt(first)); ++i) {
        if (shortAt(first + 2 + 12 * i) == 274) {
            return shortAt(first + 10 + 12 * i);
        }
    }
    return 1;
}

} // namespace

ImageFile decodeWithStb(std::string_view text, const Path& name, bool isLight) {
    const std::span bytes(reinterpret_cast<const unsigned char*>(text.data()), text.size());
    ImageFile image;
    const int size = int(std::min<std::size_t>(bytes.size(), std::numeric_limits<int>::max()));
    int given = 0;
    if (stbi_info_from_memory(bytes.data(), size, &image.width, &image.height, &given) == 0) {
        throw FileError(
            name, bytes.empty()
                      ? "is empty"
                      : "is not a whole PNG, JPEG, Radiance HDR or OpenEXR image within the size limit");
    }
    image.channels = given < 3 ? 1 : 3;
    requireReadableSize(image.width, image.height, name, image.channels * sizeof(float) + std::size_t(given));
    // Nothing packs so well, and stb would allocate for it all.
    if (image.pixelCount() / 16384 > bytes.size()) {
        throw FileError(name, "is cut short: it is far too small for its " + std::to_string(image.width) +
                                  " x " + std::to_string(image.height) + " pixels");
    }
    const bool withAlpha = !isLight && (given % 2 == 0 || pngChunk(text, "tRNS"));
    if (stbi_is_hdr_from_memory(bytes.data(), size) != 0) {
        load(stbi_loadf_from_callbacks, bytes, name, withAlpha, image);
    } else if (stbi_is_16_bit_from_memory(bytes.data(), size) != 0) {
        image.whiteLevel = 65535;
        load(stbi_load_16_from_callbacks, bytes, name, withAlpha, image);
    } else {
        image.whiteLevel = 255;
        load(stbi_load_from_callbacks, bytes, name, withAlpha, image);
    }
    return image;
}

ImageFile readPlainImage(const InputFile& file, const ReadHints& hints) {
    const std::string_view bytes = file.whole();
    ImageFile image = decodeWithStb(bytes, file.path(), hints.isLight);
    if (const auto chunk = pngChunk(bytes, "pCAL")) {
        applyCalibration(*chunk, image, file.path());
    }
    // Writers say 1 / 2.2 where they mean sRGB.
    if (const auto chunk = pngChunk(bytes, "gAMA");
        chunk && chunk->size() == 4 && !pngChunk(bytes, "sRGB") && !pngChunk(bytes, "iCCP")) {
        const double gamma = 1e5 / loadNumber<std::uint32_t>(chunk->data(), std::endian::big);
        image.gamma = gamma < 10 && std::abs(gamma - 2.2) > 0.05 ? gamma : 0;
    }
    if (gdalSidecarOf(file.path()) && declaresPlainImage(bytes)) {
        applyGdalSidecars(file, hints, image);
    }
    // A place is that of the pixels as they are stored.
    if (const int turn = exifOrientation(bytes); turn >= 2 && turn <= 8 && !image.placement) {
        image.reorient(turn >= 5, turn % 4 >= 2, turn == 3 || turn == 4 || turn >= 7);
    }
    return tidied(std::move(image), hints, file.path());
}

} // namespace sphermite::toolkit
