#include "read/input_file.hpp"
#include "read/byte_stream.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <vector>

namespace sphermite::toolkit {
namespace {

constexpr std::size_t chunkSize = std::size_t(1) << 18;

} // namespace

class InputFile::Stream {
public:
    /// The bytes from the start that are at hand, and whether they are all.
    std::string_view known;
    bool isComplete = false;

    explicit Stream(Path path) : path_(std::move(path)) {}
    Stream(const Stream&) = delete;
    Stream& operator=(const Stream&) = delete;
    ~Stream() {
        if (mapping_ != MAP_FAILED) {
            munmap(mapping_, known.size());
        }
    }

    void open() {
        if (file_ || isComplete) {
            return;
        }
        descriptor_ = path_ == "-" ? dup(STDIN_FILENO) : ::open(path_.c_str(), O_RDONLY | O_CLOEXEC);
        struct stat status {};
        if (descriptor_ < 0 || fstat(descriptor_, &status) != 0) {
            throw FileError(path_, std::string("cannot be opened: ") + std::strerror(errno));
        }
        if (S_ISDIR(status.st_mode)) {
            close(descriptor_);
            throw FileError(path_, "is a folder, not a file");
        }
        file_ = std::make_unique<ByteStream>(descriptor_, path_);
        diskSize_ = S_ISREG(status.st_mode) && path_ != "-" ? std::optional(std::uint64_t(status.st_size))
                                                            : std::nullopt;
    }

    bool isOnDisk() const { return diskSize_.has_value(); }
    bool isCompressed() const { return file_ && file_->isCompressed(); }
    std::optional<std::uint64_t> storedSize() const { return file_ ? diskSize_ : known.size(); }

    void extendStart(std::size_t most) {
        // A plain file that is wanted whole is mapped, so that its pages are the system's to drop.
        if (!isComplete && diskSize_ && *diskSize_ > chunkSize && *diskSize_ <= most && !isCompressed()) {
            mapping_ = mmap(nullptr, *diskSize_, PROT_READ, MAP_PRIVATE, descriptor_, 0);
            isComplete = mapping_ != MAP_FAILED;
            known = isComplete ? std::string_view(static_cast<const char*>(mapping_), *diskSize_) : known;
        }
        while (!isComplete && start_.size() < most) {
            const std::size_t filled = start_.size();
            if (filled + chunkSize > start_.capacity()) {
                requireMemory(2 * double(filled), path_, "unpacking it");
            }
            start_.resize(std::min(most, filled + chunkSize));
            const std::size_t count = readSome(filled, std::span(start_).subspan(filled));
            isComplete = filled + count < start_.size();
            start_.resize(filled + count);
            known = start_;
        }
    }

    /// Fewer bytes come only at the end of the file.
    std::size_t readSome(std::uint64_t offset, std::span<char> buffer) {
        detail::checkpoint();
        const bool jumps = offset < lastEnd_ || offset > lastEnd_ + 2048;
        lastEnd_ = offset + buffer.size();
        // Scattered reads would each fill zlib's buffer.
        if (jumps && diskSize_ && !isCompressed() &&
            pread(descriptor_, buffer.data(), buffer.size(), off_t(offset)) == ssize_t(buffer.size())) {
            return buffer.size();
        }
        if (offset < position_ || (offset > position_ + 2048 && diskSize_ && !isCompressed())) {
            position_ = isCompressed() ? 0 : offset;
            if (!file_->seek(position_)) {
                throw FileError(path_, "cannot be read twice: save it to a file first");
            }
        }
        while (position_ < offset) {
            detail::checkpoint();
            skipped_.resize(chunkSize);
            if (readOn(std::span(skipped_).first(
                    std::size_t(std::min<std::uint64_t>(chunkSize, offset - position_)))) == 0) {
                return 0;
            }
        }
        return readOn(buffer);
    }

    bool peekEnd(std::uint64_t offset) {
        std::array<char, 1> next{};
        if (readSome(offset, next) == 0) {
            return true;
        }
        // Putting the byte back saves a compressed file from starting over.
        if (position_ == offset + 1 && file_->putBack(next[0])) {
            position_ = lastEnd_ = offset;
        }
        return false;
    }

    std::uint64_t reached() const { return isComplete ? known.size() : position_; }

private:
    std::size_t readOn(std::span<char> buffer) {
        const std::size_t count = file_->read(buffer);
        position_ += count;
        return count;
    }

    Path path_;
    int descriptor_ = -1;
    std::unique_ptr<ByteStream> file_;
    std::optional<std::uint64_t> diskSize_;
    std::uint64_t position_ = 0;
    std::uint64_t lastEnd_ = 0;
    std::string start_;
    std::vector<char> skipped_;
    void* mapping_ = MAP_FAILED;
};

InputFile::InputFile(Path path) : path_(std::move(path)), stream_(std::make_shared<Stream>(path_)) {}

InputFile::InputFile(Path name, std::string_view bytes) : InputFile(std::move(name)) {
    stream_->known = bytes;
    stream_->isComplete = true;
}

InputFile::Stream& InputFile::stream() const {
    if (!stream_) {
        throw UsageError("expected a file name");
    }
    stream_->open();
    return *stream_;
}

std::string InputFile::extension() const {
    const std::string last = lowerCase(path_.extension().string());
    return last == ".gz" ? lowerCase(path_.stem().extension().string()) : last;
}

bool InputFile::isPlainFile() const {
    start(1);
    return stream_->isOnDisk() && !stream_->isCompressed();
}

std::string_view InputFile::start(std::size_t most) const {
    stream().extendStart(most);
    return stream_->known.substr(0, most);
}

std::string_view InputFile::whole(std::size_t limit) const {
    if (stream().storedSize().value_or(0) > limit || start(limit + 1).size() > limit) {
        throw FileError(path_, "is too large: this kind of file may be up to " +
                                   std::to_string((limit + 1) >> 20) + " MiB");
    }
    return stream_->known;
}

void InputFile::read(std::uint64_t offset, std::span<char> buffer) const {
    const std::string_view known = stream().known;
    std::size_t count = offset < known.size() ? known.copy(buffer.data(), buffer.size(), offset) : 0;
    if (count < buffer.size() && !stream_->isComplete) {
        count += stream_->readSome(offset + count, buffer.subspan(count));
    }
    if (count < buffer.size()) {
        throw FileError(path_, stream_->reached() == 0 ? "is empty"
                                                       : "is cut short: it ends after " +
                                                             std::to_string(stream_->reached()) + " bytes");
    }
}

bool InputFile::endsAt(std::uint64_t offset) const {
    return offset >= stream().known.size() && (stream_->isComplete || stream_->peekEnd(offset));
}

void InputFile::requireRoomFor(std::uint64_t bytes) const {
    constexpr std::uint64_t bestDeflateRatio = 1032;
    if (const auto size = stream().storedSize();
        size && bytes > *size * (stream_->isCompressed() ? bestDeflateRatio : 1)) {
        throw FileError(path_, "is cut short: its header promises " + std::to_string(bytes) +
                                   " bytes, and the file has " + std::to_string(*size));
    }
}

void InputFile::finish(std::uint64_t end) const {
    if (stream().isCompressed()) {
        std::vector<char> rest(chunkSize);
        if (end > stream_->reached()) {
            read(end - 1, std::span(rest).first(1));
        }
        while (!stream_->isComplete && stream_->readSome(stream_->reached(), rest) == rest.size()) {
        }
    }
}

} // namespace sphermite::toolkit
