// GDAL's C interface.
#pragma once

#include "read/shared_library.hpp"

#include <mutex>

namespace sphermite::toolkit {

struct ImageFile;

class Gdal : public SharedLibrary {
public:
    using Handle = void*;

    /// Throws, naming `path` and what to install, if GDAL is missing. The variable SPHERMITE_GDAL may name
    /// its library.
    static const Gdal& load(const Path& path);

    /// We open only these formats. A label or a mask file may still name another dataset, which GDAL opens
    /// with any
    /// driver that the process has.
    static constexpr std::array<const char*, 12> drivers{"GTiff", "SRTMHGT", "AAIGrid", "PDS",
                                                         "PDS4",  "ISIS2",   "ISIS3",   "VICAR",
                                                         "EHdr",  "PNG",     "JPEG",    nullptr};

    /// Registers those of `drivers` that are missing, for as long as it lives. GDAL's own Python package
    /// registers all of its drivers only if it finds none, so none of ours may stay.
    class Drivers {
    public:
        explicit Drivers(const Gdal& gdal);
        Drivers(const Drivers&) = delete;
        Drivers& operator=(const Drivers&) = delete;
        ~Drivers();

    private:
        const Gdal& gdal_;
        std::scoped_lock<std::mutex> lock_;
        std::vector<Handle> added_;
    };

private:
    explicit Gdal(const Path& path);

    mutable std::mutex driversMutex_;
};

/// Turns the image upright and gives it its placement, if the dataset has one.
void placeRaster(const Gdal& gdal, Gdal::Handle dataset, ImageFile& image, const Path& path);

} // namespace sphermite::toolkit
