// What data tell about how they should be read.
#pragma once

#include "make/global_data.hpp"

namespace sphermite::toolkit {

/// 3, 5 or 7. A high degree is far more accurate for smooth data, and only rings where they are rough.
int splineDegreeFor(const GlobalData& data, std::size_t channel);

/// Warns of data that are not said to be components, and yet have no one value at a pole.
void warnOfPoles(const GlobalData& data);

} // namespace sphermite::toolkit
