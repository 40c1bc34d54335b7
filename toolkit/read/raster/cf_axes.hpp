// Where a variable lies on the globe: sections 2.7, 4 and 5 of the CF conventions.
#pragma once

#include "read/raster/cf_variable.hpp"

#include <span>

namespace sphermite::toolkit {

struct CfAxis {
    /// Which of the variable's dimensions it runs along.
    std::size_t dimension;
    /// North or east.
    std::vector<double> degrees;
};

struct CfGrid {
    CfAxis latitude, longitude;
};

/// How a variable is placed, as far as names and attributes tell.
enum class CfPlacing { None, ByCoordinates, OnAxes };
CfPlacing placingOf(const CfVariable& variable, std::span<const CfVariable> all);

/// Whether another variable names this one as a coordinate.
bool isAuxiliary(const CfVariable& variable, std::span<const CfVariable> all);

/// Reads the coordinates of a variable that is placed. Throws, by name, for any grid but one of rows and
/// columns of true latitude and longitude.
CfGrid gridOf(const CfVariable& variable, std::span<const CfVariable> all, const Path& path);

/// The factor from a coordinate's numbers to degrees north or east.
double degreesPerUnit(const CfVariable& coordinate, const Path& path);

} // namespace sphermite::toolkit
