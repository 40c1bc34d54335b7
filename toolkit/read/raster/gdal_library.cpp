#include "read/raster/gdal_library.hpp"

#include <dlfcn.h>

namespace sphermite::toolkit {

Gdal::Gdal() {
    const char* named = std::getenv("SPHERMITE_GDAL");
    library_ = dlopen(named != nullptr ? named : "libgdal.so", RTLD_LAZY);
    // GDAL 3.0 is version 26 of the library, and each minor release adds one.
    for (int version = 50; version >= 26 && library_ == nullptr && named == nullptr; --version) {
        library_ = dlopen(("libgdal.so." + std::to_string(version)).c_str(), RTLD_LAZY);
    }
}

const Gdal& Gdal::load(const Path& path) {
    static const Gdal gdal;
    if (gdal.library_ == nullptr) {
        throw FileError(
            path,
            "is read through GDAL 3, which is not installed. On Debian and Ubuntu: apt install gdal-bin");
    }
    return gdal;
}

Gdal::Drivers::Drivers(const Gdal& gdal) : gdal_(gdal), lock_(gdal.driversMutex_) {
    for (std::size_t i = 0; drivers[i] != nullptr; ++i) {
        const std::string registers = std::string("GDALRegister_") + drivers[i];
        if (gdal.call<Handle>("GDALGetDriverByName", drivers[i]) == nullptr &&
            dlsym(gdal.library_, registers.c_str()) != nullptr) {
            gdal.call(registers.c_str());
            added_.push_back(gdal.call<Handle>("GDALGetDriverByName", drivers[i]));
        }
    }
}

Gdal::Drivers::~Drivers() {
    for (Handle driver : added_) {
        gdal_.call("GDALDeregisterDriver", driver);
        gdal_.call("GDALDestroyDriver", driver);
    }
}

void* Gdal::symbol(const char* name) const {
    void* found = dlsym(library_, name);
    if (found == nullptr) {
        throw std::runtime_error(std::string("this GDAL lacks ") + name + ": install GDAL 3");
    }
    return found;
}

} // namespace sphermite::toolkit
