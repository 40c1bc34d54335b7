#pragma once

#include <cmath>
#include <filesystem>
#include <iostream>
#include <sstream>
#include <stdexcept>
#include <string>

namespace sphermite::cli {

using Path = std::filesystem::path;

/// Something wrong with a file. The tool exits with 1.
class FileError : public std::runtime_error {
public:
    FileError(const Path& file, const std::string& cause)
        : std::runtime_error(file.string() + ": " + cause) {}
    FileError(const Path& file, std::size_t line, const std::string& cause)
        : FileError(file, "line " + std::to_string(line) + ": " + cause) {}
};

/// Flags that make no sense whatever the files hold. The tool exits with 2.
class UsageError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

inline std::string percent(double share) {
    std::ostringstream text;
    text << std::round(1000 * share) / 10 << '%';
    return text.str();
}

/// A message for the user, on stderr.
inline void note(const std::string& message) {
    std::cerr << "sphermite: " << message << '\n';
}

inline void warn(const Path& file, const std::string& message) {
    note("warning: " + file.string() + ": " + message);
}

} // namespace sphermite::cli
