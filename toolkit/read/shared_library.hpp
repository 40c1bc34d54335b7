// A C library that is loaded on first use. Linking GDAL, netCDF and CFITSIO would load more than a hundred
// libraries at the start of every command.
#pragma once

#include "options/errors.hpp"

namespace sphermite::toolkit {

class SharedLibrary {
public:
    struct Description {
        /// As people call it.
        const char* title;
        /// As in lib<stem>.so.<version>.
        const char* stem;
        int oldestVersion;
        const char* debianPackage;
        /// A variable of the environment that may name the library's file.
        const char* variable = nullptr;
        /// For a library that is not thread-safe. Other code in the process, such as Python's netCDF4, may
        /// call it from another thread, and knows nothing of our lock. So we load a copy, with variables of
        /// its own.
        bool needsOwnCopy = false;
    };

    /// Throws, naming the file to be read and what to install, if the library is missing.
    SharedLibrary(const Description& description, const Path& path);

    bool has(const std::string& name) const;

    /// The arguments must have exactly the types of the library's own declaration.
    template <class Result = void, class... Arguments>
    Result call(const char* name, Arguments... arguments) const {
        return reinterpret_cast<Result (*)(Arguments...)>(symbol(name))(arguments...);
    }

private:
    void* symbol(const char* name) const;

    std::string title_;
    void* library_ = nullptr;
};

} // namespace sphermite::toolkit
