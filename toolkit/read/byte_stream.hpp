// An open file, read forward, and through gzip if that is what it holds.
#pragma once

#include "options/errors.hpp"

#include <span>

namespace sphermite::toolkit {

class ByteStream {
public:
    /// It closes the descriptor. `path` is for messages.
    ByteStream(int descriptor, Path path);
    ByteStream(const ByteStream&) = delete;
    ByteStream& operator=(const ByteStream&) = delete;
    ~ByteStream();

    bool isCompressed() const;
    /// Fewer bytes come only at the end of the file.
    std::size_t read(std::span<char> buffer);
    /// These return whether they could.
    bool seek(std::uint64_t offset);
    bool putBack(char byte);

private:
    /// zlib's, or else the C library's.
    struct File;

    Path path_;
    std::unique_ptr<File> file_;
};

} // namespace sphermite::toolkit
