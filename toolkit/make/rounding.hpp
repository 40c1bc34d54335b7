// Warnings where rounding limits a table: that of its own numbers, or that of its input's pixels.
#pragma once

#include "make/any_map.hpp"
#include "read/raster/image_file.hpp"

namespace sphermite::toolkit {

/// From this number to the next that 16 bits hold.
inline double stepOf(Half number) {
    return std::ldexp(1.0, std::max(number.bits >> 10 & 31, 1) - 25);
}

/// Whether its texels would keep over a bit more without the map's mean.
bool gainsWithoutMean(const MapError& error, const BakeRequest& request);

/// Warns if a map owes its error to its format, and says what helps.
void warnOfRounding(const BakeResult& result, const BakeRequest& request, const Path& path);

/// Heights that are whole numbers, and change by less than one from pixel to pixel, have level terraces with
/// steep steps between them.
struct Terraces {
    /// In the values' units.
    double step;
    /// The share of the pixels that lie at a step. A table has no terraces below this share of the resolution
    /// that keeps every pixel.
    double density;
};

std::optional<Terraces> terracesOf(const ImageFile& image, double scale);

/// It is silent unless the table's `resolution` is above the one that smooths them.
void warnOfTerraces(const Terraces& terraces, int resolution, int smoothResolution,
                    const BakeRequest& request, const Path& path);

} // namespace sphermite::toolkit
