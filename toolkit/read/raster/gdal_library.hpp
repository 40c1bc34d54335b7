// GDAL's C interface, loaded on first use. Linking it would load about a hundred libraries at the start of
// every command.
#pragma once

#include "options/errors.hpp"

#include <mutex>

namespace sphermite::toolkit {

class Gdal {
public:
    using Handle = void*;

    /// Throws, naming `path` and what to install, if GDAL is missing. The variable SPHERMITE_GDAL may name
    /// its library.
    static const Gdal& load(const Path& path);

    /// The arguments must have exactly the types of GDAL's own declaration.
    template <class Result = void, class... Arguments>
    Result call(const char* name, Arguments... arguments) const {
        return reinterpret_cast<Result (*)(Arguments...)>(symbol(name))(arguments...);
    }

    /// Only formats that name no other dataset and no address.
    static constexpr std::array<const char*, 10> drivers{"GTiff", "SRTMHGT", "AAIGrid", "PDS",  "PDS4",
                                                         "ISIS2", "ISIS3",   "VICAR",   "EHdr", nullptr};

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
    Gdal();
    void* symbol(const char* name) const;

    void* library_ = nullptr;
    mutable std::mutex driversMutex_;
};

} // namespace sphermite::toolkit
