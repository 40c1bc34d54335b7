// Masks and anatomy, which lie on grids of their own in the glyphs' scanner space.
#pragma once

#include "read/volume/scalar_volume.hpp"
#include "scene/slices.hpp"

namespace sphermite::toolkit {

/// Nothing for an empty input. Throws unless it overlaps the glyphs.
std::optional<ScalarVolume> openCompanion(const Input& input, const VolumeHeader& glyphs,
                                          std::optional<int> volume);

/// The anatomy in the middle plane of a selection.
struct UnderlaySlice {
    glm::ivec2 size;
    /// sRGB, and clear outside the anatomy's grid.
    std::vector<std::uint8_t> rgba;
    glm::dvec3 corner, across, down;
    /// How far behind the plane it is drawn, so that it cuts no glyph.
    double setback;
};

/// `window` has the values that are black and white.
UnderlaySlice sliceUnderlay(const ScalarVolume& anatomy, const glm::vec2& window, const VolumeHeader& header,
                            const Selection& selection, double glyphRadius, double texelsPerVoxel);

} // namespace sphermite::toolkit
