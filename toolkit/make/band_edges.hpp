// Data that stop short of a pole, carried on past their last row. A spline feels several rows beyond each
// point, and a fill that goes flat there would halve its slope on the last row.
#pragma once

#include "make/global_data.hpp"

namespace sphermite::toolkit {

/// Whether a grid's first or last ring is all voids.
bool hasBandEdge(const GlobalData& data, std::size_t channel);

/// `filled` is the channel with its voids filled. Its rings beyond the band get the data's trend, which fades
/// into the fill. That may leave the data's range, so it is not to be shown.
void continueBand(const GlobalData& data, std::size_t channel, std::span<double> filled);

} // namespace sphermite::toolkit
