#include "read/byte_stream.hpp"

#include <cstring>

#if defined(SPHERMITE_WITHOUT_ZLIB)
#include <stdio.h>
#else
#include <zlib.h>
#endif

namespace sphermite::toolkit {

ByteStream::~ByteStream() = default;

#if !defined(SPHERMITE_WITHOUT_ZLIB)

struct ByteStream::File {
    std::unique_ptr<gzFile_s, int (*)(gzFile_s*)> handle;
};

ByteStream::ByteStream(int descriptor, Path path)
    : path_(std::move(path)), file_(new File{{gzdopen(descriptor, "rb"), gzclose}}) {
    gzbuffer(file_->handle.get(), 1 << 16);
}

bool ByteStream::isCompressed() const {
    return gzdirect(file_->handle.get()) == 0;
}

std::size_t ByteStream::read(std::span<char> buffer) {
    const std::size_t count = gzfread(buffer.data(), 1, buffer.size(), file_->handle.get());
    int status = Z_OK;
    gzerror(file_->handle.get(), &status);
    if (status == Z_ERRNO) {
        throw FileError(path_, std::string("cannot be read: ") + std::strerror(errno));
    }
    if (status != Z_OK && (status != Z_BUF_ERROR || count < buffer.size())) {
        throw FileError(path_, status == Z_BUF_ERROR ? "is cut short: its gzip stream ends early"
                                                     : "is corrupt: its gzip stream is damaged");
    }
    return count;
}

bool ByteStream::seek(std::uint64_t offset) {
    return gzseek(file_->handle.get(), z_off_t(offset), SEEK_SET) >= 0;
}

bool ByteStream::putBack(char byte) {
    return gzungetc(static_cast<unsigned char>(byte), file_->handle.get()) >= 0;
}

#else

struct ByteStream::File {
    FILE* handle;
    bool isAtStart = true;

    ~File() { fclose(handle); }
};

ByteStream::ByteStream(int descriptor, Path path)
    : path_(std::move(path)), file_(new File{fdopen(descriptor, "rb")}) {}

bool ByteStream::isCompressed() const {
    return false;
}

std::size_t ByteStream::read(std::span<char> buffer) {
    const std::size_t count = fread(buffer.data(), 1, buffer.size(), file_->handle);
    if (ferror(file_->handle) != 0) {
        throw FileError(path_, std::string("cannot be read: ") + std::strerror(errno));
    }
    if (std::exchange(file_->isAtStart, false) &&
        std::string_view(buffer.data(), count).starts_with("\x1f\x8b")) {
        throw FileError(path_, "is gzipped, and " + leftOutOfBuild("zlib1g-dev"));
    }
    return count;
}

bool ByteStream::seek(std::uint64_t offset) {
    return fseeko(file_->handle, off_t(offset), SEEK_SET) == 0;
}

bool ByteStream::putBack(char byte) {
    return ungetc(static_cast<unsigned char>(byte), file_->handle) != EOF;
}

#endif

} // namespace sphermite::toolkit
