// Warnings where the rounding of a map's numbers limits it.
#pragma once

#include "make/any_map.hpp"

namespace sphermite::toolkit {

/// From this number to the next that 16 bits hold.
inline double stepOf(Half number) {
    return std::ldexp(1.0, std::max(number.bits >> 10 & 31, 1) - 25);
}

/// Whether its texels would keep over a bit more without the map's mean.
bool gainsWithoutMean(const MapError& error, const BakeRequest& request);

/// Warns if a map owes its error to its format, and says what helps.
void warnOfRounding(const BakeResult& result, const BakeRequest& request, const Path& path);

} // namespace sphermite::toolkit
