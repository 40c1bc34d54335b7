// What a variable's stored numbers mean: sections 2.5, 3.3 and 8.1 of the CF conventions, and netCDF's own
// attributes.
#pragma once

#include "read/raster/cf_variable.hpp"

#include <span>

namespace sphermite::toolkit {

struct CfMeaning {
    Encoding encoding;
    /// In stored numbers.
    glm::dvec2 validRange;
    /// How many numbers are voids only because they lie outside that range.
    std::size_t outOfRange = 0;
};

/// Gives unsigned numbers their values, and makes voids NaN. The numbers stay packed.
CfMeaning decodeCf(const CfVariable& variable, std::span<double> stored, const Path& path);

/// Whether its standard name is that of an eastward or a northward component.
bool isVectorComponent(const CfVariable& variable);
/// Whether it has no standard name, and a long name such as "Zonal wind" or "V component", or else a name
/// such as "uwnd".
bool seemsVectorComponent(const CfVariable& variable);

} // namespace sphermite::toolkit
