// Heights for a ray caster, which shades by their slopes, from a native cube, which stores its slopes apart.
#pragma once

#include <sphermite/io/map_file.hpp>

namespace sphermite::toolkit {

/// A native cube in f16 as one in f32. Within its rounding, each value of channel 0 moves to where the stored
/// gradients say that it lies, in the levels that a lookup at `drawnLevel` reads. Any other map needs none of
/// this, and gives nothing.
std::optional<MapFile> withSmoothHeights(const MapFile& given, double drawnLevel);

} // namespace sphermite::toolkit
