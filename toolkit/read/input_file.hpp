#pragma once

#include "options/syntax.hpp"
#include "read/memory.hpp"
#include "read/messages.hpp"

#include <cstdint>
#include <limits>
#include <memory>
#include <span>

namespace sphermite::toolkit {

/// The bytes of a file, through gzip if its content is gzip, whatever its name. It is opened at the first
/// read and only once: copies share it, so keep them to one thread. Pipes work while reads go forward.
class InputFile {
public:
    InputFile() = default;
    InputFile(Path path);
    InputFile(const char* path) : InputFile(Path(path)) {}
    InputFile(const std::string& path) : InputFile(Path(path)) {}
    /// Bytes in memory, which must outlive it. `name` is for messages, and its extension may tell the format.
    InputFile(Path name, std::string_view bytes);

    bool empty() const { return path_.empty(); }
    const Path& path() const { return path_; }
    /// In lower case with its dot, looking past ".gz".
    std::string extension() const;

    /// Whether another library would find these same bytes under its path.
    bool isPlainFile() const;

    /// Up to `most` bytes from the start. The view holds until the next call.
    std::string_view start(std::size_t most) const;
    /// Throws if there are more than `limit` bytes.
    std::string_view whole(std::size_t limit = std::numeric_limits<int>::max()) const;
    /// Throws if the file ends first.
    void read(std::uint64_t offset, std::span<char> buffer) const;
    /// For reading on from `offset`: whether nothing is left.
    bool endsAt(std::uint64_t offset) const;
    /// Throws if the file cannot hold this many bytes. It is quick, so call it before allocating for them.
    void requireRoomFor(std::uint64_t bytes) const;
    /// Throws if a compressed file does not reach `end`, or fails its checksum.
    void finish(std::uint64_t end) const;

private:
    class Stream;
    Stream& stream() const;

    Path path_;
    std::shared_ptr<Stream> stream_;
};

} // namespace sphermite::toolkit
