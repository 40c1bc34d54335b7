#pragma once

#include <sphermite/detail/compiled.hpp>
#include <sphermite/detail/failure.hpp>
#include <sphermite/io/file_error.hpp>

#include <cerrno>
#include <chrono>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <span>
#include <string>

#include <sphermite/detail/hide_macros.inc>

namespace sphermite::detail {

/// Writes a temporary file beside the target, and renames it on `commit`. Until then, and after any failure,
/// the target is as it was. Throws FileError, naming the file and the cause.
class FileReplacement {
public:
    SPHERMITE_COLD explicit FileReplacement(const std::filesystem::path& path)
        : name_(path.string()), target_(path) {
        std::error_code unknown;
        const auto status = std::filesystem::status(path, unknown);
        if (std::filesystem::is_directory(status)) {
            refuse("it is a folder");
        }
        // Renaming would replace a link, a pipe or a device, where the user means what lies behind it.
        if (std::filesystem::is_regular_file(status)) {
            std::error_code error;
            target_ = std::filesystem::canonical(path, error);
            if (error) {
                refuse(error.message());
            }
        }
        if (std::filesystem::is_regular_file(status) || !std::filesystem::exists(status)) {
            // The address tells apart the writers of one moment.
            const auto unique = std::to_string(std::chrono::system_clock::now().time_since_epoch().count()) +
                                "-" + std::to_string(reinterpret_cast<std::uintptr_t>(this));
            temporary_ = target_.parent_path() / (".sphermite-" + unique + ".tmp");
        }
        stream_.open(temporary_.empty() ? target_ : temporary_, std::ios::binary);
        requireGood();
        if (std::filesystem::is_regular_file(status)) {
            std::filesystem::permissions(temporary_, status.permissions(), unknown);
        }
    }

    FileReplacement(const FileReplacement&) = delete;
    FileReplacement& operator=(const FileReplacement&) = delete;

    SPHERMITE_COLD ~FileReplacement() {
        stream_.close();
        std::error_code ignored;
        std::filesystem::remove(temporary_, ignored);
    }

    void write(std::span<const std::byte> bytes) {
        stream_.write(reinterpret_cast<const char*>(bytes.data()), std::streamsize(bytes.size()));
        stream_.flush();
        requireGood();
    }

    SPHERMITE_COLD void commit() {
        stream_.close();
        requireGood();
        std::error_code error;
        if (!temporary_.empty()) {
            std::filesystem::rename(temporary_, target_, error);
        }
        if (error) {
            refuse(error.message());
        }
    }

private:
    [[noreturn]] void refuse(const std::string& cause) const {
        fail<FileError>(name_, ": cannot be written: ", cause);
    }

    void requireGood() const {
        if (!stream_) {
            refuse(std::strerror(errno));
        }
    }

    std::string name_;
    std::filesystem::path target_;
    std::filesystem::path temporary_;
    std::ofstream stream_;
};

} // namespace sphermite::detail

#include <sphermite/detail/restore_macros.inc>
