#include "read/raster/gdal_library.hpp"

namespace sphermite::toolkit {

// GDAL 3.0 is version 26 of the library, and each minor release adds one.
Gdal::Gdal(const Path& path) : SharedLibrary({"GDAL 3", "gdal", 26, "gdal-bin", "SPHERMITE_GDAL"}, path) {}

const Gdal& Gdal::load(const Path& path) {
    static const Gdal gdal(path);
    return gdal;
}

Gdal::Drivers::Drivers(const Gdal& gdal) : gdal_(gdal), lock_(gdal.driversMutex_) {
    for (std::size_t i = 0; drivers[i] != nullptr; ++i) {
        const std::string registers = std::string("GDALRegister_") + drivers[i];
        if (gdal.call<Handle>("GDALGetDriverByName", drivers[i]) == nullptr && gdal.has(registers)) {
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

} // namespace sphermite::toolkit
