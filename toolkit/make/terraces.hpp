// The warning for an image whose heights were rounded to whole numbers.
#pragma once

#include "make/any_map.hpp"
#include "read/raster/image_file.hpp"

namespace sphermite::toolkit {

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
