#include "scene/outputs.hpp"
#include "read/input_file.hpp"

#include <zlib.h>

#include <bit>

namespace {

/// Judged from a sample.
bool isMostlyZero(std::span<const unsigned char> bytes) {
    constexpr std::size_t step = 61;
    std::size_t zeros = 0;
    for (std::size_t i = 0; i < bytes.size(); i += step) {
        zeros += bytes[i] == 0 ? 1U : 0U;
    }
    return 4 * zeros * step > 3 * bytes.size();
}

/// zlib is several times as fast as stb's own deflate. Where a picture is mostly background, its filtered
/// rows repeat little but zeros, and looking only for runs is faster still.
unsigned char* compressWithZlib(unsigned char* data, int size, int* compressedSize, int /*quality*/) {
    z_stream stream{};
    const int strategy = isMostlyZero({data, std::size_t(size)}) ? Z_RLE : Z_DEFAULT_STRATEGY;
    if (deflateInit2(&stream, 1, Z_DEFLATED, MAX_WBITS, 8, strategy) != Z_OK) {
        return nullptr;
    }
    stream.next_in = data;
    stream.avail_in = uInt(size);
    stream.avail_out = uInt(deflateBound(&stream, uLong(size)));
    unsigned char* compressed = stream.next_out = static_cast<unsigned char*>(std::malloc(stream.avail_out));
    if (compressed != nullptr && deflate(&stream, Z_FINISH) != Z_STREAM_END) {
        std::free(std::exchange(compressed, nullptr));
    }
    *compressedSize = int(stream.total_out);
    deflateEnd(&stream);
    return compressed;
}

} // namespace

#define STBIW_ZLIB_COMPRESS compressWithZlib
#define STBIW_CRC32(bytes, size) unsigned(crc32(0, bytes, uInt(size)))
#define STB_IMAGE_WRITE_IMPLEMENTATION
#include <stb_image_write.h>

namespace sphermite::toolkit {

void checkOutputs(const std::vector<Path>& outputs, const std::vector<Path>& inputs) {
    std::vector<Path> taken = inputs;
    for (const Path& output : outputs) {
        if (output.empty()) {
            continue;
        }
        for (const Path& other : taken) {
            std::error_code missing;
            if (std::filesystem::equivalent(output, other, missing) ||
                output.lexically_normal() == other.lexically_normal()) {
                throw UsageError(output.string() +
                                 " is named twice, and writing it would destroy the other use");
            }
        }
        taken.push_back(output);
        if (std::error_code missing; !std::filesystem::is_other(output, missing)) {
            const detail::FileReplacement trial(output);
        }
    }
}

void Outputs::addText(const Path& path, const std::string& text) {
    files_.emplace_back(path).write(std::as_bytes(std::span(text)));
}

std::string encodePng(const vulkan::Picture& picture) {
    const std::size_t pixels = picture.rgba.size() / 4;
    std::vector<std::uint8_t> rgb(3 * pixels);
    bool opaque = true;
    for (std::size_t i = 0; i < pixels; ++i) {
        std::copy_n(&picture.rgba[4 * i], 3, &rgb[3 * i]);
        opaque = opaque && picture.rgba[4 * i + 3] == 255;
    }
    // Trying every filter on every row triples the time, for a few percent of the size.
    stbi_write_force_png_filter = 1;
    int size = 0;
    const std::unique_ptr<unsigned char, void (*)(void*)> png(
        stbi_write_png_to_mem(opaque ? rgb.data() : picture.rgba.data(), 0, picture.width, picture.height,
                              opaque ? 3 : 4, &size),
        std::free);
    if (!png) {
        throw std::bad_alloc();
    }
    return {reinterpret_cast<const char*>(png.get()), std::size_t(size)};
}

void Outputs::addGeometry(const Path& path, std::span<const vulkan::SurfacePoint> points, int width,
                          int height) {
    static_assert(sizeof(vulkan::SurfacePoint) == 6 * sizeof(float));
    constexpr std::size_t headerSize = 128;
    std::ostringstream header;
    header << std::string_view("\x93NUMPY\x01\0\x76\0", 10) << "{'descr': '"
           << (std::endian::native == std::endian::little ? '<' : '>')
           << "f4', 'fortran_order': False, 'shape': (" << height << ", " << width << ", 6), }";
    header << std::string(headerSize - 1 - header.str().size(), ' ') << '\n';
    addText(path, header.str());
    files_.back().write(std::as_bytes(points));
}

void Outputs::commit() {
    for (detail::FileReplacement& file : files_) {
        file.commit();
    }
}

} // namespace sphermite::toolkit
