#include "files/input_file.hpp"

#include <zlib.h>

#include <algorithm>
#include <cstring>
#include <vector>

namespace sphermite::cli {
namespace {

constexpr std::size_t chunkSize = std::size_t(1) << 18;

std::string lowerCase(std::string text) {
    std::transform(text.begin(), text.end(), text.begin(),
                   [](unsigned char c) { return char(std::tolower(c)); });
    return text;
}

} // namespace

InputFile::InputFile(const Path& path) : path_(path), file_(gzopen(path.c_str(), "rb"), gzclose) {
    if (!file_) {
        throw FileError(path, std::string("cannot be opened: ") + std::strerror(errno));
    }
    if (std::error_code ignored; std::filesystem::is_directory(path, ignored)) {
        throw FileError(path, "is a folder, not a file");
    }
    gzbuffer(file_.get(), chunkSize / 4);
}

std::size_t InputFile::readSome(std::span<char> buffer) {
    const std::size_t count = gzfread(buffer.data(), 1, buffer.size(), file_.get());
    int status = Z_OK;
    gzerror(file_.get(), &status);
    if (status == Z_ERRNO) {
        throw FileError(path_, std::string("cannot be read: ") + std::strerror(errno));
    }
    if (status != Z_OK && (status != Z_BUF_ERROR || count < buffer.size())) {
        throw FileError(path_, status == Z_BUF_ERROR ? "is cut short: its gzip stream ends early"
                                                     : "is corrupt: its gzip stream is damaged");
    }
    position_ += count;
    return count;
}

void InputFile::read(std::span<char> buffer) {
    if (readSome(buffer) != buffer.size()) {
        throw FileError(path_, position_ == 0
                                   ? "is empty"
                                   : "is cut short: it ends after " + std::to_string(position_) + " bytes");
    }
}

void InputFile::skipTo(std::uint64_t offset) {
    if (offset > position_ + chunkSize && gzdirect(file_.get()) != 0 &&
        gzseek(file_.get(), z_off_t(offset), SEEK_SET) >= 0) {
        position_ = offset;
    }
    static thread_local std::vector<char> discarded(chunkSize);
    while (position_ < offset) {
        read(std::span(discarded).first(std::size_t(std::min<std::uint64_t>(chunkSize, offset - position_))));
    }
}

void InputFile::requireRoomFor(std::uint64_t bytes) const {
    constexpr std::uint64_t bestDeflateRatio = 1032;
    std::error_code unknown;
    const std::uint64_t size = std::filesystem::file_size(path_, unknown);
    if (!unknown && bytes > size * (gzdirect(file_.get()) != 0 ? 1 : bestDeflateRatio)) {
        throw FileError(path_, "is cut short: its header promises " + std::to_string(bytes) +
                                   " bytes, and the file has " + std::to_string(size));
    }
}

void InputFile::finish(std::uint64_t end) {
    if (gzdirect(file_.get()) == 0) {
        skipTo(end);
        std::vector<char> rest(chunkSize);
        while (readSome(rest) == rest.size()) {
        }
    }
}

std::string readStart(const Path& path, std::size_t most) {
    InputFile file(path);
    std::string bytes;
    for (std::size_t filled = 0; filled == bytes.size() && filled < most;) {
        bytes.resize(std::min(most, filled + chunkSize));
        filled += file.readSome(std::span(bytes).subspan(filled));
        if (filled < bytes.size()) {
            bytes.resize(filled);
            break;
        }
    }
    return bytes;
}

std::string extensionOf(const Path& path) {
    const std::string last = lowerCase(path.extension().string());
    return last == ".gz" ? lowerCase(path.stem().extension().string()) : last;
}

} // namespace sphermite::cli
