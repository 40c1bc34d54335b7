#include "read/shared_library.hpp"

#include <dlfcn.h>

#if defined(__linux__)
#include <fcntl.h>
#include <link.h>
#include <sys/mman.h>
#include <sys/sendfile.h>
#include <unistd.h>
#endif

namespace sphermite::toolkit {
namespace {

/// The loader knows a library by its file, so it loads a copy of the file anew. The original stays, and so
/// goes to whoever asks for it by name. Null where the system allows no copy.
void* loadCopyOf([[maybe_unused]] void* library) {
#if defined(__linux__)
    link_map* loaded = nullptr;
    if (dlinfo(library, RTLD_DI_LINKMAP, &loaded) != 0) {
        return nullptr;
    }
    // The copy stays open, since the loader would take the next file of its number for the same.
    const int original = open(loaded->l_name, O_RDONLY | O_CLOEXEC),
              copy = memfd_create("sphermite", MFD_CLOEXEC);
    ssize_t sent = 1;
    while (sent > 0) {
        sent = sendfile(copy, original, nullptr, 1 << 30);
    }
    close(original);
    return sent == 0 ? dlopen(("/proc/self/fd/" + std::to_string(copy)).c_str(), RTLD_LAZY) : nullptr;
#else
    return nullptr;
#endif
}

} // namespace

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
    if (void* copy = description.needsOwnCopy ? loadCopyOf(library_) : nullptr) {
        library_ = copy;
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
