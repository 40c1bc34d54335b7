// The kinds of error. A front end tells them apart by their type and their members, and never by their text.
#pragma once

#include "options/spelling.hpp"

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
        : sphermite::FileError(file.string() + ": " + cause), file_(file) {}
    FileError(const Path& file, std::size_t line, const std::string& cause)
        : FileError(file, "line " + std::to_string(line) + ": " + cause) {}

    /// Or the name that stands for data in memory.
    const Path& file() const noexcept { return file_; }

private:
    Path file_;
};

/// Options that make no sense whatever the files hold. The tool exits with 2.
class UsageError : public std::runtime_error {
public:
    explicit UsageError(const std::string& message) : std::runtime_error(message) {}
    UsageError(std::string option, const std::string& message)
        : std::runtime_error(message), option_(std::move(option)) {}

    /// The table's name for the option that it concerns, or the first of them. It may be empty.
    const std::string& option() const noexcept { return option_; }

private:
    std::string option_;
};

/// A value that its option does not allow. The message leaves it to the front end to name the option.
class BadValue : public UsageError {
public:
    using UsageError::UsageError;
};

/// For a part of the toolkit that was left out of this build.
inline std::string leftOutOfBuild(const std::string& debianPackages) {
    return "this build of Sphermite was made without the library for it. Install " + debianPackages +
           " (as Debian names it), and then build or install Sphermite again";
}

inline std::string percent(double share) {
    std::ostringstream text;
    text << std::round(1000 * share) / 10 << '%';
    return text.str();
}

} // namespace sphermite::toolkit
