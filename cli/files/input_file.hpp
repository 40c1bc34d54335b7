#pragma once

#include "errors.hpp"

#include <cstdint>
#include <memory>
#include <span>

struct gzFile_s;

namespace sphermite::cli {

/// Reads a file from start to end, through gzip if its content is gzip, whatever its name.
class InputFile {
public:
    explicit InputFile(const Path& path);

    /// Returns the bytes read: fewer only at the end of the file.
    std::size_t readSome(std::span<char> buffer);
    /// Throws if the file ends first.
    void read(std::span<char> buffer);
    void skipTo(std::uint64_t offset);

    /// Throws if the file cannot hold this many bytes. It is quick, so call it before allocating for them.
    void requireRoomFor(std::uint64_t bytes) const;
    /// Throws if the file does not reach `end`, or fails its gzip checksum.
    void finish(std::uint64_t end);

private:
    Path path_;
    std::unique_ptr<gzFile_s, int (*)(gzFile_s*)> file_;
    std::uint64_t position_ = 0;
};

/// Up to `most` bytes from the start.
std::string readStart(const Path& path, std::size_t most);

/// The lower-case extension with its dot, looking past ".gz".
std::string extensionOf(const Path& path);

} // namespace sphermite::cli
