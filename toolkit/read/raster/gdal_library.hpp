// GDAL's C interface, loaded on first use. Linking it would load about a hundred libraries at the start of
// every command.
#pragma once

#include "options/errors.hpp"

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

private:
    Gdal();
    void* symbol(const char* name) const;

    void* library_ = nullptr;
};

} // namespace sphermite::toolkit
