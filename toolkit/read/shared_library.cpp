#include "read/shared_library.hpp"

#include <dlfcn.h>

namespace sphermite::toolkit {

SharedLibrary::SharedLibrary(const Description& description, const Path& path) : title_(description.title) {
    const char* named = description.variable != nullptr ? std::getenv(description.variable) : nullptr;
    const std::string file = std::string("lib") + description.stem + ".so";
    library_ = dlopen(named != nullptr ? named : file.c_str(), RTLD_LAZY);
    // Without its development package, a library has only the name with its version.
    constexpr int laterVersions = 30;
    for (int version = description.oldestVersion + laterVersions;
         version >= description.oldestVersion && library_ == nullptr && named == nullptr; --version) {
        library_ = dlopen((file + "." + std::to_string(version)).c_str(), RTLD_LAZY);
    }
    if (library_ == nullptr) {
        throw FileError(path, "is read through " + title_ +
                                  ", which is not installed. On Debian and Ubuntu: apt install " +
                                  description.debianPackage);
    }
}

bool SharedLibrary::has(const std::string& name) const {
    return dlsym(library_, name.c_str()) != nullptr;
}

void* SharedLibrary::symbol(const char* name) const {
    if (!has(name)) {
        throw std::runtime_error(title_ + " lacks " + name + " here: install a later release of it");
    }
    return dlsym(library_, name);
}

} // namespace sphermite::toolkit
