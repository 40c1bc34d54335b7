#pragma once

#include <sphermite/io/map_file.hpp>

#include <cmath>
#include <filesystem>
#include <sstream>
#include <stdexcept>
#include <string>

namespace sphermite::toolkit {

using Path = std::filesystem::path;

/// The library's error, with the file's name in front. The tool exits with 1.
class FileError : public sphermite::FileError {
public:
    FileError(const Path& file, const std::string& cause)
        : sphermite::FileError(file.string() + ": " + cause) {}
    FileError(const Path& file, std::size_t line, const std::string& cause)
        : FileError(file, "line " + std::to_string(line) + ": " + cause) {}
};

/// Options that make no sense whatever the files hold. The tool exits with 2.
class UsageError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

inline std::string percent(double share) {
    std::ostringstream text;
    text << std::round(1000 * share) / 10 << '%';
    return text.str();
}

} // namespace sphermite::toolkit
