// The one filler of voids: for images, gridded data, and the directions that miss a mesh.
#pragma once

#include <cstddef>
#include <span>

namespace sphermite::toolkit {

/// Pixels run row by row, each with its channels.
struct PixelShape {
    std::size_t width, height, channels;
    /// Whether each row closes into a ring.
    bool wraps;
};

enum class Fill {
    /// Each void is the mean of its four neighbours, which is the smoothest fill.
    Smooth,
    /// Each takes the nearest value, in steps along rows and columns, so that classes stay classes.
    Nearest
};

/// Replaces each NaN, in floats or doubles. A channel that is void everywhere becomes 0.
template <class Number>
void fillVoids(std::span<Number> pixels, const PixelShape& shape, Fill fill = Fill::Smooth);

} // namespace sphermite::toolkit
