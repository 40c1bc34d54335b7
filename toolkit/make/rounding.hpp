// Warnings where rounding limits a table: that of its own numbers, or that of its input's pixels.
#pragma once

#include "make/any_map.hpp"
#include "read/raster/image_file.hpp"

namespace sphermite::toolkit {

/// Warns if a map owes its error to its format, and says what helps.
void warnOfRounding(const BakeResult& result, const BakeRequest& request, const Path& path);

/// Whether the heights are whole numbers that change by less than one from pixel to pixel. A table that keeps
/// every pixel then has level terraces with steep steps between them.
bool isTerraced(const ImageFile& image);

/// For a terraced input, whose steps are `step` high. It is silent if the request already smooths them.
void warnOfTerraces(double step, const BakeRequest& request, int defaultResolution, const Path& path);

} // namespace sphermite::toolkit
